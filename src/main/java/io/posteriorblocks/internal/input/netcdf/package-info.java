/** Reads ArviZ's NetCDF files and emcee's HDF5 files. */
@NullMarked
package io.posteriorblocks.internal.input.netcdf;

import org.jspecify.annotations.NullMarked;
