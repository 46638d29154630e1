/** Reads NumPy's arrays. */
@NullMarked
package io.posteriorblocks.internal.input.npy;

import org.jspecify.annotations.NullMarked;
