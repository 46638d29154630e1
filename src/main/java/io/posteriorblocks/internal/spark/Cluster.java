package io.posteriorblocks.internal.spark;

import io.posteriorblocks.ProgressListener;
import io.posteriorblocks.internal.matrix.Blas;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.CollectionAccumulator;

/** One run's use of the caller's Spark. Closing it releases all that the run cached and broadcast. */
public final class Cluster implements AutoCloseable {
    private static final long MAX_COLLECT_BYTES = 256L << 20;

    private final JavaSparkContext context;
    private final Memory memory;
    private final Sizes sizes;
    private final Stages stages;
    private final CollectionAccumulator<String> blasNames;
    private final Deque<Runnable> releases = new ArrayDeque<>();

    /** Gives a task its BLAS, and tells the driver which one that was. */
    public record BlasSource(CollectionAccumulator<String> names) implements Serializable {
        public Blas get() {
            Blas blas = Blas.best();
            names.add(blas.name());
            return blas;
        }
    }

    public Cluster(JavaSparkContext context, Sizes sizes, ProgressListener progress) {
        this.context = context;
        this.memory = Memory.of(context);
        this.sizes = sizes;
        this.stages = new Stages(context, progress);
        this.blasNames = context.sc().collectionAccumulator();
    }

    public static Cluster of(SparkContext spark, ProgressListener progress) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark);
        Memory memory = Memory.of(context);
        // Executors that were asked for may not have registered yet.
        SparkConf conf = context.getConf();
        int asked = Math.max(
                conf.getInt("spark.cores.max", 0), conf.getInt("spark.executor.instances", 0) * memory.executorCores());
        int cores = Math.max(context.defaultParallelism(), memory.local() ? 0 : asked);
        return new Cluster(context, Sizes.of(cores, memory), progress);
    }

    public JavaSparkContext context() {
        return context;
    }

    public Memory memory() {
        return memory;
    }

    public Sizes sizes() {
        return sizes;
    }

    public Stages stages() {
        return stages;
    }

    public BlasSource blas() {
        return new BlasSource(blasNames);
    }

    /** The BLAS implementations that tasks and the driver have used. */
    public List<String> blasUsed() {
        return blasNames.value().stream().distinct().sorted().toList();
    }

    /** The numbers 0 to count−1, one a partition. */
    public JavaRDD<Integer> tasks(int count) {
        return context.parallelize(IntStream.range(0, count).boxed().toList(), count);
    }

    public <T> JavaRDD<T> cache(JavaRDD<T> rdd, StorageLevel level) {
        releases.push(() -> rdd.unpersist(false));
        return rdd.persist(level);
    }

    public <T> Broadcast<T> broadcast(T value) {
        Broadcast<T> broadcast = context.broadcast(value);
        releases.push(() -> broadcast.destroy(false));
        return broadcast;
    }

    /** Passes all elements on in order, in as many jobs as keep each below {@code spark.driver.maxResultSize}. */
    public <T> void collect(JavaRDD<T> rdd, long partitionBytes, Consumer<T> consumer) {
        long limit = context.getConf().getSizeAsMb("spark.driver.maxResultSize", "1g") << 20;
        long bytes =
                Math.min(Math.min(MAX_COLLECT_BYTES, memory.driver() / 16), limit > 0 ? limit / 2 : Long.MAX_VALUE);
        int count = rdd.getNumPartitions();
        int batch = (int) Math.max(1, Math.min(count, bytes / Math.max(1, partitionBytes)));
        for (int from = 0; from < count; from += batch) {
            int to = Math.min(count, from + batch);
            stages.nextJobCovers((double) from / count, (double) to / count);
            for (List<T> partition :
                    rdd.collectPartitions(IntStream.range(from, to).toArray())) {
                partition.forEach(consumer);
            }
        }
    }

    @Override
    public void close() {
        while (!releases.isEmpty() && !context.sc().isStopped()) {
            releases.pop().run();
        }
    }
}
