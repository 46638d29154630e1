/** What a blocking means for a sampler: its proposals, its forecast, and the search for a better one. */
@NullMarked
package io.posteriorblocks.internal.sampling;

import org.jspecify.annotations.NullMarked;
