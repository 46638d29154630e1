"""The results of several posteriors, and the reading of stored results."""

from __future__ import annotations

import datetime
import json
import os
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import BlocksWarning, InvalidInputError
from ._options import in_python_words
from ._result import OPTIONAL_TABLES, Result, parquet_table

if TYPE_CHECKING:
    import pandas as pd

NEWEST_FORMAT = 1
INDEX = "blocks.json"
TABLES = ("blocks", "silhouette", "coordinates", *OPTIONAL_TABLES)


class Posteriors(Mapping[Any, Result]):
    """A `Result` for each posterior that has blocks, by its key. With several ``by`` columns, a key is a tuple.

    It holds all of its content in memory. `to_pandas` also lists the posteriors that were refused.

    Attributes
    ----------
    by : list of str
        The names of the key's columns.
    """

    def __init__(self, files: dict[str, bytes], summary: str | None = None) -> None:
        self._files, self._summary = files, summary
        self._types: dict[str, str] = self.json["by"]
        self.by = list(self._types)
        self._entries = {self._typed(entry["by"].values()): entry for entry in self.json["posteriors"]}
        self._lines = files["blocks.jsonl"].split(b"\n")

    def __reduce__(self) -> tuple[object, ...]:
        return Posteriors, (self._files, self._summary)

    @property
    def json(self) -> dict[str, Any]:
        """The content of blocks.json."""
        return dict(json.loads(self._files[INDEX]))

    def __iter__(self) -> Iterator[Any]:
        keys = (key for key, entry in self._entries.items() if entry["status"] != "refused")
        return keys if len(self.by) > 1 else (key[0] for key in keys)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, key: object) -> Result:
        values = self._typed(key if isinstance(key, tuple) else [key])
        if values not in self._entries:
            raise KeyError(key)
        entry = self._entries[values]
        reason = in_python_words(entry["reason_parts"])
        if entry["status"] == "refused":
            raise KeyError(f"{key!r} has no blocks, since {reason}")
        if entry["status"] == "kept":
            warnings.warn(f"{key!r} has the blocks of an earlier run, since {reason}", BlocksWarning, stacklevel=2)
        text = self._lines[entry["line"] - 1].decode()
        part = f"part-{json.loads(text)['part']:05}.parquet"
        files = {name.partition("/")[0]: self._files[name] for name in self._files if name.endswith(f"/{part}")}
        return Result(text, files, key=values)

    def to_pandas(self, table: str = "posteriors") -> pd.DataFrame:
        """Give one of the tables as a pandas frame, with the key's columns first.

        Parameters
        ----------
        table : {"posteriors", "blocks", "silhouette", "proposals", "joint_move"}, default "posteriors"
            "posteriors" has one row a posterior, with its status, verdict, reason and main figures.

        Returns
        -------
        pandas.DataFrame
        """
        parts = [parquet_table(content) for name, content in self._files.items() if name.startswith(f"{table}.parquet")]
        if not parts:
            raise InvalidInputError(f"The result has no table '{table}'.")
        import pyarrow

        return pyarrow.concat_tables(parts).to_pandas()

    def __repr__(self) -> str:
        lines = [f"The blocks of {len(self):,} of {len(self._entries):,} posteriors, by {', '.join(self.by)}."]
        remarks = (remark for remark in self.json["remarks"] if remark["kind"] == "warning")
        return self._summary or "\n".join(lines + [f"Warning: {in_python_words(one['parts'])}" for one in remarks])

    def _typed(self, values: Any) -> tuple[object, ...]:
        """A key as the Parquet files hold it. A date may come as text or as a timestamp."""

        def typed(value: Any, kind: str) -> object:
            if not isinstance(value, str) and str(value) in ("None", "nan", "NaT", "<NA>"):
                return None
            if kind == "date":
                return datetime.date.fromisoformat(str(value)[:10])
            if kind == "text" and isinstance(value, (bool, datetime.date)):
                return json.dumps(value) if isinstance(value, bool) else value.isoformat()
            return value

        return tuple(map(typed, values, self._types.values())) if len(values) == len(self.by) else ()

    def _write(self, folder: Path) -> None:
        for name, content in self._files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)


def read(folder: str | os.PathLike[str]) -> Any:
    """Read the whole of a result that any release stored, without starting Spark.

    Parameters
    ----------
    folder : path
        A folder on this machine, as ``output`` or ``--output`` named it.

    Returns
    -------
    Result, or Posteriors if the run had ``by``

    Raises
    ------
    InvalidInputError
        If the folder holds no whole result, or one of a later format.
    """
    path = Path(folder).absolute()
    is_keyed = (path / "blocks.parquet").is_dir()
    needed = (
        ["posteriors.parquet", "blocks.jsonl", "arrays.jsonl"] if is_keyed else ["blocks.parquet", "silhouette.parquet"]
    )
    absent = [name for name in ("_SUCCESS", INDEX, *needed) if not (path / name).is_file()]
    if absent:
        raise InvalidInputError(f"{path} is no whole result of Posterior Blocks: it lacks {' and '.join(absent)}.")
    content = (path / INDEX).read_bytes()
    try:
        version = int(json.loads(content)["format_version"])
    except (ValueError, KeyError, TypeError) as error:
        raise InvalidInputError(f"{path} has a damaged {INDEX}: {error!r}") from None
    if version > NEWEST_FORMAT:
        raise InvalidInputError(f"{path} has format version {version}. Update this package to read it.")
    patterns = [f"{table}.parquet{'/part-*.parquet' if is_keyed else ''}" for table in TABLES]
    if is_keyed:
        patterns += [INDEX, *needed, "correlations/*.parquet"]
    found = sorted(file for pattern in patterns for file in path.glob(pattern))
    files = {file.relative_to(path).as_posix(): file.read_bytes() for file in found}
    # Each run writes another blocks.json, which so shows whether the folder was replaced meanwhile.
    if content != (path / INDEX).read_bytes():
        return read(path)
    return Posteriors(files) if is_keyed else Result(content.decode(), files)
