package io.posteriorblocks.internal.spark;

import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import scala.Tuple2;

/** Work in which each task is known by the index of its partition. */
public final class Tasks {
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
}
