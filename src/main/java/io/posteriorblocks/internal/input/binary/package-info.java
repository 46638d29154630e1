/** Parquet, ORC, NumPy and ArviZ files. */
@NullMarked
package io.posteriorblocks.internal.input.binary;

import org.jspecify.annotations.NullMarked;
