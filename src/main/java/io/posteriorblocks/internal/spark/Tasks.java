package io.posteriorblocks.internal.spark;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import scala.Tuple2;

/** Work in which each task is known by the index of its partition. */
public final class Tasks {
    private static final int BITS = 21;

    /** Sends each address to its task. */
    private static final class ByTask extends Partitioner {
        private static final long serialVersionUID = 1L;
        private final int tasks;

        ByTask(int tasks) {
            this.tasks = tasks;
        }

        @Override
        public int numPartitions() {
            return tasks;
        }

        @Override
        public int getPartition(Object address) {
            return taskOf((Long) address);
        }
    }

    private Tasks() {}

    /** Each task turns its index and its whole partition into one value. */
    public static <T, U> JavaRDD<U> map(JavaRDD<T> rdd, Function2<Integer, Iterator<T>, U> work) {
        return rdd.mapPartitionsWithIndex(
                (task, elements) -> List.of(work.call(task, elements)).iterator(), false);
    }

    /** Shuffles each value to the partition that its key names. The values from one task keep their order. */
    public static <T> JavaRDD<T> send(JavaRDD<Tuple2<Integer, T>> keyed, int partitions) {
        return JavaPairRDD.fromJavaRDD(keyed)
                .partitionBy(new HashPartitioner(partitions))
                .values();
    }

    /** Shuffles each value to the task of its {@link #address}, which gets its values in the order of their addresses. */
    public static <T> JavaRDD<T> sendInOrder(JavaRDD<Tuple2<Long, T>> addressed, int tasks) {
        return JavaPairRDD.fromJavaRDD(addressed)
                .repartitionAndSortWithinPartitions(new ByTask(tasks))
                .values();
    }

    /** A task, and a place in its order. Each part is below 2,097,152. */
    public static long address(int task, int major, int minor) {
        Objects.checkIndex(task | major | minor, 1 << BITS);
        return ((long) task << (2 * BITS)) + ((long) major << BITS) + minor;
    }

    private static int taskOf(long address) {
        return (int) (address >> (2 * BITS));
    }
}
