/** How numbers, lists, names and options are spelled in messages. */
@NullMarked
package io.posteriorblocks.internal.wording;

import org.jspecify.annotations.NullMarked;
