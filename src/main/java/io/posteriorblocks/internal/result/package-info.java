/** What a run found, as the library and the output present it. */
@NullMarked
package io.posteriorblocks.internal.result;

import org.jspecify.annotations.NullMarked;
