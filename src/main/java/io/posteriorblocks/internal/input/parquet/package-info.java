/** Reads Parquet: tables of draws, and saved correlations. */
@NullMarked
package io.posteriorblocks.internal.input.parquet;

import org.jspecify.annotations.NullMarked;
