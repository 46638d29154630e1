/** How numbers, lists and names are spelled in messages. */
@NullMarked
package io.posteriorblocks.internal.wording;

import org.jspecify.annotations.NullMarked;
