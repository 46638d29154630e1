/** Coordinates in which the posterior is nearly a standard normal, and their fit. */
@NullMarked
package io.posteriorblocks.internal.coordinates;

import org.jspecify.annotations.NullMarked;
