/** What every file format is reduced to: a header, and splits that yield batches of rows. */
@NullMarked
package io.posteriorblocks.internal.input.table;

import org.jspecify.annotations.NullMarked;
