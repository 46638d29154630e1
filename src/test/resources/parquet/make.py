"""Writes one table with each of the Parquet writers that Python users have. Run it in this folder."""

import duckdb
import pandas
import polars
import pyarrow
import pyarrow.parquet

rows = range(300)
columns = {
    "chain": [f"c{i // 150}" for i in rows],
    "a": [i / 8 for i in rows],
    "b": [None if i % 7 == 0 else float(i % 5) for i in rows],
    "c": [-i for i in rows],
    "d": [None if i < 200 else 0.5 for i in rows],
}
table = pyarrow.table(columns)
small = {"row_group_size": 200, "data_page_size": 256, "write_batch_size": 32}

with pyarrow.parquet.ParquetWriter("pyarrow.parquet", table.schema) as writer:
    for part in (table[:0], table[:100], table[:0], table[100:]):
        writer.write_table(part)
pyarrow.parquet.write_table(table, "pyarrow-v2.parquet", data_page_version="2.0", write_page_checksum=True, **small)
pyarrow.parquet.write_table(
    table,
    "pyarrow-split.parquet",
    compression={"chain": "none", "a": "zstd", "b": "gzip", "c": "lz4", "d": "snappy"},
    use_dictionary=False,
    column_encoding={"chain": "DELTA_BYTE_ARRAY", "a": "BYTE_STREAM_SPLIT", "c": "DELTA_BINARY_PACKED"},
    **small,
)
polars.DataFrame(columns).write_parquet("polars.parquet", row_group_size=200)
duckdb.from_arrow(table).write_parquet("duckdb.parquet")
pandas.DataFrame(columns).to_parquet("fastparquet.parquet", engine="fastparquet", row_group_offsets=200)
