"""Writes seeded NetCDF-4 files in many layouts, each with the draws that xarray reads from it.

Usage: variety.py FOLDER FIRST_SEED COUNT. N.tsv holds the parameters' names of N.nc, and then one row a draw.
xarray does not mask values that were never written unless the variable has a _FillValue, so those are masked here.
"""

import itertools
import sys
import warnings

import h5py
import netCDF4
import numpy as np
import pandas as pd
import xarray as xr

NAMES = ["mu", "α", "β", "σ", "τ_sq", "Ω x", "theta", "b.0", "效应", "é"]
DIMENSIONS = ["k", "école", "群", "μ_dim_0"]


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def coordinate(rng, n):
    return pick(
        rng,
        None,
        np.arange(n) * 3 + 1990,
        np.arange(n) + 2**60,
        np.arange(n) / 4,
        (np.arange(n) / 10).astype("f4"),
        np.array([f"Zürich {i}" for i in range(n)], dtype=object),
        np.array([f"s{10**i}".encode() for i in range(n)]),
        pd.date_range("2020-02-27", periods=n, freq="D"),
        pd.date_range("1960-01-01 06:30", periods=n, freq="7h"),
    )


def model(rng):
    """The lengths of the dimensions, and each variable's dimensions."""
    sizes = {"chain": int(rng.integers(1, 5)), "draw": pick(rng, 3, 17, 40, 130)}
    sizes.update({name: int(rng.integers(1, 5)) for name in DIMENSIONS})
    names = list(rng.choice(NAMES, rng.integers(1, 10), replace=False)) + [
        f"γ{i}" for i in range(pick(rng, 0, 0, 0, 0, 60))
    ]
    variables = {}
    for name in names:
        axes = ["chain", "draw", *rng.choice(DIMENSIONS, rng.integers(3), replace=False)]
        variables[str(name)] = tuple(map(str, rng.permutation(axes) if rng.random() < 0.3 else axes))
    return sizes, variables


def values(rng, shape, dtype):
    return (rng.normal(size=shape) * (1 if dtype[-2] == "f" else 20) + (100 if "u" in dtype else 0)).astype(dtype)


def with_xarray(rng, path):
    sizes, variables = model(rng)
    data = xr.Dataset(coords={"chain": np.arange(sizes["chain"]), "draw": np.arange(sizes["draw"]) + 7})
    encoding = {}
    for name, axes in variables.items():
        shape = [sizes[axis] for axis in axes]
        dtype = pick(rng, "f8", "f8", "f4", "i8", "i4", "i1", "u2", "b1")
        array = rng.random(shape) < 0.5 if dtype == "b1" else values(rng, shape, dtype)
        encoding[name] = pick(
            rng,
            {},
            {"zlib": True},
            {"zlib": True, "fletcher32": True, "shuffle": bool(rng.integers(2))},
            {"fletcher32": True, "chunksizes": tuple(int(rng.integers(1, n + 1)) for n in shape)},
        )
        if dtype == "f8":
            array[rng.random(shape) < 0.05] = np.nan
            packed = {"dtype": "i2", "scale_factor": 0.001, "add_offset": 2.0, "_FillValue": -32768}
            encoding[name].update(
                pick(rng, {}, {"_FillValue": -9999.0}, {"_FillValue": None, "missing_value": 1e20}, packed)
            )
        data[name] = (axes, array)
    for name in DIMENSIONS:
        labels = coordinate(rng, sizes[name])
        if name in data.dims and labels is not None:
            data = data.assign_coords({name: labels})
    if rng.random() < 0.3:
        data["constant"] = 3.5
        data = data.assign_coords({"λ": (("chain", "draw"), rng.random((sizes["chain"], sizes["draw"])))})
    if len(variables) % 3 == 0:
        for target in [data, data[next(iter(variables))]]:
            target.attrs.update({f"note{i}": "x" * (70_000 if i < 2 else 5) for i in range(10)})
    group = pick(rng, "posterior", "posterior", None)
    engine = pick(rng, "netcdf4", "h5netcdf")
    data.to_netcdf(path, group=group, engine=engine, encoding=encoding, unlimited_dims=pick(rng, None, ["draw"]))
    return group


