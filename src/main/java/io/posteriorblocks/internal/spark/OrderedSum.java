package io.posteriorblocks.internal.spark;

import java.io.Serializable;
import java.util.Iterator;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.storage.StorageLevel;

/** Sums an RDD in tasks. Unlike {@code treeReduce}, it merges in a fixed order, so that a second run gives the same bits. */
public final class OrderedSum {
    /** More tasks for each core would even out slow ones, and each adds a sum to merge. */
    private static final int MAX_WAVES = 8;

    /** One task or the driver merges this many sums in turn. Fewer would add levels, each of which is a job. */
    private static final int MERGED_AT_ONCE = 16;

    /** Adds its second argument to its first. */
    public interface Merge<S> extends BiConsumer<S, S>, Serializable {}

    private OrderedSum() {}

    /**
     * Adds the sums of all partitions to a total on the driver.
     *
     * @param bytes about how large one sum is
     */
    public static <T, S> void addTo(
            S total, SparkRun spark, Partitions<T> rdd, long bytes, Merge<S> merge, Function<Iterator<T>, S> sum) {
        int cores = spark.sizes().cores();
        int tasks = MAX_WAVES * cores;
        int batch = spark.collectedAtOnce(bytes);
        if (spark.sizes().oneProcess()) {
            // One job computes all sums, since each further job would wait for its slowest task.
            batch = Math.max(cores, batch / cores * cores);
            tasks = Math.min(tasks, batch);
        }
        Partitions<S> parts = Tasks.map(rdd.runs(tasks), (task, some) -> sum.call(some));
        while (parts.getNumPartitions() > MERGED_AT_ONCE) {
            spark.cache(parts, StorageLevel.DISK_ONLY()).count();
            int fewer = (parts.getNumPartitions() + MERGED_AT_ONCE - 1) / MERGED_AT_ONCE;
            parts = Tasks.map(parts.runs(fewer), (task, some) -> {
                S merged = some.next();
                some.forEachRemaining(part -> merge.accept(merged, part));
                return merged;
            });
        }
        // Sums may be too large for a job to return one from every core. They are then computed and cached first, so
        // that no core is idle.
        if (batch < Math.min(cores, parts.getNumPartitions())) {
            spark.cache(parts, StorageLevel.DISK_ONLY()).count();
        }
        spark.collectInBatches(parts, batch, part -> merge.accept(total, part));
    }
}
