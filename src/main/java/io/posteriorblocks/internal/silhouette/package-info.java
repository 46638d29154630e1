/** Silhouette widths of clusterings. */
@NullMarked
package io.posteriorblocks.internal.silhouette;

import org.jspecify.annotations.NullMarked;
