/** Files on any Hadoop file system. */
@NullMarked
package io.posteriorblocks.internal.storage;

import org.jspecify.annotations.NullMarked;
