"""The Spark job as a command: the wheel's copy of scripts/blocks, on PySpark's jars."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import pyspark

from ._errors import InvalidInputError

SCRIPT = Path(__file__).parent / "job" / "scripts" / "blocks"
REFUSED = 2


def is_installed() -> bool:
    """False where this package was imported from the jar, which has no script."""
    return SCRIPT.is_file()


def environment() -> dict[str, str]:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "posterior-blocks", "python")
    variables = {**os.environ, "SPARK_HOME": os.environ.get("SPARK_HOME") or os.path.dirname(pyspark.__file__)}
    try:
        cache.mkdir(parents=True, exist_ok=True)
    except OSError:
        # Without a class archive, Spark only starts more slowly.
        return variables
    return {"POSTERIOR_BLOCKS_CACHE": str(cache), **variables}


def run(flags: Iterable[str]) -> None:
    """Runs the job in a process of its own, which an interrupt ends."""
    with tempfile.TemporaryFile() as log:
        command = ["bash", str(SCRIPT), *flags]
        with subprocess.Popen(command, env=environment(), stdout=subprocess.DEVNULL, stderr=log) as job:
            try:
                job.wait()
            finally:
                job.terminate()
                job.wait()
        log.seek(0)
        lines = log.read().decode(errors="replace").splitlines()
    causes = [line.split(": ", 1)[1] for line in lines if line.startswith(("Error: ", "Failed: "))]
    if job.returncode == REFUSED and causes:
        raise InvalidInputError(causes[0])
    if job.returncode != 0:
        raise RuntimeError(f"The Spark job ended with status {job.returncode}. " + "\n".join(causes or lines[-10:]))


def main() -> None:
    """The command posterior-blocks."""
    os.execvpe("bash", ["bash", str(SCRIPT), *sys.argv[1:]], environment())
