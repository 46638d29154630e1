package io.posteriorblocks.internal.spark;

import io.posteriorblocks.internal.matrix.Tiling;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * The operations of an RDD that the stages use, with their meanings in Spark. So one stage serves both an RDD and a small
 * posterior, which the calling thread computes in less time than Spark takes to schedule a job.
 */
@SuppressWarnings("serial")
public sealed interface Partitions<T> permits OnExecutors, InThread {
    int getNumPartitions();

    <U> Partitions<U> map(Function<T, U> work);

    <U> Partitions<U> flatMap(FlatMapFunction<T, U> work);

    <U> Partitions<U> mapPartitionsWithIndex(Function2<Integer, Iterator<T>, Iterator<U>> work);

    /** Partition t is the concatenation of the partitions {@code lists.apply(t)}. Lists may overlap and repeat. */
    Partitions<T> gather(int tasks, IntFunction<int[]> lists);

    /**
     * Each partition has one element: a list of two iterators, over that partition of this and of {@code other}. Both
     * must have the same implementation.
     */
    Partitions<List<Iterator<T>>> zip(Partitions<T> other);

    /** Sends each value to the partition that its key names. The values from one task keep their order. */
    <V> Partitions<V> send(int partitions, FlatMapFunction<T, Tuple2<Integer, V>> keyed);

    /** Sends each value to the task of its {@link Tasks#address}, which gets its values in the order of their addresses. */
    <V> Partitions<V> sendInOrder(int tasks, Function2<Integer, Iterator<T>, Iterator<Tuple2<Long, V>>> addressed);

    /** Computes every partition, and gives the number of elements. */
    long count();

    List<T> take(int count);

    List<List<T>> collectPartitions(int[] partitions);

    /** Callers should use {@link SparkRun#cache} instead, which also releases the cache when the run ends. */
    void persist(StorageLevel level);

    void unpersist(boolean blocking);

    /** Frees the files of the shuffles that these partitions come from. */
    void cleanShuffles();

    default List<T> collect() {
        return collectPartitions(IntStream.range(0, getNumPartitions()).toArray()).stream()
                .flatMap(List::stream)
                .toList();
    }

    default <U> Partitions<U> mapPartitions(FlatMapFunction<Iterator<T>, U> work) {
        return mapPartitionsWithIndex((partition, elements) -> work.call(elements));
    }

    /** Coalesces consecutive partitions, in their order, into at most this many of about equal length. */
    default Partitions<T> runs(int tasks) {
        Tiling runs = Tiling.even(getNumPartitions(), tasks);
        return gather(
                runs.stripes(),
                run -> IntStream.range(runs.start(run), runs.end(run)).toArray());
    }
}
