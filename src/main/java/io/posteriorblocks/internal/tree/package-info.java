/** Agglomerative clustering, on the driver. */
@NullMarked
package io.posteriorblocks.internal.tree;

import org.jspecify.annotations.NullMarked;
