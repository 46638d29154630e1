"""A result, from a Spark session or from a folder."""

from __future__ import annotations

import html
import json
import os
import tempfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from py4j.java_gateway import JavaObject
from pyspark.sql import DataFrame, SparkSession

from . import _session
from ._errors import InvalidInputError

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

NEWEST_FORMAT = 1
BLOCKS_SHOWN = 20
NAMES_SHOWN = 8

# The columns of the tables that a result may lack.
OPTIONAL_TABLES = {
    "proposals": {"block": "int32", "row": "int32", "column": "int32", "value": "float64"},
    "joint_move": {
        **dict.fromkeys(["leader", "position"], "int32"),
        **dict.fromkeys(["centre", "shift", "stretch", "covariance"], "float64"),
    },
}


@dataclass(frozen=True)
class JointMove:
    """The move in which k leaders carry all p parameters, on the scales of ``transform``.

    Attributes
    ----------
    leaders : ndarray of shape (k,)
        The leaders' indices in `Result.names`, from 0.
    centre : ndarray of shape (p,)
    shift, stretch : ndarray of shape (k, p)
    covariance : ndarray of shape (k, k)
        That of the leaders' proposal.
    """

    leaders: NDArray[np.int32]
    centre: NDArray[np.float64]
    shift: NDArray[np.float64]
    stretch: NDArray[np.float64]
    covariance: NDArray[np.float64]


class Result:
    """The blocks, and how they were found.

    `to_pandas`, `covariances` and `joint_move_arrays` need PyArrow. `blocks`, `silhouette`, `proposals` and
    `joint_move` are Spark DataFrames, with the columns of a result's Parquet files.

    Attributes
    ----------
    java : JavaObject
        The library's ``BlockResult``. A result has it only if the job ran in a session.
    """

    def __init__(self, java: JavaObject, spark: SparkSession) -> None:
        self.java = java
        self._spark = spark

    @property
    def json(self) -> dict[str, Any]:
        """The content of blocks.json. Only a result from `read` has its key "run"."""
        return dict(json.loads(self._text))

    @property
    def names(self) -> list[str]:
        """The parameters, in the order of the draws."""
        content = self.json
        named = [pair for block in content["blocks"] for pair in zip(block["positions"], block["names"])]
        named += [(parameter["position"], parameter["name"]) for parameter in content["unclustered"]]
        return [name for _, name in sorted(named)]

    @property
    def block_names(self) -> list[list[str]]:
        """Each block's parameters."""
        return [block["names"] for block in self.json["blocks"]]

    @property
    def block_indices(self) -> list[list[int]]:
        """Each block's indices in `names`, from 0. The positions in `json` and the tables count from 1."""
        return [[position - 1 for position in block["positions"]] for block in self.json["blocks"]]

    @property
    def covariances(self) -> list[NDArray[np.float64]] | None:
        """Each block's proposal covariance, or None if ``proposals`` was not asked for."""
        values = self._arrow("proposals")["value"].to_numpy()
        if len(values) == 0:
            return None
        matrices, start = [], 0
        for size in map(len, self.block_names):
            matrices.append(values[start : start + size**2].reshape(size, size).copy())
            start += size**2
        return matrices

    @property
    def joint_move_arrays(self) -> JointMove | None:
        """The joint move, or None if ``leaders`` was not asked for or would gain nothing."""
        table = self._arrow("joint_move")
        if len(table) == 0:
            return None
        size = self.json["parameter_count"]
        columns = {name: table[name].to_numpy().reshape(-1, size).copy() for name in table.column_names}
        leaders = columns["leader"][:, 0] - 1
        covariance = columns["covariance"][:, leaders]
        return JointMove(leaders, columns["centre"][0], columns["shift"], columns["stretch"], covariance)

    def to_pandas(self, table: Literal["blocks", "silhouette", "proposals", "joint_move"] = "blocks") -> pd.DataFrame:
        """Give one of the result's tables as a pandas frame.

        Parameters
        ----------
        table : {"blocks", "silhouette", "proposals", "joint_move"}, default "blocks"
            "blocks" has one row a parameter, with its block, R-hat and ESS.

        Returns
        -------
        pandas.DataFrame
        """
        if table not in ("blocks", "silhouette", *OPTIONAL_TABLES):
            raise InvalidInputError(f"'{table}' is none of the tables blocks, silhouette, proposals and joint_move.")
        return self._arrow(table).to_pandas()

    @property
    def blocks(self) -> DataFrame:
        return self._spark_frame("blocks", "blocksTable")

    @property
    def silhouette(self) -> DataFrame:
        return self._spark_frame("silhouette", "silhouetteTable")

    @property
    def proposals(self) -> DataFrame:
        return self._spark_frame("proposals", "proposalsTable")

    @property
    def joint_move(self) -> DataFrame:
        return self._spark_frame("joint_move", "jointMoveTable")

    def __repr__(self) -> str:
        return str(self.java.summary())

    def _repr_html_(self) -> str:
        blocks = self.block_names
        rows = "".join(
            f"<tr><td>{number}</td><td>{len(names)}</td><td style='text-align: left'>"
            f"{html.escape(', '.join(names[:NAMES_SHOWN]))}{', …' if len(names) > NAMES_SHOWN else ''}</td></tr>"
            for number, names in enumerate(blocks[:BLOCKS_SHOWN], 1)
        )
        return (
            "".join(f"<p>{html.escape(line)}</p>" for line in self._overview())
            + f"<table><tr><th>block</th><th>size</th><th style='text-align: left'>parameters</th></tr>{rows}</table>"
            + (f"<p>block_names has the other {len(blocks) - BLOCKS_SHOWN:,}.</p>" if blocks[BLOCKS_SHOWN:] else "")
        )

    def _overview(self) -> list[str]:
        content = self.json
        count = len(content["blocks"])
        lines = [f"{count:,} block{'s' if count != 1 else ''} of {content['parameter_count']:,} parameters."]
        trust = content.get("trust", {})
        if trust:
            lines.append(f"Trust: {trust['verdict']}. {trust.get('reason') or ''}".strip())
        if "joint_move" in content:
            leaders = ", ".join(leader["name"] for leader in content["joint_move"]["leaders"])
            lines.append(f"The joint move is led by {leaders}.")
        # The warning of a doubtful run repeats the reason for the verdict.
        return lines + [f"Warning: {text}" for text in content["warnings"] if (trust.get("reason") or "\n") not in text]

    @cached_property
    def _text(self) -> str:
        return str(self.java.json())

    @cached_property
    def _folder(self) -> Path:
        """The tables travel as Parquet files, which last as long as this result."""
        self._scratch = tempfile.TemporaryDirectory(prefix="posterior-blocks-")
        jvm: Any = self._spark._jvm
        jvm.io.posteriorblocks.internal.output.ResultFiles.writeTables(self.java, self._scratch.name)
        return Path(self._scratch.name)

    def _arrow(self, table: str) -> Any:
        try:
            import pyarrow.parquet
        except ImportError as error:
            raise ImportError("A result's tables and arrays need PyArrow: pip install pyarrow") from error
        file = self._folder / f"{table}.parquet"
        if table in OPTIONAL_TABLES and self._folder.is_dir() and not file.exists():
            return pyarrow.schema(OPTIONAL_TABLES[table]).empty_table()
        return pyarrow.parquet.ParquetFile(file).read()

    def _spark_frame(self, table: str, method: str) -> DataFrame:
        return DataFrame(getattr(self.java, method)(self._spark._jsparkSession), self._spark)


