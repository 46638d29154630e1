package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.matrix.DisjointSets;
import io.posteriorblocks.internal.values.Indexes;

/**
 * What the search works on: the units that must stay together, and what it costs to part two of them. With f the factor of a
 * block, the weighted sum of τ is the sum over blocks of f · (its units' weights + the weights of its cut edges).
 *
 * @param starts unit u's edges are from {@code starts[u]} up to {@code starts[u + 1]}
 * @param totals each unit's sum of edge weights
 */
record UnitGraph(int[] sizes, float[] unitWeights, int[] starts, int[] targets, float[] weights, double[] totals) {
    static UnitGraph of(CutCosts costs, Blocking units, float[] itemWeights) {
        NeighbourGraph graph = costs.graph();
        float[] linkWeights = costs.linkWeights(itemWeights);
        int count = units.count();
        UnitGraph made = new UnitGraph(
                units.sizes().toArray(),
                new float[count],
                new int[count + 1],
                new int[2 * linkWeights.length],
                new float[2 * linkWeights.length],
                new double[count]);
        for (int unit = 0, at = 0; unit < count; unit++) {
            for (int item : units.members(unit)) {
                made.unitWeights[unit] += itemWeights[item];
                for (int rank = 0; rank < graph.degree(item); rank++) {
                    int target = units.labels()[graph.neighbour(item, rank)];
                    if (target != unit && linkWeights[graph.link(item, rank)] > 0) {
                        made.targets[at] = target;
                        made.weights[at] = linkWeights[graph.link(item, rank)];
                        made.totals[unit] += made.weights[at++];
                    }
                }
            }
            made.starts[unit + 1] = at;
        }
        return made;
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
