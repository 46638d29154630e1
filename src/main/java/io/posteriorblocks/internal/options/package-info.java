/** The options of a run, and how they are read from words. */
@NullMarked
package io.posteriorblocks.internal.options;

import org.jspecify.annotations.NullMarked;
