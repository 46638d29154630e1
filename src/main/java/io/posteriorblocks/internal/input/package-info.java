/** From what the user names to chunks of draws on executors, or to a checked correlation matrix. */
@NullMarked
package io.posteriorblocks.internal.input;

import org.jspecify.annotations.NullMarked;
