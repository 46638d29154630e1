package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.internal.spark.WorkSizes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Divides posteriors among tasks, so that the tasks have about equal work and each can hold its share. */
final class Dealing {
    /**
     * With fewer tasks, cores would idle while the first tasks of a JVM wait for its JIT compiler. More tasks would
     * write more files, since each writes its own.
     */
    static final int TASKS_PER_CORE = 3;

    /** The fixed cost of a posterior in time and memory, expressed as bytes of draws. */
    private static final long BYTES_OF_A_POSTERIOR = 64 << 10;

    private Dealing() {}

    /** Cuts the posteriors, in the order given, into consecutive groups, one for each task. No group is empty. */
    static List<int[]> runs(int[] posteriors, KeyedDraws draws, WorkSizes sizes) {
        long[] weights = IntStream.of(posteriors)
                .mapToLong(posterior -> draws.bytes(posterior) + BYTES_OF_A_POSTERIOR)
                .toArray();
        double total = (double) LongStream.of(weights).sum();
        double tasks = sizes.cores() * Math.max(TASKS_PER_CORE, Math.ceil(total / sizes.taskBytes() / sizes.cores()));
        Map<Integer, IntStream.Builder> runs = new TreeMap<>();
        long before = 0;
        for (int k = 0; k < posteriors.length; before += weights[k++]) {
            runs.computeIfAbsent((int) ((before + weights[k] / 2.0) / total * tasks), task -> IntStream.builder())
                    .add(posteriors[k]);
        }
        return runs.values().stream().map(run -> run.build().toArray()).toList();
    }
}
