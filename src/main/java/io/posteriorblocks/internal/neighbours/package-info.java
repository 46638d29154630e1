/** The neighbour method: a sparse estimate of the inverse correlation from small regressions, with its proposals, forecast and search. */
@NullMarked
package io.posteriorblocks.internal.neighbours;

import org.jspecify.annotations.NullMarked;
