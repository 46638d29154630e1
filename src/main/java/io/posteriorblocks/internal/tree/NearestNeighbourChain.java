package io.posteriorblocks.internal.tree;

import io.posteriorblocks.Linkage;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.tree.Dendrogram.Rival;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Builds the tree in O(p²) by following nearest neighbours until two clusters are nearest to each other. See Murtagh
 * (1983), "A survey of recent advances in hierarchical clustering algorithms", The Computer Journal 26(4).
 *
 * <p>A cluster is identified by its lowest index. Pairs are ordered by distance, then by their lower and their higher
 * index. A merge never creates a pair that comes before both of the pairs that it replaces, so the tree is the same as
 * that from always merging the first pair.
 */
public final class NearestNeighbourChain {
    /** The most extra memory that {@link #link} takes, as a share of the distance matrix's memory. */
    public static final double EXTRA_MEMORY = ClusterRows.SHARE;

    private final ClusterRows rows;
    private final Ties ties;
    private final int[] nodes;
    /** Each cluster's second choice when it last looked for its nearest. */
    private final Rival[] rivals;

    private final List<ChainMerge> merges = new ArrayList<>();

    /** A merge of two clusters, whose nodes are numbered in the order that the chain made them. */
    private record ChainMerge(
            int number, int low, int high, int lowNode, int highNode, double height, List<Rival> rivals) {}

    private NearestNeighbourChain(SymmetricMatrix distances, Linkage linkage) {
        this.rows = new ClusterRows(distances, linkage);
        this.ties = Ties.of(distances.precision());
        this.nodes = IntStream.range(0, distances.size()).toArray();
        this.rivals = new Rival[distances.size()];
    }

    /** Clusters two or more items.  */
    public static Dendrogram link(SymmetricMatrix distances, Linkage linkage) {
        NearestNeighbourChain chain = new NearestNeighbourChain(distances, linkage);
        chain.mergeAll();
        return inOrder(chain.merges, chain.ties);
    }

    private void mergeAll() {
        int[] chain = new int[nodes.length];
        BitSet onChain = new BitSet();
        int length = 0;
        while (rows.count() > 1) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("Building the tree was interrupted");
            }
            int next = length == 0 ? rows.active()[0] : nearest(chain[length - 1]);
            // Near ties are not transitive, so the chain can loop back to any of its clusters. That also ends it.
            if (onChain.get(next)) {
                int top = chain[--length];
                int below = chain[--length];
                onChain.clear(top);
                onChain.clear(below);
                merge(Math.min(top, below), Math.max(top, below));
            } else {
                chain[length++] = next;
                onChain.set(next);
            }
        }
    }

    private int nearest(int cluster) {
        int[] active = rows.active();
        double[] row = rows.of(cluster);
        row[cluster] = Double.POSITIVE_INFINITY;
        int best = cluster;
        int second = cluster;
        double bound = Double.POSITIVE_INFINITY;
        for (int k = 0, count = rows.count(); k < count; k++) {
            if (row[active[k]] < bound) {
                second = row[active[k]] < row[best] ? best : active[k];
                best = second == best ? active[k] : best;
                bound = row[second];
            }
        }
        double tied = ties.limit(row[best]);
        int chosen = best;
        for (int k = 0; bound <= tied && active[k] < chosen; k++) {
            chosen = row[active[k]] <= tied ? active[k] : chosen;
        }
        int rival = chosen == best ? second : best;
        rivals[cluster] = new Rival(cluster, rival, row[rival]);
        return chosen;
    }

    private void merge(int low, int high) {
        double height = rows.merge(low, high);
        merges.add(new ChainMerge(
                merges.size(), low, high, nodes[low], nodes[high], height, List.of(rivals[low], rivals[high])));
        nodes[low] = nodes.length + merges.size() - 1;
    }

    /** Sorts the merges by height and then by index, keeping each merge after those that made its two clusters. */
    private static Dendrogram inOrder(List<ChainMerge> merges, Ties ties) {
        int leaves = merges.size() + 1;
        double[] tiedHeights = new double[merges.size()];
        double level = Double.NEGATIVE_INFINITY;
        for (ChainMerge merge : merges.stream()
                .sorted(Comparator.comparingDouble(ChainMerge::height))
                .toList()) {
            level = level > Double.NEGATIVE_INFINITY && merge.height() <= ties.limit(level) ? level : merge.height();
            tiedHeights[merge.number()] = level;
        }
        PriorityQueue<ChainMerge> ready =
                new PriorityQueue<>(Comparator.<ChainMerge>comparingDouble(merge -> tiedHeights[merge.number()])
                        .thenComparingInt(ChainMerge::low)
                        .thenComparingInt(ChainMerge::high));
        int[] renumbered = IntStream.range(0, 2 * leaves - 1).toArray();
        ChainMerge[] parents = new ChainMerge[renumbered.length];
        int[] partsMade = new int[merges.size()];
        merges.forEach(merge -> parents[merge.lowNode()] = parents[merge.highNode()] = merge);
        IntConsumer made = node -> {
            if (parents[node] != null && ++partsMade[parents[node].number()] == 2) {
                ready.add(parents[node]);
            }
        };
        IntStream.range(0, leaves).forEach(made);
        Dendrogram tree = new Dendrogram(
                new int[leaves - 1], new int[leaves - 1], new double[leaves - 1], ties, new ArrayList<>());
        for (int m = 0; m < leaves - 1; m++) {
            ChainMerge merge = ready.remove();
            tree.left()[m] = Math.min(renumbered[merge.lowNode()], renumbered[merge.highNode()]);
            tree.right()[m] = Math.max(renumbered[merge.lowNode()], renumbered[merge.highNode()]);
            tree.heights()[m] = Math.max(merge.height(), m == 0 ? 0 : tree.heights()[m - 1]);
            tree.rivals().add(merge.rivals());
            renumbered[leaves + merge.number()] = leaves + m;
            made.accept(leaves + merge.number());
        }
        return tree;
    }
}
