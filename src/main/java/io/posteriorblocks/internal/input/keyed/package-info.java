/** Finds the posteriors that {@code --by} tells apart, and brings the draws of each to one task. */
@NullMarked
package io.posteriorblocks.internal.input.keyed;

import org.jspecify.annotations.NullMarked;
