"""A result, which holds all of its content in memory."""

from __future__ import annotations

import base64
import html
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from pyspark.sql import DataFrame, SparkSession

from ._errors import InvalidInputError
from ._options import in_python_words

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

    from ._coordinates import Coordinates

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
    """The move in which k leaders shift and rescale all p parameters, on the scales of ``transform``.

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

    The tables and the arrays need PyArrow. `blocks`, `silhouette`, `proposals` and `joint_move` are Spark DataFrames,
    with the columns of a result's Parquet files. They start a Spark session if there is none.

    Attributes
    ----------
    java : JavaObject or None
        The library's ``BlockResult``, if the job ran in your own session. A pickled result loses it.
    """

    def __init__(
        self, text: str, files: dict[str, bytes], summary: str | None = None, key: tuple[object, ...] = ()
    ) -> None:
        # With a key, the files also hold the rows of other posteriors.
        self._text, self._files, self._summary, self._key = text, files, summary, key
        self._spark: Any = None
        self.java: Any = None

    @classmethod
    def _of_reply(cls, reply: dict[str, Any], spark: SparkSession | None, java: object) -> Result:
        if "result" not in reply:
            cause = reply.get("refusal", ["dry_run, help and version belong to the command posterior-blocks."])
            raise InvalidInputError(in_python_words(cause))
        files = {name: base64.b64decode(text) for name, text in reply["tables"].items()}
        result = cls(json.dumps(reply["result"]), files, in_python_words(reply["text"]))
        result._spark, result.java = spark, java
        return result

    def __reduce__(self) -> tuple[object, ...]:
        return Result, (self._text, self._files, self._summary, self._key)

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

    @cached_property
    def coordinates(self) -> Coordinates | None:
        """The coordinates in which the posterior is nearly a standard normal, or None if they were not asked for."""
        from ._coordinates import Coordinates

        content = self.json
        return Coordinates(content, self._arrow("coordinates")) if "coordinates" in content else None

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
        return self._summary or "\n".join(self._overview())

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

    def _write(self, folder: Path) -> None:
        folder.mkdir()
        (folder / "blocks.json").write_text(self._text, "utf-8")

    def _overview(self) -> list[str]:
        content = self.json
        count = len(content["blocks"])
        lines = [f"{count:,} block{'s' if count != 1 else ''} of {content['parameter_count']:,} parameters."]
        trust = content.get("trust", {})
        if trust:
            lines.append(
                f"Trust: {trust['verdict']}. {in_python_words(trust.get('reason_parts', trust['reason']))}".strip()
            )
        if "joint_move" in content:
            leaders = ", ".join(leader["name"] for leader in content["joint_move"]["leaders"])
            lines.append(f"The joint move is led by {leaders}.")
        if "coordinates" in content:
            lines.append(f"The coordinates have {', '.join(['scales', *content['coordinates']['parts']])}.")
        # The warning of a doubtful run repeats the reason for the verdict.
        worded = {remark["text"]: in_python_words(remark["parts"]) for remark in content.get("remarks", [])}
        texts = [text for text in content["warnings"] if (trust.get("reason") or "\n") not in text]
        return lines + [f"Warning: {worded.get(text, text)}" for text in texts]

    def _arrow(self, table: str) -> Any:
        if table in OPTIONAL_TABLES and f"{table}.parquet" not in self._files:
            return _pyarrow().schema(OPTIONAL_TABLES[table]).empty_table()
        rows = parquet_table(self._files[f"{table}.parquet"])
        for value in self._key:
            own = [other == value for other in rows.column(0).to_pylist()]
            rows = rows.filter(_pyarrow().array(own, "bool")).remove_column(0)
        return rows

    def _spark_frame(self, table: str, method: str) -> DataFrame:
        # A cluster's driver may lack PyArrow.
        if self.java is not None:
            return DataFrame(getattr(self.java, method)(self._spark._jsparkSession), self._spark)
        from pyspark.sql.pandas.types import from_arrow_schema

        rows = self._arrow(table)
        spark: SparkSession = self._spark or SparkSession.builder.getOrCreate()
        return spark.createDataFrame(rows.to_pylist(), from_arrow_schema(rows.schema))


def parquet_table(content: bytes) -> Any:
    return _pyarrow().parquet.ParquetFile(_pyarrow().BufferReader(content)).read()


def _pyarrow() -> Any:
    try:
        import pyarrow.parquet
    except ImportError as error:
        raise ImportError("A result's tables and arrays need PyArrow: pip install pyarrow") from error
    return pyarrow
