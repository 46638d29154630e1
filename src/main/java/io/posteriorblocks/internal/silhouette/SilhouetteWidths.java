package io.posteriorblocks.internal.silhouette;

import io.posteriorblocks.internal.matrix.Tile;
import io.posteriorblocks.internal.values.Indexes;
import java.util.stream.IntStream;

/**
 * The silhouette widths of some consecutive items in nested clusterings, in about one pass over their distances. A
 * width is (b − a) / max(a, b), where a is the item's mean distance to its own cluster and b that to the nearest other
 * cluster. See Rousseeuw (1987), "Silhouettes", Journal of Computational and Applied Mathematics 20.
 *
 * <p>An item's summed distance to a merged cluster is the sum of those to its two parts. When a cluster splits, one
 * part is on average no further away than the whole was, so from coarse to fine clusterings b is a running minimum.
 */
final class SilhouetteWidths {

    private final NestedCuts cuts;
    private final int from;
    private final double[][] sums;
    private final int[] sizes;
    private final int[] parents;
    private final int[] roots;
    private final double[] totals;
    private final int[] lastHolding;

    /** Prepares for items {@code from} to {@code to}, exclusive, which lie in one stripe. */
    SilhouetteWidths(NestedCuts cuts, int from, int to) {
        this.cuts = cuts;
        this.from = from;
        this.sums = new double[to - from][cuts.finest()];
        int nodes = cuts.finest() + cuts.left().length;
        this.sizes = new int[nodes];
        this.parents = Indexes.integer(nodes, node -> -1);
        this.lastHolding = parents.clone();
        this.totals = new double[nodes];
        IntStream.of(cuts.labels()).forEach(label -> sizes[label]++);
        for (int m = 0, node = cuts.finest(); node < nodes; m++, node++) {
            sizes[node] = sizes[cuts.left()[m]] + sizes[cuts.right()[m]];
            parents[cuts.left()[m]] = node;
            parents[cuts.right()[m]] = node;
        }
        this.roots = Indexes.which(nodes, node -> parents[node] < 0);
    }

    /** Adds a tile's distances to the sums. The caller passes each tile of the stripe once. */
    void add(Tile tile) {
        double[] line = new double[tile.startOfPart(from) == tile.firstColumn() ? tile.columns() : tile.rows()];
        for (int i = 0; i < sums.length; i++) {
            tile.readPartOf(from + i, line, 0);
            addByCluster(line, tile.startOfPart(from), sums[i]);
        }
    }

    private void addByCluster(double[] distances, int first, double[] own) {
        int[] labels = cuts.labels();
        for (int j = 0; j < distances.length; j++) {
            own[labels[first + j]] += distances[j];
        }
    }

    /**
     * The sum of the items' widths in each clustering, from the coarsest to the finest. It is followed, item by item, by the
     * widths in the first {@code detailed} clusterings.
     */
    double[] scores(int detailed) {
        double[] scores = new double[cuts.count() + sums.length * detailed];
        double[] byCut = new double[cuts.count()];
        for (int i = 0; i < sums.length; i++) {
            int scored = widths(i, byCut);
            for (int cut = 0; cut < scored; cut++) {
                scores[cut] += byCut[cut];
            }
            System.arraycopy(byCut, 0, scores, cuts.count() + i * detailed, Math.min(scored, detailed));
        }
        return scores;
    }

    /** Fills in an item's widths, and returns how many. Once it is a singleton, its width stays 0. */
    private int widths(int item, double[] byCut) {
        int finest = cuts.finest();
        int[] left = cuts.left();
        int[] right = cuts.right();
        System.arraycopy(sums[item], 0, totals, 0, finest);
        for (int m = 0; m < left.length; m++) {
            totals[finest + m] = totals[left[m]] + totals[right[m]];
        }
        int own = -1;
        for (int node = cuts.labels()[from + item]; node >= 0; node = parents[node]) {
            lastHolding[node] = item;
            own = node;
        }
        double b = Double.POSITIVE_INFINITY;
        for (int root : roots) {
            b = root == own ? b : nearer(b, root);
        }
        double width = width(own, b);
        byCut[0] = width;
        int scored = 1;
        for (int m = left.length - 1; m >= 0 && sizes[own] > 1; m--) {
            if (finest + m == own) {
                own = lastHolding[left[m]] == item ? left[m] : right[m];
                b = nearer(b, own == left[m] ? right[m] : left[m]);
                width = width(own, b);
            } else {
                double nearest = nearer(nearer(b, left[m]), right[m]);
                width = nearest < b ? width(own, nearest) : width;
                b = nearest;
            }
            byCut[scored++] = width;
        }
        return scored;
    }

    private double nearer(double b, int node) {
        return totals[node] < b * sizes[node] ? totals[node] / sizes[node] : b;
    }

    private double width(int own, double b) {
        double a = totals[own] / (sizes[own] - 1);
        return sizes[own] == 1 || a == b ? 0 : (b - a) / Math.max(a, b);
    }
}
