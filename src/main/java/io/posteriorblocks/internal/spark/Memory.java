package io.posteriorblocks.internal.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/**
 * The heaps that a run can use, in bytes.
 *
 * @param executor the driver's own heap when Spark runs locally
 * @param cacheShare the share of a heap that Spark may fill with cached blocks
 */
public record Memory(long driver, long executor, int executorCores, double cacheShare, boolean local) {
    /** What Spark itself and a few batches in flight take. */
    public static final long RESERVE = 350L << 20;

    static Memory of(JavaSparkContext context) {
        SparkConf conf = context.getConf();
        long driver = Runtime.getRuntime().maxMemory();
        double share = conf.getDouble("spark.memory.fraction", 0.6);
        if (context.isLocal()) {
            return new Memory(driver, driver, context.defaultParallelism(), share, true);
        }
        long executor = conf.getSizeAsMb("spark.executor.memory", "1g") << 20;
        // Unset, it is 1 on YARN and Kubernetes, and all of a worker's cores on a standalone cluster.
        int unset = context.master().startsWith("spark://") ? 4 : 1;
        int cores = conf.getInt("spark.executor.cores", unset) / conf.getInt("spark.task.cpus", 1);
        return new Memory(driver, executor, Math.max(1, cores), share, false);
    }

    /**
     * Where to cache one of several things. Spark does not count what the driver's code holds, so in one process the
     * cache would crowd out the collected matrix. Then the disk serves.
     *
     * @param cached the size of all that is cached at the time
     * @param collected the size of the matrix that the driver holds meanwhile
     */
    public StorageLevel level(long cached, long collected) {
        boolean fits = cached <= cacheShare * (driver - RESERVE) && (cached + collected) * 1.1 + 3 * RESERVE <= driver;
        return fits || !local ? StorageLevel.MEMORY_AND_DISK() : StorageLevel.DISK_ONLY();
    }
}
