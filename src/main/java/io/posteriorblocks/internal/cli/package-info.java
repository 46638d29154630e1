/** The command line, a thin layer on the library. */
@NullMarked
package io.posteriorblocks.internal.cli;

import org.jspecify.annotations.NullMarked;
