package io.posteriorblocks.internal.tree;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A merge history by ascending height. Nodes 0 to p−1 are the leaves, and merge m makes node p+m. The left node is the
 * lower-numbered one, as in R's {@code hclust}.
 *
 * @param ties the rule that the tree was built by
 * @param rivals for each merge, what its two clusters would have chosen instead
 */
public record Dendrogram(int[] left, int[] right, double[] heights, Ties ties, List<List<Rival>> rivals) {
    /** The second nearest cluster to that of a leaf is that of another leaf, at this distance. */
    public record Rival(int leaf, int other, double distance) {}

    public int leaves() {
        return left.length + 1;
    }

    /** For each leaf, the node that holds it when n clusters are left. */
    public int[] cut(int n) {
        int leaves = leaves();
        int[] owners = IntStream.range(0, 2 * leaves - n).toArray();
        for (int merge = leaves - n - 1; merge >= 0; merge--) {
            owners[left[merge]] = owners[leaves + merge];
            owners[right[merge]] = owners[leaves + merge];
        }
        return Arrays.copyOf(owners, leaves);
    }

    /** How many clusters are left after all merges at or below a height. */
    public int clustersAt(double height) {
        return leaves()
                - (int) DoubleStream.of(heights)
                        .filter(own -> own <= ties.limit(height))
                        .count();
    }

    /** The number of leaves under every node. */
    public int[] sizes() {
        int[] sizes = new int[2 * leaves() - 1];
        Arrays.fill(sizes, 0, leaves(), 1);
        for (int merge = 0; merge < left.length; merge++) {
            sizes[leaves() + merge] = sizes[left[merge]] + sizes[right[merge]];
        }
        return sizes;
    }

    /** For every node, the place of its leftmost leaf when the tree is drawn. */
    public int[] places() {
        int[] sizes = sizes();
        int[] places = new int[sizes.length];
        for (int merge = left.length - 1; merge >= 0; merge--) {
            places[left[merge]] = places[leaves() + merge];
            places[right[merge]] = places[leaves() + merge] + sizes[left[merge]];
        }
        return places;
    }

    /** A node's number in R's {@code hclust}: leaves are negative, and merges count from 1. */
    public int inR(int node) {
        return node < leaves() ? -(node + 1) : node - leaves() + 1;
    }
}
