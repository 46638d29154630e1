"""The process that runs the Spark job where there is no session with the jar. Its class Worker has the protocol."""

from __future__ import annotations

import atexit
import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import IO, cast

import pyspark

from ._errors import InvalidInputError

# Where this package was imported from the jar, the folder does not exist.
JOB = Path(__file__).parent / "job"
REFUSED = 2

# A worker has read these variables of the environment when it started.
VARIABLES = re.compile("_?JAVA|JDK|SPARK|HADOOP|YARN|AWS|KRB5|MASTER$|PATH$")


class Worker:
    def __init__(self, flags: list[str], key: object) -> None:
        self.key = key
        self.scratch = Path(tempfile.mkdtemp(prefix="posterior-blocks-"))
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        # In a session of its own, the worker is out of the reach of a Ctrl-C that is meant for other code.
        self._process = subprocess.Popen(
            ["bash", JOB / "scripts" / "blocks", *flags],
            env={**_environment(), "POSTERIOR_BLOCKS_WORKER": str(self.scratch)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if "--verbose=True" in flags else self._log,
            start_new_session=True,
        )

    def exchange(self, line: str) -> bytes | None:
        """Sends a line, and gives the reply, or None if the worker has ended. An interrupt ends it."""
        reply = None
        try:
            with contextlib.suppress(BrokenPipeError):
                unsent = f"{line}\n".encode()
                while unsent:
                    unsent = unsent[os.write(cast(IO[bytes], self._process.stdin).fileno(), unsent) :]
            # Spark's scripts may print other lines before the worker starts.
            reply = next((text for text in cast(IO[bytes], self._process.stdout) if text.startswith(b"{")), None)
            return reply
        finally:
            if reply is None:
                self.stop()

    def failure(self) -> Exception:
        self._log.seek(0)
        lines = [line for line in self._log.read().decode(errors="replace").splitlines() if not line.startswith("\t")]
        cause = "\n".join(lines[-3:])
        if self._process.returncode == REFUSED:
            return InvalidInputError(cause.removeprefix("Error: "))
        return RuntimeError(f"The Spark job ended without an answer. {cause}")

    def stop(self) -> None:
        """Spark gets a few seconds to leave the cluster and to delete its temporary files."""
        for ending in signal.SIGTERM, signal.SIGKILL:
            with contextlib.suppress(subprocess.TimeoutExpired, ProcessLookupError):
                if self._process.poll() is None:
                    os.killpg(self._process.pid, ending)
                self._process.wait(10)
        shutil.rmtree(self.scratch, ignore_errors=True)


# By process id, so that a forked Python leaves its parent's worker and lock alone.
_workers: dict[int, Worker] = {}
_locks: dict[int, threading.Lock] = {}


@contextlib.contextmanager
def borrowed(flags: list[str]) -> Iterator[Worker]:
    """This process's worker, for one thread at a time. It is kept if it has these flags and still answers."""
    pid = os.getpid()
    key = flags, {name: value for name, value in os.environ.items() if VARIABLES.match(name)}, flags and os.getcwd()
    with _locks.setdefault(pid, threading.Lock()):
        if pid not in _workers or _workers[pid].key != key or _workers[pid].exchange("") is None:
            _stop()
            _workers[pid] = Worker(flags, key)
        yield _workers[pid]


@atexit.register
def _stop() -> None:
    if os.getpid() in _workers:
        _workers.pop(os.getpid()).stop()


def _environment() -> dict[str, str]:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "posterior-blocks", "python")
    # Without a folder for its class archive, Spark only starts more slowly.
    with contextlib.suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
    home = os.environ.get("SPARK_HOME") or os.path.dirname(pyspark.__file__)
    # The worker needs a SparkContext of its own, even where this process is a client of Spark Connect.
    own = {name: value for name, value in os.environ.items() if not re.match("SPARK_(REMOTE|CONNECT|API_MODE)", name)}
    return {"POSTERIOR_BLOCKS_CACHE": str(cache), **own, "SPARK_HOME": home}


def main() -> None:
    """The command posterior-blocks."""
    os.execvpe("bash", ["bash", str(JOB / "scripts" / "blocks"), *sys.argv[1:]], _environment())
