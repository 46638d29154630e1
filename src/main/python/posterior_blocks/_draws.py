"""Takes each kind of draws in memory apart into arrays. It imports neither pandas nor xarray."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import InvalidInputError
from ._fits import DIVERGENT, FITS
from ._hand_over import Array, HandOver, texts_of


def hand_over(draws: Any) -> HandOver:
    # The class is asked, since a frame's columns and a Dataset's variables are attributes of the object.
    kind = type(draws)
    for base in kind.__mro__:
        if of_fit := FITS.get((base.__module__.partition(".")[0], base.__name__)):
            return of_fit(draws)
    if hasattr(kind, "groups"):
        return _of_groups(draws)
    if hasattr(kind, "data_vars"):
        return _of_dataset(draws, None)
    if hasattr(kind, "to_dataset"):
        return _of_dataset(draws.to_dataset(name=draws.name or "x"), None)
    if _is_frame(draws):
        return HandOver("pandas frame", "array", [_of_frame("", draws)])
    if isinstance(draws, Mapping) or hasattr(kind, "_asdict"):
        items = draws if isinstance(draws, Mapping) else draws._asdict()
        return HandOver(kind.__name__, "mapping", [_of_item(str(name), values) for name, values in items.items()])
    if isinstance(draws, (list, tuple)) and any(hasattr(item, "ndim") and item.ndim > 1 for item in draws):
        # JAX's samplers keep their variables in tuples, so a tuple's items have names of their own.
        names = [f"V{k + 1}" if isinstance(draws, tuple) else "" for k in range(len(draws))]
        if any(names) or any(map(_is_frame, draws)) or len({np.shape(item) for item in draws}) > 1:
            return HandOver(kind.__name__, "list", list(map(_of_item, names, draws)))
    if hasattr(draws, "columns"):
        raise InvalidInputError(f"A {kind.__name__} is no frame of pandas. Convert it with to_pandas().")
    values = _array("`draws`", draws)
    if values.dtype.names:
        return HandOver("NumPy array", "variables", [_of_item(name, values[name]) for name in values.dtype.names])
    return HandOver("NumPy array", "array", [Array.of("", values)])


def _is_frame(values: Any) -> bool:
    return hasattr(type(values), "iloc") and values.ndim == 2


def _array(name: str, values: Any) -> Any:
    if not hasattr(values, "__array__") and not isinstance(values, (list, tuple, range)):
        raise InvalidInputError(
            f"{name} is of the class {type(values).__name__}, which is no known kind of draws. Give an array, a data "
            "frame, a Dataset, a DataTree, an InferenceData, a dict of arrays, paths, or a fit of NumPyro, PyMC, "
            "CmdStanPy or emcee."
        )
    try:
        return values if np.ma.isMaskedArray(values) else np.asarray(values)
    except ValueError as error:
        raise InvalidInputError(f"{name} holds lists or arrays of unequal shapes: {error}") from None


def _of_item(name: str, values: Any) -> Array:
    if _is_frame(values):
        return _of_frame(name, values)
    if hasattr(type(values), "to_dataset"):
        return _of_data_array(name, values)
    values = _array(repr(name) if name else "An item of `draws`", values)
    return Array.of(DIVERGENT if name == "diverging" and values.dtype == bool else name, values)


def _of_frame(name: str, frame: Any) -> Array:
    """The index comes first, as in to_csv, since it may hold the chains."""
    index, columns = frame.index, []
    if index.nlevels > 1 and not all(index.names):
        columns.append(("", np.array([f"({', '.join(map(str, labels))})" for labels in index])))
    elif type(index).__name__ != "RangeIndex" or index.name:
        columns += [
            (str(level.name or ""), _numbers(level)) for level in map(index.get_level_values, range(index.nlevels))
        ]
    for position, label in enumerate(frame.columns):
        is_number = isinstance(label, (int, np.integer))
        columns.append((f"V{position + 1}" if is_number else str(label), _numbers(frame.iloc[:, position])))
    labels = [label for label, _ in columns]
    array = Array(name, (len(frame), len(columns)), ["row", "parameter"], [[], labels], fortran=True)
    for column, (_, values) in enumerate(columns):
        array.add(values, column)
    return array


def _numbers(column: Any) -> Any:
    """pandas' own types mark missing values with NA, and a column of objects may hold numbers."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind != "O":
        return column.to_numpy()
    if column.dtype.kind in "biuf" or all(isinstance(value, (int, float, np.number)) for value in column.dropna()):
        return column.to_numpy(dtype=float, na_value=np.nan)
    return column.to_numpy(dtype=object, na_value="")


def _of_groups(data: Any) -> HandOver:
    """An InferenceData lists its groups by a method. A DataTree has children, and is itself a group."""
    names = list(data.groups() if callable(data.groups) else data.children)
    if "posterior" in names:
        return _of_dataset(data["posterior"], data["sample_stats"] if "sample_stats" in names else None)
    if "draw" in getattr(data, "dims", ()):
        return _of_dataset(data, None)
    raise InvalidInputError(f"`draws` has no group 'posterior'; it has {', '.join(names) or 'none'}.")


def _of_dataset(posterior: Any, statistics: Any) -> HandOver:
    """Gives the variables in the order that they have in a NetCDF file."""
    if hasattr(type(posterior), "children"):
        posterior = posterior.to_dataset()
    variables = {str(name): values for name, values in posterior.data_vars.items()}
    arrays = [_of_data_array(name, variables[name]) for name in sorted(variables)]
    given = HandOver("xarray Dataset", "variables", arrays, traits=["NAMED_AXES"])
    if statistics is not None and "diverging" in statistics.data_vars:
        marks = statistics["diverging"]
        if dict(marks.sizes) == {axis: size for axis, size in posterior.sizes.items() if axis in ("chain", "draw")}:
            arrays.append(_of_data_array(DIVERGENT, marks))
        else:
            text = "The sample_stats are for other draws, so divergences were not counted."
            given.remark("warning", "divergences-uncounted", text)
    return given


def _of_data_array(name: str, values: Any) -> Array:
    return Array.of(name, values, list(map(str, values.dims)), [_labels(values, axis) for axis in values.dims])


def _labels(data: Any, axis: str) -> list[str]:
    if axis not in data.coords:
        return []
    labels = texts_of(data[axis].to_numpy())
    return labels if len(set(labels)) == len(labels) else []
