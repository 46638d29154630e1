/** The Pearson correlation of the draws, in one pass. */
@NullMarked
package io.posteriorblocks.internal.correlation;

import org.jspecify.annotations.NullMarked;
