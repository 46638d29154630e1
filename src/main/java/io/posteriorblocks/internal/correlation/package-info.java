/** The Pearson correlation of the draws. */
@NullMarked
package io.posteriorblocks.internal.correlation;

import org.jspecify.annotations.NullMarked;
