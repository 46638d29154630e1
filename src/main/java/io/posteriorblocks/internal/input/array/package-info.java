/** Reads arrays, from NumPy's files and from the R and Python packages, and decides what their axes hold. */
@NullMarked
package io.posteriorblocks.internal.input.array;

import org.jspecify.annotations.NullMarked;
