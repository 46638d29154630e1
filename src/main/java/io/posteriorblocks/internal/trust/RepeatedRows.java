package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.RowSample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * Measures how often a draw occurs again later in the run, as after resampling. A rejected proposal repeats a draw too,
 * but in the very next row, and the autocorrelation allows for that.
 */
final class RepeatedRows {
    /** Rows are compared in this many columns. In fewer columns, rounded values would agree by chance. */
    private static final int COLUMNS = 8;

    /** Whole rows must repeat at least this share as often as single columns do, or else rounding is the cause. */
    private static final double LIKE_A_COLUMN = 0.5;

    private RepeatedRows() {}

    /**
     * The chance that two draws are copies with other draws between them. Its inverse is Kish's ESS of the distinct
     * draws. It is NaN if fewer than two columns are continuous, since discrete draws repeat by themselves.
     */
    static double chance(BinnedDraws binned, int[] bins, double[] weights) {
        List<double[]> columns = IntStream.range(0, binned.columns())
                .mapToObj(c -> binned.firstDraws(c, bins, new double[bins.length]))
                .filter(draws -> DoubleStream.of(draws).allMatch(Double::isFinite))
                .filter(draws -> DoubleStream.of(draws).anyMatch(draw -> draw != Math.rint(draw) && draw != draws[0]))
                .limit(COLUMNS)
                .toList();
        if (columns.size() < 2) {
            return Double.NaN;
        }
        double ofRows = chance(columns, weights);
        double ofColumn = ofRows == 0
                ? 0
                : columns.stream()
                        .mapToDouble(column -> chance(List.of(column), weights))
                        .min()
                        .orElseThrow();
        return ofRows >= LIKE_A_COLUMN * ofColumn ? Math.min(ofRows, ofColumn) : 0;
    }

    private static double chance(List<double[]> columns, double[] weights) {
        int rows = weights.length;
        long[] keys =
                RowSample.keys(MathArrays.concatenate(columns.toArray(double[][]::new)), columns.size(), rows, rows);
        double total = StatUtils.sum(weights);
        Map<Long, Double> earlier = new HashMap<>();
        double chance = 0;
        for (int from = 0, to; from < rows; from = to) {
            double run = 0;
            for (to = from; to < rows && keys[to] == keys[from]; to++) {
                run += weights[to] / total;
            }
            double before = earlier.getOrDefault(keys[from], 0.0);
            chance += 2 * run * before;
            earlier.put(keys[from], before + run);
        }
        return chance;
    }
}
