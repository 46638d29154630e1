/** What every stage needs of Spark: work sizes, named jobs, caches, and draws and matrices on executors. */
@NullMarked
package io.posteriorblocks.internal.spark;

import org.jspecify.annotations.NullMarked;
