"""Finds or starts a Spark session, and calls the Java library in it."""

from __future__ import annotations

import os
import subprocess
import tempfile
import threading
import time
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from py4j.java_gateway import JavaClass, JavaObject
from pyspark import SparkContext
from pyspark.errors import IllegalArgumentException
from pyspark.serializers import UTF8Deserializer, read_int
from pyspark.sql import SparkSession

from . import _command
from ._errors import InvalidInputError

# With one of these set, the user or spark-submit has already chosen how Spark starts.
CHOSEN_BY = ("PYSPARK_GATEWAY_PORT", "PYSPARK_SUBMIT_ARGS", "SPARK_REMOTE", "SPARK_CONNECT_MODE_ENABLED")

_starting = threading.Lock()


def current() -> SparkSession:
    """The user's session, or else a local one with our settings."""
    with _starting:
        if SparkContext._gateway is None and _command.is_installed() and not any(map(os.environ.get, CHOSEN_BY)):
            _start_jvm()
        return SparkSession.builder.getOrCreate()


def _start_jvm() -> None:
    """Starts PySpark's JVM through our script, for the script's memory, settings and class archive."""
    with tempfile.TemporaryDirectory() as folder:
        address = Path(folder, "address")
        variables = {
            **_command.environment(),
            "POSTERIOR_BLOCKS_MAIN": "org.apache.spark.api.python.PythonGatewayServer",
            "_PYSPARK_DRIVER_CONN_INFO_PATH": str(address),
        }
        command = ["bash", str(_command.SCRIPT), "--master=local[*]", "--name=Posterior Blocks"]
        # The JVM ends when its standard input closes, as it does when Python ends. Ctrl-C must not reach it.
        jvm = subprocess.Popen(command, env=variables, stdin=subprocess.PIPE, start_new_session=True)
        while not address.exists():
            if jvm.poll() is not None:
                raise RuntimeError(
                    "Spark did not start. It needs Java 17 or later, on the PATH or in JAVA_HOME, and SPARK_HOME must "
                    "be unset or hold PySpark's version of Spark. Standard error has the cause."
                )
            time.sleep(0.02)
        with address.open("rb") as content:
            port, secret = read_int(content), UTF8Deserializer().loads(content)  # type: ignore[no-untyped-call]
    os.environ.update(PYSPARK_GATEWAY_PORT=str(port), PYSPARK_GATEWAY_SECRET=secret)
    try:
        SparkContext._ensure_initialized()
    finally:
        del os.environ["PYSPARK_GATEWAY_PORT"], os.environ["PYSPARK_GATEWAY_SECRET"]
    gateway: Any = SparkContext._gateway
    gateway.proc = jvm


def is_connect(session: object) -> bool:
    return type(session).__module__.startswith("pyspark.sql.connect")


def library_of(session: SparkSession) -> Any:
    """The Java package io.posteriorblocks, or None if the session lacks the jar."""
    if is_connect(session):
        return None
    jvm: Any = session._jvm
    return jvm.io.posteriorblocks if isinstance(jvm.io.posteriorblocks.PosteriorBlocks, JavaClass) else None


def call(session: SparkSession, work: Callable[[], JavaObject]) -> JavaObject:
    """Does work in another thread, so that this one can cancel the work's jobs, and no others, after Ctrl-C."""
    context = session.sparkContext
    java: Any = context._jsc.sc()
    properties = java.getLocalProperties().clone()
    tag = f"posterior-blocks-{uuid.uuid4()}"

    def tagged() -> JavaObject:
        java.setLocalProperties(properties)
        context.addJobTag(tag)
        try:
            return work()
        except IllegalArgumentException as error:
            message = vars(error).get("_desc") or vars(error).get("desc")
            raise InvalidInputError(str(message)) from None
        finally:
            context.removeJobTag(tag)

    with ThreadPoolExecutor(1) as pool:
        outcome = pool.submit(tagged)
        try:
            wait([outcome])
        finally:
            # Spark cancels only jobs that are running, and a run has many.
            while not outcome.done():
                context.cancelJobsWithTag(tag)
                wait([outcome], 0.1)
    return outcome.result()
