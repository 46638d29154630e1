/** Blockings, and the size limits and groups that users put on them. */
@NullMarked
package io.posteriorblocks.internal.blocks;

import org.jspecify.annotations.NullMarked;
