/** What every stage needs of Spark: sizes, named jobs, caches, and matrices spread over executors. */
@NullMarked
package io.posteriorblocks.internal.spark;

import org.jspecify.annotations.NullMarked;
