/**
 * The public library: start at {@link io.posteriorblocks.PosteriorBlocks}. Everything under
 * {@code io.posteriorblocks.internal} may change in any release.
 */
@NullMarked
package io.posteriorblocks;

import org.jspecify.annotations.NullMarked;
