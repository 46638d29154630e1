/** Recognises a file's format, and hands the file to its reader. */
@NullMarked
package io.posteriorblocks.internal.input.formats;

import org.jspecify.annotations.NullMarked;
