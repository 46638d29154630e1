/** What every format is reduced to: a header, and splits that give batches of rows. */
@NullMarked
package io.posteriorblocks.internal.input.table;

import org.jspecify.annotations.NullMarked;
