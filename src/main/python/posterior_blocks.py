"""Posterior Blocks from PySpark. Start Spark with the jar as both --jars and --py-files."""

from __future__ import annotations

import json
import os
import shlex
from collections.abc import Iterable, Mapping
from typing import Any

from py4j.java_gateway import JavaClass, JavaObject
from pyspark.sql import DataFrame, SparkSession


class Result:
    """The blocks, and how they were found. The DataFrames have the columns of a result's Parquet files."""

    def __init__(self, java: JavaObject, spark: SparkSession) -> None:
        self.java = java
        self._spark = spark

    @property
    def blocks(self) -> DataFrame:
        return DataFrame(self.java.blocksTable(self._spark._jsparkSession), self._spark)

    @property
    def silhouette(self) -> DataFrame:
        return DataFrame(self.java.silhouetteTable(self._spark._jsparkSession), self._spark)

    @property
    def proposals(self) -> DataFrame:
        return DataFrame(self.java.proposalsTable(self._spark._jsparkSession), self._spark)

    @property
    def joint_move(self) -> DataFrame:
        return DataFrame(self.java.jointMoveTable(self._spark._jsparkSession), self._spark)

    @property
    def json(self) -> dict[str, Any]:
        """The content of blocks.json without its key "run", as a dictionary."""
        return dict(json.loads(self.java.json()))

    def __repr__(self) -> str:
        return str(self.java.summary())


def run(
    draws: DataFrame | str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    options: str | Mapping[str, object] | None = None,
    spark: SparkSession | None = None,
) -> Result:
    """Finds the blocks.

    draws is a DataFrame, a path or a list of paths. options is a string of flags, such as
    "--blocks 2:20 --forecast", or a dictionary, such as {"blocks": "2:20", "forecast": True}.
    Paths are read by the session spark, or else by the current one.
    """
    # In Spark 3.5, a DataFrame of Spark Connect is no instance of DataFrame.
    session = getattr(draws, "sparkSession", None) or spark or SparkSession.builder.getOrCreate()
    if type(session).__module__.startswith("pyspark.sql.connect"):
        raise ValueError(
            "A Spark Connect session cannot run Posterior Blocks, which needs a SparkContext. "
            "Use a classic session, or save the draws as a table and submit the jar with --table."
        )
    jvm: Any = session._jvm
    library = jvm.io.posteriorblocks
    if not isinstance(library.PosteriorBlocks, JavaClass):
        raise ImportError("Spark's JVM does not have Posterior Blocks. Start Spark with --jars posterior-blocks.jar.")

    if isinstance(options, str):
        parsed = library.BlockOptions.parse(shlex.split(options))
    else:
        parsed = library.BlockOptions.of({name: _plain(value) for name, value in (options or {}).items()})
    if isinstance(draws, DataFrame):
        blocks = library.PosteriorBlocks.ofDraws(draws._jdf)
    else:
        paths = [draws] if isinstance(draws, (str, os.PathLike)) else draws
        blocks = library.PosteriorBlocks.ofDrawFiles(session._jsparkSession, [os.fspath(path) for path in paths])
    return Result(blocks.run(parsed), session)


def _plain(value: object) -> str | list[str] | None:
    """Py4J carries only Python's own types, so paths and NumPy's numbers travel as text."""
    if isinstance(value, (list, tuple)):
        return [str(each) for each in value]
    return None if value is None else str(value)