def with_netcdf4(rng, path):
    sizes, variables = model(rng)
    with netCDF4.Dataset(path, "w") as file:
        group = file.createGroup("posterior")
        unlimited = pick(rng, [], ["draw"], ["chain", "draw"])
        for name, size in sizes.items():
            pick(rng, file, group).createDimension(name, None if name in unlimited else size)
        for number, (name, axes) in enumerate(variables.items()):
            shape = [sizes[axis] for axis in axes]
            dtype = pick(rng, "<f8", ">f8", "<f4", ">i4", "<i2")
            chunks = {"chunksizes": [int(rng.integers(1, n + 1)) for n in shape], "zlib": bool(rng.integers(2))}
            variable = group.createVariable(
                name,
                dtype,
                axes,
                endian="big" if ">" in dtype else "little",
                fill_value=pick(rng, None, -999),
                **pick(rng, {}, chunks),
            )
            # netCDF 4.9 misreads a variable that is shorter than two unlimited dimensions.
            if number > 0 and len(unlimited) < 2 and (axes[0] == "draw" or not unlimited) and rng.random() < 0.4:
                shape[axes.index("draw")] //= 2
            variable[tuple(slice(n) for n in shape)] = values(rng, shape, dtype)
    return "posterior"


def with_h5py(rng, path):
    """The newest format has five kinds of chunk index."""
    sizes, variables = model(rng)
    sizes["draw"] = pick(rng, 5, 100, 700) if len(variables) < 20 else 5
    growing = pick(rng, [], [], ["draw"], ["draw"], ["chain"], ["chain", "draw"])
    with h5py.File(
        path, "w", libver=pick(rng, "earliest", "latest", "latest"), track_order=bool(rng.integers(2))
    ) as file:
        group = file.create_group("posterior", track_order=bool(rng.integers(2)))
        for name, size in sizes.items():
            group.create_dataset(name, data=np.arange(size) * 2).make_scale(name)
        for name, axes in variables.items():
            shape = [sizes[axis] for axis in axes]
            spare = pick(rng, 0, 0, 3)
            dataset = group.create_dataset(
                name,
                shape,
                pick(rng, "<f8", ">f4"),
                maxshape=[None if axis in growing else sizes[axis] + spare for axis in axes],
                chunks=tuple(pick(rng, 1, n, int(rng.integers(1, n + 1))) for n in shape),
                fillvalue=np.nan,
                **pick(rng, {}, {"compression": "gzip", "shuffle": True}, {"compression": "lzf"}, {"fletcher32": True}),
            )
            written = tuple(slice(pick(rng, 0, 0, n // 2), n) for n in shape)
            dataset[written] = rng.normal(size=shape).round(pick(rng, 1, 15))[written]
            for index, axis in enumerate(axes):
                dataset.dims[index].attach_scale(group[axis])
        flags = group.create_dataset("flag", data=rng.random((sizes["chain"], sizes["draw"])) < 0.5)
        for index, axis in enumerate(["chain", "draw"]):
            flags.dims[index].attach_scale(group[axis])
    return "posterior"


def label(coordinates):
    if coordinates.dtype.kind == "M":
        days = (coordinates == coordinates.astype("M8[D]")).all()
        return np.datetime_as_string(coordinates, "D" if days else "s")
    return [value.decode() if isinstance(value, bytes) else str(value) for value in coordinates]


def write_expected(path, group, engine):
    names, columns = [], []
    with xr.open_dataset(path + ".nc", group=group, engine=engine) as data:
        for name in sorted(data.data_vars):
            variable = data[name]
            if "draw" not in variable.dims:
                continue
            variable = variable.transpose("chain", "draw", ...)
            indexes = itertools.product(*(label(variable[axis].values) for axis in variable.dims[2:]))
            names += [f"{name}[{','.join(index)}]" if index else name for index in indexes]
            stored = variable.values.astype("f8")
            if variable.dtype.itemsize > 1:
                stored[stored == netCDF4.default_fillvals[variable.dtype.str[1:]]] = np.nan
            columns.append(stored.reshape(variable.shape[0] * variable.shape[1], -1))
    with open(path + ".tsv", "w", encoding="utf-8") as out:
        for row in [names, *np.hstack(columns)]:
            print(*row, sep="\t", file=out)


def main(folder, first, count):
    warnings.simplefilter("ignore")
    for seed in range(first, first + count):
        writer = [with_xarray, with_netcdf4, with_xarray, with_h5py][seed % 4]
        path = f"{folder}/{seed}"
        write_expected(
            path, writer(np.random.default_rng(seed), path + ".nc"), "h5netcdf" if writer is with_h5py else "netcdf4"
        )


main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
