package io.posteriorblocks.internal.tree;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The distances among the clusters that are left, a row at a time.
 *
 * <p>Half of a row lies down the columns of tiles, where every entry is a cache miss. So the rows in use are held
 * apart, and a merged one is written to the matrix only to make room. Most trees are built without a single write.
 */
final class ClusterRows {
    /** Rows are held up to an eighth of the matrix's own memory. */
    private static final int CLUSTERS_A_ROW = 16;

    private static final int MIN_ROWS = 4;

    private final SymmetricMatrix matrix;
    private final int capacity;
    private final int[] active;
    private final Map<Integer, double[]> held = new LinkedHashMap<>(16, 0.75f, true);
    private final BitSet unwritten = new BitSet();
    private final Deque<double[]> spare = new ArrayDeque<>();
    private int count;

    ClusterRows(SymmetricMatrix matrix) {
        this.matrix = matrix;
        this.count = matrix.size();
        this.capacity = Math.max(MIN_ROWS, count / CLUSTERS_A_ROW);
        this.active = IntStream.range(0, count).toArray();
    }

    /** How many clusters are left. */
    int count() {
        return count;
    }

    /** Those clusters, ascending, at the start of an array that merges change. */
    int[] active() {
        return active;
    }

    /** A cluster's distances, indexed by cluster. The two rows last asked for are valid. */
    double[] of(int cluster) {
        double[] known = held.get(cluster);
        if (known != null) {
            return known;
        }
        if (held.size() == capacity) {
            dropEldest();
        }
        double[] row = spare.isEmpty() ? new double[matrix.size()] : spare.pop();
        matrix.readRow(cluster, active, count, row);
        held.forEach((other, its) -> row[other] = its[cluster]);
        held.put(cluster, row);
        return row;
    }

    /** Ends cluster {@code high}, whose union with {@code low} the caller has put in the row of {@code low}. */
    void merged(int low, int high) {
        int at = Arrays.binarySearch(active, 0, count, high);
        System.arraycopy(active, at + 1, active, at, --count - at);
        spare.push(requireNonNull(held.remove(high)));
        double[] union = of(low);
        held.forEach((other, its) -> its[low] = union[other]);
        unwritten.set(low);
    }

    private void dropEldest() {
        int eldest = held.keySet().iterator().next();
        double[] row = requireNonNull(held.remove(eldest));
        if (unwritten.get(eldest)) {
            matrix.writeRow(eldest, active, count, row);
            unwritten.clear(eldest);
        }
        spare.push(row);
    }
}
