"""Runs the job in the user's own Spark session."""

from __future__ import annotations

import os
import uuid
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from py4j.java_gateway import JavaClass
from pyspark import SparkContext
from pyspark.sql import SparkSession

from ._connect import SUBMIT, is_connect
from ._errors import InvalidInputError
from ._worker import JOB

# A forked Python must not speak to the JVM through its parent's sockets.
_inherited: list[object] = []
os.register_at_fork(after_in_child=lambda: _inherited.append(SparkContext._active_spark_context))


def current() -> SparkSession | None:
    """Starts a session only where spark-submit has chosen its settings, or where there can be no worker."""
    context = SparkContext._active_spark_context
    is_submitted = "PYSPARK_GATEWAY_PORT" in os.environ and not _inherited
    has_one = context is not None and context not in _inherited
    return SparkSession.builder.getOrCreate() if has_one or is_submitted or not JOB.is_dir() else None


def has_jar(session: Any) -> bool:
    return not is_connect(session) and isinstance(session._jvm.io.posteriorblocks.PosteriorBlocks, JavaClass)


def lacking_jar(session: object) -> Exception:
    if is_connect(session):
        return InvalidInputError(
            "Spark Connect cannot run the job. Give a DataFrame to the installed package, which brings it here. "
            f"Or else: {SUBMIT}"
        )
    jar = JOB / "lib" / "posterior-blocks.jar"
    return ImportError(
        f"Spark's JVM lacks Posterior Blocks. Start Spark with --jars {jar if JOB.is_dir() else jar.name}."
    )


def answer(session: Any, request: str, frame: Any) -> Any:
    """Runs the job in another thread, so that this one can cancel its Spark jobs, and no others, after Ctrl-C."""
    context = session.sparkContext
    java = context._jsc.sc()
    properties = java.getLocalProperties().clone()
    tag = f"posterior-blocks-{uuid.uuid4()}"

    def tagged() -> Any:
        java.setLocalProperties(properties)
        context.addJobTag(tag)
        try:
            requests = session._jvm.io.posteriorblocks.internal.cli.Request
            return requests.inSession(request, session._jsparkSession, None if frame is None else frame._jdf)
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
