"""The build backend (PEP 517) through which pip installs from a clone or a git URL. It needs a JDK and Maven."""

from __future__ import annotations

import os
import subprocess
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[3]


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    script = PROJECT / "scripts" / "blocks"
    if not script.is_file():
        raise SystemExit("This folder lacks the Spark job's source. Install it from a clone of the whole project.")
    # The script builds the jar if that is missing or outdated.
    subprocess.run(["bash", script, "--version"], check=True, env={**os.environ, "SPARK_HOME": ""})
    home = os.environ.get("JAVA_HOME")
    java = os.path.join(home, "bin", "java") if home else "java"
    command = [java, "src/assembly/Wheel.java", os.path.abspath(wheel_directory)]
    return subprocess.check_output(command, cwd=PROJECT, text=True).split()[-1]
