package io.posteriorblocks.internal.spark;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.storage.StorageLevel;

/**
 * One run's use of Spark: where its stages compute, and what they cache and share. Closing it releases all of that.
 * The stages are the same code on a cluster and in one thread.
 */
@SuppressWarnings("serial")
public abstract sealed class SparkRun implements AutoCloseable permits ClusterRun, ThreadRun {
    /** A local property of Spark. Where a thread has set it, that thread solves small posteriors by itself. */
    public static final String SMALL_WORK_IN_THREAD = "posteriorblocks.smallWorkInThread";

    /** One job brings at most this much to the driver, which holds it twice while it is deserialised. */
    private static final long MAX_COLLECT_BYTES = 256L << 20;

    private final Configuration hadoopConfiguration;
    private final HeapSizes memory;
    private final Supplier<WorkSizes> sizes;
    private final Map<String, Double> seconds = new LinkedHashMap<>();

    /** A value that every task can get. */
    public interface Shared<T> extends Supplier<T>, Serializable {
        /** Frees the executors' copies before the run ends. */
        default void unpersist() {}
    }

    SparkRun(Configuration hadoopConfiguration, HeapSizes memory, Supplier<WorkSizes> sizes) {
        this.hadoopConfiguration = hadoopConfiguration;
        this.memory = memory;
        this.sizes = sizes;
    }

    /** The refusal that Spark has wrapped in a failure, if a task met one. */
    public static Optional<InvalidInputException> refusalIn(Throwable failure) {
        return ExceptionUtils.getThrowableList(failure).stream()
                .filter(InvalidInputException.class::isInstance)
                .map(InvalidInputException.class::cast)
                .findFirst();
    }

    /** The Hadoop configuration of the SparkSession if the run has one, and otherwise that of the SparkContext. */
    public Configuration hadoopConfiguration() {
        return hadoopConfiguration;
    }

    public HeapSizes memory() {
        return memory;
    }

    /** How to cut up a stage that starts now. */
    public WorkSizes sizes() {
        return sizes.get();
    }

    /** Whether all tasks can read a cache of this size in the one heap that they share. */
    public boolean sharesHeapWith(long bytes) {
        return sizes().oneProcess() && bytes < 0.9 * memory.cacheShare() * (memory.driver() - HeapSizes.RESERVE);
    }

    /** Runs a stage under its name, and times it. */
    public <T> T stage(Stage stage, Supplier<T> work) {
        long start = System.nanoTime();
        T result = supervise(stage, work);
        seconds.merge(stage.key, (System.nanoTime() - start) / 1e9, Double::sum);
        return result;
    }

    /** Runs a stage that has no result. */
    public void perform(Stage stage, Runnable work) {
        stage(stage, () -> {
            work.run();
            return true;
        });
    }

    /**
     * Runs the shuffle that some partitions come from as a stage of its own. A job whose one task reads none of those
     * partitions is enough to make Spark run the shuffle's map side.
     */
    public void runShuffle(Stage stage, Partitions<?> shuffled) {
        stage(stage, shuffled.gather(1, task -> new int[0])::count);
    }

    /** The wall-clock seconds of the stages so far, in the order that they first ran. */
    public Map<String, Double> seconds() {
        return new LinkedHashMap<>(seconds);
    }

    /** A run on the same cores, with caches and timings of its own. */
    public abstract SparkRun another();

    /** Gives a task its BLAS, and tells the run which one that was. */
    public abstract Shared<Blas> blas();

    /** The BLAS implementations that tasks and the driver have used. */
    public abstract List<String> blasUsed();

    /**
     * One element in each partition. The elements may be records. A partition prefers its host, unless that is empty or
     * missing.
     */
    public abstract <T extends Serializable> Partitions<T> parallelize(List<T> elements, List<String> hosts);

    /** Broadcasts a value. It must not be a record, which Kryo cannot serialise. */
    public abstract <T> Shared<T> share(T value);

    public abstract <T> Partitions<T> cache(Partitions<T> partitions, StorageLevel level);

    abstract <T> T supervise(Stage stage, Supplier<T> work);

    /** Tells the progress report that the next Spark job takes the present stage from one fraction done to another. */
    abstract void nextJobCovers(double from, double to);

    /** 0 if there is no limit. */
    abstract long maxResultBytes();

    @Override
    public abstract void close();

    /** The numbers 0 to count−1, one a partition. */
    public Partitions<Integer> tasks(int count) {
        return parallelize(Indexes.list(count, task -> task), List.of());
    }

    /**
     * Gives all elements to the consumer in order. It runs several jobs, each below {@code spark.driver.maxResultSize}. Where
     * tasks share the driver's heap the elements are not copied, so the consumer must not change any that are cached.
     */
    public <T> void collect(Partitions<T> rdd, long partitionBytes, Consumer<T> consumer) {
        collectInBatches(rdd, collectedAtOnce(partitionBytes), consumer);
    }

    /** Turns each partition into one value of about this size, and collects the values. They may be records. */
    public <T, U extends Serializable> void collectEach(
            Partitions<T> rdd, long bytes, Function2<Integer, Iterator<T>, U> work, Consumer<U> consumer) {
        Partitions<U> values = Tasks.map(rdd, work);
        if (sizes().oneProcess()) {
            collect(values, bytes, consumer);
        } else {
            collect(values.map(SerializedValue::new), bytes, value -> consumer.accept(value.open()));
        }
    }

    /** How many results of this size one job may bring to the driver. */
    int collectedAtOnce(long partitionBytes) {
        long limit = maxResultBytes();
        long bytes =
                Math.min(Math.min(MAX_COLLECT_BYTES, memory.driver() / 16), limit > 0 ? limit / 2 : Long.MAX_VALUE);
        return (int) Math.max(1, bytes / Math.max(1, partitionBytes));
    }

    <T> void collectInBatches(Partitions<T> rdd, int batch, Consumer<T> consumer) {
        int count = rdd.getNumPartitions();
        try (LocalCollector<T> collector = new LocalCollector<>()) {
            Partitions<T> offered = sizes().oneProcess() ? rdd.mapPartitionsWithIndex(collector::offer) : rdd;
            for (int from = 0; from < count; from += batch) {
                int to = Math.min(count, from + batch);
                nextJobCovers((double) from / count, (double) to / count);
                List<List<T>> returned =
                        offered.collectPartitions(IntStream.range(from, to).toArray());
                for (int partition = from; partition < to; partition++) {
                    collector.take(partition, returned.get(partition - from)).forEach(consumer);
                }
            }
        }
    }
}
