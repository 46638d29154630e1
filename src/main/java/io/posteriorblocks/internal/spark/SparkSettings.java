package io.posteriorblocks.internal.spark;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.network.util.ByteUnit;
import org.apache.spark.network.util.JavaUtils;

/**
 * The settings that decide the size of our work, each read in the type and the unit that Spark reads it in. A slot is
 * room for one running task.
 */
record SparkSettings(SparkConf conf, String master) {
    /** Spark's default for spark.memory.fraction. */
    static final double USUAL_CACHE_SHARE = 0.6;

    private static final Pattern LOCAL = Pattern.compile("local(?:\\[(\\d+|\\*)(?:\\s*,\\s*\\d+)?])?");

    private static final Pattern LOCAL_CLUSTER = Pattern.compile("local-cluster\\[\\s*(\\d+)\\s*,\\s*(\\d+)\\s*,.*");

    /** The number of cores that dynamic allocation without a limit is assumed to reach. */
    private static final int UNLIMITED_CORES = 256;

    /** More slots would only make tasks too small. */
    private static final int MAX_SLOTS = 4096;

    double cacheShare() {
        return number("spark.memory.fraction", USUAL_CACHE_SHARE);
    }

    /** 0 if there is no limit. */
    long maxResultBytes() {
        return JavaUtils.byteStringAs(conf.get("spark.driver.maxResultSize", "1g"), ByteUnit.BYTE);
    }

    /** A size without a unit is in bytes on a standalone cluster, and in mebibytes elsewhere. */
    long executorBytes() {
        String size = conf.get("spark.executor.memory", System.getenv().getOrDefault("SPARK_EXECUTOR_MEMORY", "1g"));
        return isStandalone() ? JavaUtils.byteStringAsBytes(size) : JavaUtils.byteStringAsMb(size) << 20;
    }

    /** The tasks that share one heap. Spark's default parallelism is the cores of the executors so far, unless it is set. */
    int executorSlots(int defaultParallelism, int executors) {
        boolean counted = executors > 0
                && master.startsWith("spark://")
                && !conf.contains("spark.executor.cores")
                && !conf.contains("spark.default.parallelism");
        return slots(counted ? Math.ceil((double) defaultParallelism / executors) : executorCores());
    }

    /**
     * Whether the number of cores is known only once the executors have registered. A standalone cluster gives a job
     * all that are free.
     */
    boolean leavesCoresOpen() {
        return master.startsWith("spark://")
                && !isDynamic()
                && !conf.contains("spark.cores.max")
                && !conf.contains("spark.default.parallelism");
    }

    /** The tasks that can run at once when the job has all the executors that it can get, and not only those so far. */
    int slots(int defaultParallelism, boolean local) {
        if (local) {
            return slots(defaultParallelism);
        }
        Matcher cluster = LOCAL_CLUSTER.matcher(master);
        double asked = cluster.matches()
                ? Double.parseDouble(cluster.group(1)) * Integer.parseInt(cluster.group(2))
                : isStandalone() ? 0 : number("spark.executor.instances", 2) * executorCores();
        if (isDynamic()) {
            double most = number("spark.dynamicAllocation.maxExecutors", Integer.MAX_VALUE);
            asked = Math.max(asked, most < Integer.MAX_VALUE ? most * executorCores() : UNLIMITED_CORES);
        }
        return slots(Math.max(defaultParallelism, isStandalone() ? number("spark.cores.max", asked) : asked));
    }

    private boolean isDynamic() {
        return Boolean.parseBoolean(
                conf.get("spark.dynamicAllocation.enabled", "").strip());
    }

    private double executorCores() {
        Matcher local = LOCAL.matcher(master);
        if (local.matches()) {
            String threads = local.group(1) == null ? "1" : local.group(1);
            return threads.equals("*") ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(threads);
        }
        // The default is 1 on YARN and Kubernetes, and all of a worker's cores on a standalone cluster, which are
        // assumed to be 4.
        Matcher cluster = LOCAL_CLUSTER.matcher(master);
        return number(
                "spark.executor.cores",
                cluster.matches() ? Integer.parseInt(cluster.group(2)) : isStandalone() ? 4 : 1);
    }

    private int slots(double cores) {
        // The addend keeps 3 / 0.1 from falling just short of 30.
        return (int) Math.max(1, Math.min(MAX_SLOTS, cores / number("spark.task.cpus", 1) + 1e-9));
    }

    private boolean isStandalone() {
        return master.startsWith("spark://") || master.startsWith("local-cluster");
    }

    private double number(String key, double unset) {
        return conf.contains(key) ? Double.parseDouble(conf.get(key)) : unset;
    }
}
