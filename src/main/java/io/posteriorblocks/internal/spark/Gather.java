package io.posteriorblocks.internal.spark;

import io.posteriorblocks.internal.matrix.Tiling;
import java.io.Serializable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.Partition;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.CoalescedRDD;
import org.apache.spark.rdd.PartitionCoalescer;
import org.apache.spark.rdd.PartitionGroup;
import org.apache.spark.rdd.RDD;
import scala.Option;

/**
 * Lets each task stream a list of another RDD's partitions, where lists may overlap and repeat.
 *
 * <p>This is how a tile of a product meets its operands. It is a narrow dependency, as in {@code cartesian}: a cached
 * partition is fetched from wherever it lies only when the task gets to it, and a lost one is computed again. A shuffle
 * would write each operand once for every task that needs it.
 */
public final class Gather implements PartitionCoalescer, Serializable {
    private static final long serialVersionUID = 1L;

    private final int[][] lists;

    private Gather(int[][] lists) {
        this.lists = lists;
    }

    /** An RDD whose partition t is the concatenation of the parent's partitions {@code lists.apply(t)}. */
    public static <T> JavaRDD<T> of(JavaRDD<T> parent, int tasks, IntFunction<int[]> lists) {
        PartitionCoalescer gather =
                new Gather(IntStream.range(0, tasks).mapToObj(lists).toArray(int[][]::new));
        // On Scala 2.12, RDD.coalesce demands scala.Serializable, a class that Scala 2.13 does not have.
        return parent.wrapRDD(new CoalescedRDD<>(parent.rdd(), tasks, Option.apply(gather), parent.classTag()));
    }

    /** The parent's partitions in order, in at most this many runs of about equal length. */
    public static <T> JavaRDD<T> runs(JavaRDD<T> parent, int tasks) {
        Tiling runs = Tiling.even(parent.getNumPartitions(), tasks);
        return of(
                parent,
                runs.stripes(),
                run -> IntStream.range(runs.start(run), runs.end(run)).toArray());
    }

    @Override
    public PartitionGroup[] coalesce(int maxPartitions, RDD<?> parent) {
        Partition[] partitions = parent.partitions();
        PartitionGroup[] groups = new PartitionGroup[lists.length];
        for (int task = 0; task < lists.length; task++) {
            groups[task] = new PartitionGroup(Option.empty());
            for (int index : lists[task]) {
                append(groups[task].partitions(), partitions[index]);
            }
        }
        return groups;
    }

    /** The return type of a buffer's += differs between Scala 2.12 and 2.13, and one jar serves both. */
    private static void append(Object buffer, Partition partition) {
        try {
            buffer.getClass().getMethod("$plus$eq", Object.class).invoke(buffer, partition);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This version of Scala is not supported", e);
        }
    }
}