class StoredResult(Result):
    """A result in a folder. It starts Spark only for its Spark DataFrames."""

    def __init__(self, folder: Path, text: str, spark: SparkSession | None = None, scratch: object = None) -> None:
        self._folder = folder
        self._text = text
        self._session = spark
        # A temporary folder is deleted once nothing refers to it.
        self._keeps = scratch

    def __repr__(self) -> str:
        return "\n".join(self._overview())

    def _spark_frame(self, table: str, method: str) -> DataFrame:
        from pyspark.sql.pandas.types import from_arrow_schema

        rows = self._arrow(table)
        return (self._session or _session.current()).createDataFrame(rows.to_pylist(), from_arrow_schema(rows.schema))


def read(folder: str | os.PathLike[str]) -> Result:
    """Open a result that any release stored, without starting Spark.

    Parameters
    ----------
    folder : path
        A folder on this machine, as ``output`` or ``--output`` named it.

    Returns
    -------
    Result

    Raises
    ------
    InvalidInputError
        If the folder holds no whole result, or one of a later format.
    """
    path = Path(folder).absolute()
    absent = [name for name in ("_SUCCESS", "blocks.json") if not (path / name).is_file()]
    if absent:
        raise InvalidInputError(f"{path} is no whole result of Posterior Blocks: it lacks {' and '.join(absent)}.")
    try:
        text = (path / "blocks.json").read_text("utf-8")
        version = int(json.loads(text)["format_version"])
    except (ValueError, KeyError, TypeError) as error:
        raise InvalidInputError(f"{path} has a damaged blocks.json: {error!r}") from None
    if version > NEWEST_FORMAT:
        raise InvalidInputError(f"{path} has format version {version}. Update this package to read it.")
    return StoredResult(path, text)
