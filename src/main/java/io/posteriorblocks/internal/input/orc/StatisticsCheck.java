package io.posteriorblocks.internal.input.orc;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ListColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.StructColumnVector;
import org.apache.orc.ColumnStatistics;
import org.apache.orc.DoubleColumnStatistics;
import org.apache.orc.IntegerColumnStatistics;
import org.apache.orc.TypeDescription;

/**
 * Compares the numbers of an ORC stripe with the count, range and sum that its writer stored, since ORC has no
 * checksums. The check misses damage to names or text, changes that cancel, and a change within the sum's rounding. A
 * column whose stored sum is not finite, as when the column has a NaN, is not checked. The sum alone is not checked if
 * none was stored, or if a value repeats {@link #REPEATING_BATCH} times in a row.
 */
final class StatisticsCheck {
    private static final int COUNT = 0;
    private static final int LEAST = 1;
    private static final int MOST = 2;
    private static final int SUM = 3;
    private static final int FIGURES = 4;

    /**
     * Hive's writer adds a batch of equal values to the sum only once. A run of this many equal values may be such a
     * batch.
     */
    private static final int REPEATING_BATCH = 64;

    private final double[] stored;
    private final Map<Integer, Seen> seen = new TreeMap<>();

    private static final class Seen {
        private long count;
        private double least = Double.POSITIVE_INFINITY;
        private double most = Double.NEGATIVE_INFINITY;
        private double sum;
        private double sizes;
        private double last = Double.NaN;
        private int run;
        private boolean repeats;

        void add(double value) {
            count++;
            least = value < least ? value : least;
            most = value > most ? value : most;
            sum += value;
            sizes += Math.abs(value);
            run = value == last ? run + 1 : 1;
            repeats |= run >= REPEATING_BATCH;
            last = value;
        }
    }

    /** {@code stored} is from {@link #figuresOf}, or empty if the file has no statistics. */
    StatisticsCheck(double[] stored) {
        this.stored = stored;
    }

    /** The figures of all columns in one array. Those that a writer left out, which the library gives as 0, are NaN. */
    static double[] figuresOf(ColumnStatistics[] columns) {
        return Stream.of(columns)
                .flatMapToDouble(column -> {
                    double[] own = {Double.NaN, 0, 0, 0};
                    if (column instanceof DoubleColumnStatistics real && Double.isFinite(real.getSum())) {
                        own = new double[] {
                            (double) column.getNumberOfValues(), real.getMinimum(), real.getMaximum(), real.getSum()
                        };
                    } else if (column instanceof IntegerColumnStatistics whole && whole.isSumDefined()) {
                        own = new double[] {
                            (double) column.getNumberOfValues(),
                            (double) whole.getMinimum(),
                            (double) whole.getMaximum(),
                            (double) whole.getSum()
                        };
                    }
                    boolean ranged = own[LEAST] <= own[MOST] && (own[LEAST] != 0 || own[MOST] != 0);
                    return DoubleStream.of(
                            own[COUNT],
                            ranged ? own[LEAST] : Double.NaN,
                            ranged ? own[MOST] : Double.NaN,
                            own[SUM] == 0 ? Double.NaN : own[SUM]);
                })
                .toArray();
    }

    /** Takes in the first rows of a vector, and of the vectors within it. */
    void add(TypeDescription type, ColumnVector vector, int rows) {
        if (vector instanceof ListColumnVector list) {
            add(type.getChildren().get(0), list.child, list.childCount);
        } else if (vector instanceof StructColumnVector struct) {
            IntStream.range(0, struct.fields.length)
                    .forEach(f -> add(type.getChildren().get(f), struct.fields[f], rows));
        } else if (FIGURES * type.getId() < stored.length && !Double.isNaN(stored[FIGURES * type.getId() + COUNT])) {
            Seen own = seen.computeIfAbsent(type.getId(), id -> new Seen());
            for (int row = 0; row < rows; row++) {
                int index = OrcTable.index(vector, row);
                if (index >= 0 && vector instanceof DoubleColumnVector reals) {
                    own.add(reals.vector[index]);
                } else if (index >= 0 && vector instanceof LongColumnVector wholes) {
                    own.add((double) wholes.vector[index]);
                }
            }
        }
    }

    /** For the end of the stripe. */
    void finish() throws IOException {
        for (Map.Entry<Integer, Seen> column : seen.entrySet()) {
            int at = FIGURES * column.getKey();
            Seen own = column.getValue();
            boolean summed = !Double.isNaN(stored[at + SUM]) && !own.repeats;
            if ((double) own.count != stored[at + COUNT]
                    || own.least < stored[at + LEAST]
                    || own.most > stored[at + MOST]
                    || (summed && !(Math.abs(own.sum - stored[at + SUM]) <= own.count * Math.ulp(own.sizes)))) {
                throw new IOException("its values contradict its own statistics");
            }
        }
    }
}
