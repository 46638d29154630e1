package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.Cost;
import io.posteriorblocks.internal.blocks.BlockLimits;
import java.io.Serializable;
import java.util.stream.IntStream;

/** All that a search task needs, in a form that can be broadcast. */
final class SearchProblem implements Serializable {
    private static final long serialVersionUID = 1L;

    final double[][] correlation;
    final double[][] precision;
    final int[] unitOf;
    final int[][] units;
    final int min;
    final int max;
    final Cost cost;

    SearchProblem(DenseInverse dense, BlockLimits limits, Cost cost) {
        this.cost = cost;
        this.correlation = dense.correlation();
        this.precision = dense.precision();
        this.unitOf = limits.units().labels();
        this.units = IntStream.range(0, limits.units().count())
                .mapToObj(limits.units()::members)
                .toArray(int[][]::new);
        this.min = limits.min();
        this.max = limits.max();
    }

    /** The squared partial correlation. */
    double coupling(int i, int j) {
        return precision[i][j] * precision[i][j] / (precision[i][i] * precision[j][j]);
    }

    int size() {
        return unitOf.length;
    }
}
