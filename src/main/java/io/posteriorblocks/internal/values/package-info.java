/** The plain values that flow between stages. */
@NullMarked
package io.posteriorblocks.internal.values;

import org.jspecify.annotations.NullMarked;
