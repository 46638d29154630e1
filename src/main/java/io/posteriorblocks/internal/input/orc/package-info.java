/** Reads ORC. */
@NullMarked
package io.posteriorblocks.internal.input.orc;

import org.jspecify.annotations.NullMarked;
