"""Brings a DataFrame of Spark Connect to this machine, where the worker reads it."""

from __future__ import annotations

import errno
import inspect
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ._errors import InvalidInputError

SUBMIT = "Save the draws as a table, and submit the jar to the cluster: spark-submit posterior-blocks.jar --table NAME."
# Memory holds one row group. Much smaller ones would slow the job down.
ROW_GROUP_BYTES = 64 << 20
SAMPLED_ROWS = 100


def is_connect(value: object) -> bool:
    return type(value).__module__.startswith("pyspark.sql.connect")


def download(frame: Any, folder: Path) -> Path:
    """Streams the rows through Arrow into a Parquet file, and gives its path."""
    import pyarrow
    import pyarrow.parquet

    # The name says that the rows are part of a table, and so have no order of their own.
    file = folder / "part-0-of-the-DataFrame.parquet"
    rows, free = frame.count(), shutil.disk_usage(folder).free
    too_large = (
        f"The DataFrame's {rows:,} rows do not fit in the {free / 2**30:.1f} GB that are free in {folder.parent}. "
    )
    # The server computes whole partitions, so the stream itself cannot be looked at and then given up.
    sample = list(_stream(frame.limit(SAMPLED_ROWS)))
    if not sample:
        raise InvalidInputError("The DataFrame has no rows.")
    if rows * sum(table.nbytes for table in sample) / sum(map(len, sample)) > free:
        raise InvalidInputError(too_large + SUBMIT)
    # Spark's own schema has the names of an MLlib vector's elements.
    schema = sample[0].schema.with_metadata({"org.apache.spark.sql.parquet.row.metadata": frame.schema.json()})
    try:
        with pyarrow.parquet.ParquetWriter(file, schema, use_dictionary=False) as writer:
            pending, size = [schema.empty_table()], 0
            for table in _stream(frame):
                if size > ROW_GROUP_BYTES:
                    writer.write_table(pyarrow.concat_tables(pending))
                    pending, size = [], 0
                pending.append(table)
                size += table.nbytes
            writer.write_table(pyarrow.concat_tables(pending))
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise InvalidInputError(too_large + SUBMIT) from None
    return file


def _stream(frame: Any) -> Iterator[Any]:
    """PySpark's public methods give either the whole table at once, or Python's own rows."""
    client = frame.sparkSession.client
    # PySpark 4 added the observations.
    more: list[object] = [{}] if "observations" in inspect.signature(client.to_table_as_iterator).parameters else []
    answers = client.to_table_as_iterator(frame._plan.to_proto(client), *more)
    return (answer for answer in answers if getattr(answer, "num_rows", 0))
