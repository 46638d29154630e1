/** Everything that a run found, as the library and the output files present it. */
@NullMarked
package io.posteriorblocks.internal.result;

import org.jspecify.annotations.NullMarked;
