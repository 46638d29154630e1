/** Plans a run, and runs its stages in order. */
@NullMarked
package io.posteriorblocks.internal.job;

import org.jspecify.annotations.NullMarked;
