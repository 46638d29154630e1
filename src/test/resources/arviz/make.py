"""Writes the files of this folder, with netCDF4 1.6.2 and h5py 3.7."""

import h5py
import netCDF4
import numpy as np


def write(path, chunked):
    def storage(*chunks):
        return {"zlib": True, "shuffle": True, "chunksizes": chunks} if chunked else {}

    with netCDF4.Dataset(path, "w") as file:
        file.createGroup("warmup_posterior")
        group = file.createGroup("posterior")
        for name, size in {"chain": 2, "draw": 7, "school": 2, "k": 3, "year": 2}.items():
            group.createDimension(name, size)
        group.createVariable("chain", "i8", ("chain",))[:] = np.arange(2)
        group.createVariable("draw", "i8", ("draw",))[:] = np.arange(7)
        group.createVariable("year", "i8", ("year",))[:] = [2020, 2021]
        group.createVariable("school", str, ("school",))[:] = np.array(["Zürich", "St. Paul's"], dtype=object)
        group.createVariable("region", str, ("school",))[:] = np.array(["north", "south"], dtype=object)
        place = 1000 * np.arange(2)[:, None] + 10 * np.arange(7)
        theta = group.createVariable("theta", "f8", ("school", "draw", "chain", "k"), **storage(1, 3, 2, 2))
        theta[:] = place.T[None, :, :, None] + np.arange(6).reshape(2, 1, 1, 3)
        theta.coordinates = "region"
        group.createVariable("count", "i4", ("chain", "draw", "year"), **storage(1, 4, 2))[:] = place[:, :, None] + [
            6,
            7,
        ]
        group.createVariable("Mu", "f4", ("chain", "draw"), **storage(2, 2))[:] = place + 8


write("contiguous.nc", chunked=False)
write("chunked.nc", chunked=True)


def declare(path, shape, written=False, **storage):
    with h5py.File(path, "w") as file:
        group = file.create_group("posterior")
        x = group.create_dataset("x", shape, "f8", **storage)
        for axis, name in enumerate(["chain", "draw", "k"]):
            group.create_dataset(name, shape[axis : axis + 1], "f4").make_scale(
                "This is a netCDF dimension but not a netCDF variable."
            )
            x.dims[axis].attach_scale(group[name])
        if written:
            x[:] = 1.5


declare("scaleoffset.nc", (1, 2, 2), written=True, scaleoffset=2)
declare("huge-chains.nc", (10**9, 2, 2), chunks=(1, 2, 2))
declare("huge-width.nc", (1, 2, 9 * 10**6), chunks=(1, 2, 2))
declare("huge-chunk.nc", (1, 2, 2), chunks=(1, 2 * 10**8, 2), maxshape=(1, None, 2))

with h5py.File("emcee.h5", "w") as file:
    backend = file.create_group("mcmc")
    backend.attrs.update(iteration=3, nwalkers=2, ndim=2)
    backend.create_dataset("chain", (5, 2, 2), "f8", maxshape=(None, 2, 2))[:3] = np.arange(12).reshape(3, 2, 2)
