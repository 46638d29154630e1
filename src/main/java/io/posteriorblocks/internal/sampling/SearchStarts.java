package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.Cost;
import io.posteriorblocks.Linkage;
import io.posteriorblocks.internal.blocks.BlockLimits;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.blocks.Rearrangement;
import io.posteriorblocks.internal.blocks.Splitter;
import io.posteriorblocks.internal.matrix.Entries;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.tree.NearestNeighbourChain;
import io.posteriorblocks.internal.values.Indexes;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The blockings from which the search begins. All meet the limits. */
final class SearchStarts {
    /** Under the local cost, each cut that is tried has this many times the blocks of the next. */
    private static final double FINER = 1.3;

    private SearchStarts() {}

    /** Consecutive blocks, and three trees: the run's own, that of 1−|r|, and that of partial correlations. */
    static List<Blocking> of(DenseInverse dense, BlockLimits limits, Dendrogram own, Cost cost) {
        int p = own.leaves();
        double[][] r = dense.correlation();
        double[][] q = dense.precision();
        double[] scales = Indexes.numeric(p, i -> 1 / Math.sqrt(q[i][i]));
        Entries correlation = (i, j) -> r[i][j];
        Entries partial = (i, j) -> q[i][j] * (scales[i] * scales[j]);
        Set<Blocking> starts = new LinkedHashSet<>();
        int fewest = limits.fewestBlocks();
        for (int n = fewest; n <= Math.min(limits.mostBlocks(), fewest + 2); n++) {
            starts.add(Rearrangement.meetInOrder(Blocking.even(p, n), limits));
        }
        starts.add(Rearrangement.meetInOrder(Blocking.sequential(p, fewest), limits));
        // The blocks that the same limits give without the search.
        starts.add(Rearrangement.meet(
                Blocking.of(own.cut(Math.max(2, (int) Math.sqrt(p)))), limits, Splitter.down(own), () -> correlation));
        addVariants(starts, own, limits, correlation, cost);
        addVariants(starts, treeOf(p, correlation), limits, correlation, cost);
        addVariants(starts, treeOf(p, partial), limits, partial, cost);
        return List.copyOf(starts);
    }

    /** Cuts of a tree. Under the whole cost, it is split down to the limit, packed, and forced into ever fewer blocks. */
    private static void addVariants(
            Set<Blocking> starts, Dendrogram tree, BlockLimits limits, Entries closeness, Cost cost) {
        if (cost == Cost.LOCAL) {
            for (double n = tree.leaves(); n >= 1; n /= FINER) {
                starts.add(Rearrangement.meet(
                        Blocking.of(tree.cut((int) n)), limits, Splitter.down(tree), () -> closeness));
                if (n < limits.fewestBlocks()) {
                    return;
                }
            }
            return;
        }
        Blocking split =
                Rearrangement.meet(Blocking.even(tree.leaves(), 1), limits, Splitter.down(tree), () -> closeness);
        Blocking packed = Rearrangement.pack(split, limits, closeness);
        starts.add(split);
        starts.add(packed);
        for (int extra = 2; extra >= 0; extra--) {
            starts.add(Rearrangement.squeeze(
                    tree.leaves() <= LocalSearch.SMALL ? split : packed,
                    limits,
                    closeness,
                    limits.fewestBlocks() + extra));
        }
    }

    static Dendrogram treeOf(int p, Entries closeness) {
        return NearestNeighbourChain.link(
                SymmetricMatrix.of(p, (i, j) -> Math.max(0, 1 - Math.abs(closeness.at(i, j)))), Linkage.AVERAGE);
    }
}
