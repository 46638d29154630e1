package io.posteriorblocks.internal.silhouette;

import io.posteriorblocks.internal.tree.Dendrogram;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Clusterings that each merge two clusters of the one before. Nodes 0 to {@code finest - 1} are the clusters of the
 * first, and merge m makes node {@code finest + m}.
 *
 * @param labels each item's cluster in the first clustering
 */
record NestedCuts(int[] labels, int finest, int[] left, int[] right) implements Serializable {
    /** One clustering, whose labels run from 0. */
    static NestedCuts of(int[] labels) {
        return new NestedCuts(labels, IntStream.of(labels).max().orElse(0) + 1, new int[0], new int[0]);
    }

    /** The cuts of a tree into {@code max} clusters and fewer, down to {@code min}. */
    static NestedCuts of(Dendrogram tree, int min, int max) {
        int leaves = tree.leaves();
        int[] owners = tree.cut(max);
        int[] compact = new int[2 * leaves - 1];
        int[] clusters = IntStream.of(owners).distinct().toArray();
        IntStream.range(0, max).forEach(c -> compact[clusters[c]] = c);
        int first = leaves - max;
        IntStream.range(0, max - min).forEach(m -> compact[leaves + first + m] = max + m);
        return new NestedCuts(
                IntStream.of(owners).map(node -> compact[node]).toArray(),
                max,
                IntStream.range(0, max - min)
                        .map(m -> compact[tree.left()[first + m]])
                        .toArray(),
                IntStream.range(0, max - min)
                        .map(m -> compact[tree.right()[first + m]])
                        .toArray());
    }

    int count() {
        return left.length + 1;
    }
}
