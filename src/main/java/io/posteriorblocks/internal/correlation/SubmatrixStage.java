package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.spark.Gather;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.spark.SparkRun;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** Deals {@link SubmatrixProblem}s out to tasks. Each task streams the whole source once, and holds only its problems' sums. */
@SuppressWarnings("serial")
final class SubmatrixStage {
    /** What a problem costs besides its sums, in entries of a matrix. */
    private static final int OVERHEAD = 60;

    /** Adds all of a source's elements to the sums. */
    interface Summing<S> extends BiConsumer<Iterator<S>, Submatrices<?>>, Serializable {}

    private record Problems<T extends Serializable>(List<? extends SubmatrixProblem<T>> list) implements Serializable {}

    private SubmatrixStage() {}

    /** The list must be serialisable. Every task receives all of it, and solves one stretch. */
    static <S, T extends Serializable> List<T> solve(
            SparkRun spark, JavaRDD<S> source, Summing<S> summing, List<? extends SubmatrixProblem<T>> problems) {
        List<T> answers = new ArrayList<>();
        if (problems.isEmpty()) {
            return answers;
        }
        long[] loads = problems.stream()
                .mapToLong(problem -> OVERHEAD + (long) Submatrices.entries(problem.size()))
                .toArray();
        Arrays.parallelPrefix(loads, Long::sum);
        long total = loads[loads.length - 1];
        int cores = spark.sizes().cores();
        long share = total / (cores * (1 + total / ((long) cores * spark.sizes().batchValues() / 2))) + 1;
        int[] starts = IntStream.rangeClosed(0, loads.length)
                .filter(k -> k == 0 || k == loads.length || loads[k] / share > loads[k - 1] / share)
                .toArray();

        Broadcast<SerializedValue<Problems<T>>> all = spark.broadcast(new SerializedValue<>(new Problems<>(problems)));
        int partitions = source.getNumPartitions();
        spark.collectEach(
                Gather.of(
                        source,
                        starts.length - 1,
                        task -> IntStream.range(0, partitions).toArray()),
                Double.BYTES * share / 4,
                (task, elements) -> {
                    Submatrices<T> sums = new Submatrices<>(
                            List.copyOf(all.value().open().list().subList(starts[task], starts[task + 1])));
                    summing.accept(elements, sums);
                    return new ArrayList<>(sums.solve());
                },
                answers::addAll);
        all.unpersist(false);
        return answers;
    }
}
