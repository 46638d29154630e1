"""WheelIT installs the wheel and runs these tests on it, from another folder."""

import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest

PROJECT = Path(__file__).resolve().parents[3]
RESOURCES = PROJECT / "src/test/resources"
THEOPH = PROJECT / "src/example/theoph.csv"
# The blocks of LaplacesDemon 16.1.8.
THEOPH_BLOCKS = json.loads((RESOURCES / "cases/core/theoph-range.json").read_text())["expect"]["blocks"]

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"


def positions(result):
    return [block["positions"] for block in result.json["blocks"]]


def python(code, *arguments):
    """Starts a Python of its own, since a process has one JVM."""
    command = [sys.executable, "-c", textwrap.dedent(code), *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True)


@pytest.fixture
def theoph():
    """The example's draws, with the axes (chain, draw, parameter)."""
    table = np.loadtxt(THEOPH, delimiter=",", skiprows=1)
    return table[:, 2:].reshape(len(set(table[:, 0])), -1, 40)


@pytest.fixture
def noise():
    return np.random.default_rng(1).normal(size=(4, 300, 6))
