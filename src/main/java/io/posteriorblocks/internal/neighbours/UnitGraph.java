package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.matrix.DisjointSets;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the search works on: the units that must stay together, and what it costs to part two of them. With f the factor of a
 * block, the weighted sum of τ is the sum over blocks of f · (its units' weights + the weights of its cut edges).
 *
 * @param starts unit u's edges are from {@code starts[u]} up to {@code starts[u + 1]}
 * @param totals each unit's sum of edge weights
 */
record UnitGraph(int[] sizes, float[] unitWeights, int[] starts, int[] targets, float[] weights, double[] totals) {
    static UnitGraph of(CutCosts costs, Blocking units, float[] itemWeights) {
        float[] linkWeights = costs.linkWeights(itemWeights);
        int count = units.count();
        int[] unitOf = units.labels();
        int[] ends = costs.ends();
        int[] edges = Indexes.which(
                ends.length, end -> linkWeights[end / 2] > 0 && unitOf[ends[end]] != unitOf[ends[end ^ 1]]);
        int[] degrees = new int[count];
        for (int end : edges) {
            degrees[unitOf[ends[end]]]++;
        }
        UnitGraph made = new UnitGraph(
                units.sizes().toArray(),
                new float[count],
                Indexes.starts(IntStream.of(degrees)),
                new int[edges.length],
                new float[edges.length],
                new double[count]);
        for (int item = 0; item < unitOf.length; item++) {
            made.unitWeights[unitOf[item]] += itemWeights[item];
        }
        for (int end : edges) {
            int unit = unitOf[ends[end]];
            int at = made.starts[unit + 1] - degrees[unit]--;
            made.targets[at] = unitOf[ends[end ^ 1]];
            made.weights[at] = linkWeights[end / 2];
            made.totals[unit] += made.weights[at];
        }
        return made;
    }

    /** With equal weights for the items. */
    static UnitGraph of(CutCosts costs, Blocking units) {
        float[] weights = new float[units.items()];
        Arrays.fill(weights, 1);
        return of(costs, units, weights);
    }

    int count() {
        return sizes.length;
    }

    /** The units that edges connect, directly or not, share a block. */
    Blocking components() {
        DisjointSets sets = new DisjointSets(count());
        for (int unit = 0; unit < count(); unit++) {
            for (int edge = starts[unit]; edge < starts[unit + 1]; edge++) {
                sets.join(unit, targets[edge]);
            }
        }
        return Blocking.of(Indexes.integer(count(), sets::find));
    }

    int sizeOf(int[] units) {
        int size = 0;
        for (int unit : units) {
            size += sizes[unit];
        }
        return size;
    }
}
