package io.posteriorblocks.internal.input.longtable;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The parameters and the draws of a long table, which only a pass over it can tell.
 *
 * @param joined for names that are not unique within a draw, the label slots that complete them
 * @param names in order of first appearance
 * @param chains the ascending iterations of each chain
 */
@SuppressWarnings("serial")
record LongContents(Map<String, int[]> joined, List<String> names, Map<String, double[]> chains) {
    /** What one partition holds. */
    private record Seen(Set<String> names, Map<String, Set<Double>> iterations) implements Serializable {
        Seen() {
            this(new LinkedHashSet<>(), new HashMap<>());
        }
    }

    static LongContents of(SparkRun spark, Partitions<Batch> rows, LongColumns longColumns) {
        Map<String, int[]> joined = longColumns.others().isEmpty() ? Map.of() : joined(rows, longColumns);
        Seen all = new Seen();
        spark.collectEach(rows, 16 << 20, (task, batches) -> see(batches, longColumns, joined), seen -> {
            all.names.addAll(seen.names);
            seen.iterations.forEach((chain, some) ->
                    all.iterations.computeIfAbsent(chain, c -> new HashSet<>()).addAll(some));
        });
        Map<String, double[]> chains = new TreeMap<>();
        all.iterations.forEach((chain, some) ->
                chains.put(chain, some.stream().mapToDouble(i -> i).sorted().toArray()));
        return new LongContents(joined, List.copyOf(all.names), chains);
    }

    private static Seen see(Iterator<Batch> batches, LongColumns longColumns, Map<String, int[]> joined) {
        Seen seen = new Seen();
        batches.forEachRemaining(batch -> {
            for (int row = 0; row < batch.rows(); row++) {
                seen.names.add(longColumns.name(batch, row, joined));
                seen.iterations
                        .computeIfAbsent(longColumns.chain(batch, row), c -> new HashSet<>())
                        .add(longColumns.iteration(batch, row));
            }
        });
        return seen;
    }

    /**
     * Looks at the first draw: a name that occurs several times in that draw is completed by the columns that differ
     * between the name's rows.
     */
    private static Map<String, int[]> joined(Partitions<Batch> rows, LongColumns longColumns) {
        List<String> first = rows.flatMap(batch -> IntStream.range(0, Math.min(1, batch.rows()))
                        .mapToObj(row -> draw(longColumns, batch, row))
                        .iterator())
                .take(1);
        String wanted = first.isEmpty() ? "" : first.get(0);
        List<String[]> cells = rows.flatMap(batch -> IntStream.range(0, batch.rows())
                        .filter(row -> draw(longColumns, batch, row).equals(wanted))
                        .mapToObj(row -> longColumns.labels(batch, row))
                        .iterator())
                .collect();
        int[] varying = IntStream.rangeClosed(1, longColumns.others().size())
                .filter(slot -> varies(cells, slot))
                .toArray();
        Map<String, int[]> joined = new HashMap<>();
        cells.stream().collect(Collectors.groupingBy(cell -> cell[0])).forEach((name, same) -> {
            // A constant number is an index, as in b[1,2], and joins the name. Constant text describes the variable.
            int[] slots = IntStream.of(varying)
                    .filter(slot -> varies(same, slot) || same.get(0)[slot].matches("\\d+"))
                    .toArray();
            if (IntStream.of(slots).anyMatch(slot -> varies(same, slot))) {
                joined.put(name, slots);
            }
        });
        return joined;
    }

    private static boolean varies(List<String[]> cells, int slot) {
        return cells.stream().anyMatch(cell -> !cell[slot].equals(cells.get(0)[slot]));
    }

    private static String draw(LongColumns longColumns, Batch batch, int row) {
        return longColumns.chain(batch, row) + "/" + longColumns.iteration(batch, row);
    }
}
