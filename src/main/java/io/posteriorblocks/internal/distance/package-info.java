/** The distances between parameters, from their correlations. */
@NullMarked
package io.posteriorblocks.internal.distance;

import org.jspecify.annotations.NullMarked;
