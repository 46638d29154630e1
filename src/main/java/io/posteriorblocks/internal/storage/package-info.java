/** Files on any of Hadoop's file systems. */
@NullMarked
package io.posteriorblocks.internal.storage;

import org.jspecify.annotations.NullMarked;
