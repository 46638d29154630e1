/** Reads delimited text in all its spellings, as samplers write it. */
@NullMarked
package io.posteriorblocks.internal.input.text;

import org.jspecify.annotations.NullMarked;
