package io.posteriorblocks.internal.spark;

import io.posteriorblocks.internal.matrix.Blas;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.storage.StorageLevel;

/**
 * A run whose stages compute in the calling thread. It needs no SparkContext, so a task can use it to solve a small
 * posterior.
 */
@SuppressWarnings("serial")
public final class ThreadRun extends SparkRun {
    private static final HeapSizes HEAP = HeapSizes.ofThisProcess();

    private final Set<String> blasNames = new ConcurrentSkipListSet<>();

    public ThreadRun(Configuration hadoop) {
        this(hadoop, WorkSizes.of(1, 1, HEAP));
    }

    public ThreadRun(Configuration hadoop, WorkSizes sizes) {
        super(hadoop, HEAP, () -> sizes);
    }

    @Override
    public SparkRun another() {
        return new ThreadRun(hadoopConfiguration(), sizes());
    }

    @Override
    public Shared<Blas> blas() {
        return () -> {
            blasNames.add(Blas.best().name());
            return Blas.best();
        };
    }

    @Override
    public List<String> blasUsed() {
        return List.copyOf(blasNames);
    }

    @Override
    public <T extends Serializable> Partitions<T> parallelize(List<T> elements, List<String> hosts) {
        return InThread.of(elements);
    }

    @Override
    public <T> Shared<T> share(T value) {
        return () -> value;
    }

    @Override
    public <T> Partitions<T> cache(Partitions<T> partitions, StorageLevel level) {
        partitions.persist(level);
        return partitions;
    }

    @Override
    <T> T supervise(Stage stage, Supplier<T> work) {
        return work.get();
    }

    @Override
    void nextJobCovers(double from, double to) {
        // A small posterior is solved before any progress would show.
    }

    @Override
    long maxResultBytes() {
        return 0;
    }

    @Override
    public void close() {
        // The garbage collector frees all that was cached.
    }
}
