/** The files of a result, and the folder in which they appear all at once. */
@NullMarked
package io.posteriorblocks.internal.output;

import org.jspecify.annotations.NullMarked;
