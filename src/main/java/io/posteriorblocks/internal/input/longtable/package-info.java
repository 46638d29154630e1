/** Turns a table with one row a value into one with one row a draw. */
@NullMarked
package io.posteriorblocks.internal.input.longtable;

import org.jspecify.annotations.NullMarked;
