"""Arrays in memory, and their file in the layout that the job's record HandedOver describes."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

VALUES_AT_A_TIME = 2**20


@dataclass
class Array:
    """An array with the names of its axes, and their labels. `pieces` are the caller's own arrays of values."""

    name: str
    shape: Sequence[int]
    axes: Sequence[str]
    labels: Sequence[Sequence[str]]
    fortran: bool = False
    types: dict[int, str] = field(default_factory=dict)
    texts: list[str] = field(default_factory=list)
    pieces: list[Any] = field(default_factory=list)

    @classmethod
    def of(cls, name: str, values: Any, axes: Sequence[str] = (), labels: Sequence[Sequence[str]] = ()) -> Array:
        """`axes` and `labels` may be those of only the first axes."""
        rank = values.ndim
        array = cls(name, values.shape, [*axes, *[""] * rank][:rank], [*labels, *[[]] * rank][:rank])
        array.add(values, -1)
        return array

    def add(self, values: Any, column: int) -> None:
        """Adds one column's values, or with -1 all. Those that are no numbers become indexes of their texts."""
        if values.dtype.kind not in "biuf":
            self.types[column] = f"values of type {values.dtype}"
            distinct, indexes = np.unique(texts_of(np.ravel(values)), return_inverse=True)
            values = indexes + len(self.texts)
            self.texts += distinct.tolist()
        self.pieces.append(values)


@dataclass
class HandOver:
    """All that the job is told of some draws. The job decides what their axes hold."""

    kind: str
    container: str
    arrays: list[Array]
    format: str = ""
    bookkeeping: Sequence[str] = ()
    traits: Sequence[str] = ()
    dimension: int = 0
    remarks: list[dict[str, str]] = field(default_factory=list)

    def remark(self, kind: str, code: str, text: str) -> None:
        """The job puts the note or the warning into the result."""
        self.remarks.append({"kind": kind, "code": code, "text": text})

    def write(self, file: Path) -> None:
        arrays = [{key: value for key, value in vars(array).items() if key != "pieces"} for array in self.arrays]
        header = json.dumps({**vars(self), "arrays": arrays, "source": "`draws`", "language": "python"}).encode()
        with file.open("wb") as out:
            out.write(len(header).to_bytes(4, "big") + header)
            for array in self.arrays:
                for piece in array.pieces:
                    # A variable that xarray has not loaded is loaded here, once.
                    _write(out, piece if isinstance(piece, np.ndarray) else np.asarray(piece))


def texts_of(values: Any) -> list[str]:
    """Times are spelt as dates if all are, and else to the second where that is enough."""
    if values.dtype.kind == "M":
        coarser = (values.astype(f"M8[{unit}]") for unit in "Ds")
        values = next((own for own in coarser if ((own == values) | np.isnat(values)).all()), values)
        return ["" if np.isnat(value) else str(value) for value in values]
    return [value.decode(errors="replace") if isinstance(value, bytes) else str(value) for value in values]


def _write(out: Any, values: Any) -> None:
    if values.size <= VALUES_AT_A_TIME or values.ndim == 1:
        out.write(np.ma.filled(values.astype("<f8", order="C", copy=False), np.nan).tobytes())
        return
    step = VALUES_AT_A_TIME * len(values) // values.size
    for first in range(0, len(values), max(1, step)):
        _write(out, values[first : first + step] if step else values[first])
