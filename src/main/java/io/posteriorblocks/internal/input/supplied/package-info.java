/** Reads and checks a correlation matrix that the user supplied. */
@NullMarked
package io.posteriorblocks.internal.input.supplied;

import org.jspecify.annotations.NullMarked;
