/** Blockings of the clustered parameters, and the rules that users put on them. */
@NullMarked
package io.posteriorblocks.internal.blocks;

import org.jspecify.annotations.NullMarked;
