package io.posteriorblocks.internal.spark;

import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Counts a run's cores whenever a stage is divided into tasks, so that executors which come late serve the later
 * stages.
 */
final class ClusterSize implements Supplier<WorkSizes> {
    /** A longer wait would count slower executors too, and hold up a job on a busy cluster. */
    private static final long MAX_WAIT_MILLIS = 20_000;

    /** A standalone cluster starts its executors together, so once none has come for this long, all are there. */
    private static final long QUIET_MILLIS = 2000;

    private final JavaSparkContext context;
    private final SparkSettings settings;
    private final HeapSizes memory;
    private int cores;

    ClusterSize(JavaSparkContext context) {
        this.context = context;
        this.settings = new SparkSettings(context.getConf(), context.master());
        this.memory = HeapSizes.of(context);
    }

    /**
     * The first call waits for the executors if no setting says how many will come. The count of cores does not fall
     * when an executor is lost.
     */
    @Override
    public synchronized WorkSizes get() {
        if (cores == 0 && settings.leavesCoresOpen()) {
            awaitExecutors();
        }
        cores = Math.max(cores, settings.slots(context.defaultParallelism(), memory.local()));
        return WorkSizes.of(cores, settings.executorSlots(context.defaultParallelism(), executors()), memory);
    }

    private void awaitExecutors() {
        long start = System.currentTimeMillis();
        int seen = executors();
        // The executors of a session that has run for a while came long ago.
        long changed = start - context.startTime() > MAX_WAIT_MILLIS ? 0 : start;
        for (long now = start;
                now - start < MAX_WAIT_MILLIS
                        && (seen == 0 || now - changed < QUIET_MILLIS)
                        && !Thread.currentThread().isInterrupted();
                now = System.currentTimeMillis()) {
            LockSupport.parkNanos(50_000_000);
            int count = executors();
            changed = count == seen ? changed : now;
            seen = count;
        }
    }

    /** Spark lists the driver too. */
    private int executors() {
        return memory.local() ? 0 : Math.max(0, context.sc().statusTracker().getExecutorInfos().length - 1);
    }
}
