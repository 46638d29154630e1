/** Silhouette widths, for one clustering or for a run of cuts of a tree. */
@NullMarked
package io.posteriorblocks.internal.silhouette;

import org.jspecify.annotations.NullMarked;
