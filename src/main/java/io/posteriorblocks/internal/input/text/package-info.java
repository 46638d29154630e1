/** Delimited text in all its spellings, and the samplers that write it. */
@NullMarked
package io.posteriorblocks.internal.input.text;

import org.jspecify.annotations.NullMarked;
