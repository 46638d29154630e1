package io.posteriorblocks.internal.tree;

import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The distances among the clusters that are left, a row at a time.
 *
 * <p>Half of a row lies down the columns of tiles, where every entry is a cache miss. So the rows in use are held
 * apart, and a merged one is written to the matrix only to make room.
 */
final class ClusterRows {
    /** The most memory that held rows take, as a share of the matrix's own, which is half a square. */
    static final double SHARE = 0.125;

    private static final int MIN_ROWS = 4;

    private final SymmetricMatrix matrix;
    private final int[] active;
    private final BitSet unwritten = new BitSet();
    /** The first {@code held} rows are those of these owners, the most recently used last. The others are spare. */
    private final int[] owners;

    private final double[][] rows;
    private int held;
    private int count;

    ClusterRows(SymmetricMatrix matrix) {
        this.matrix = matrix;
        this.count = matrix.size();
        this.active = IntStream.range(0, count).toArray();
        this.owners = new int[Math.max(MIN_ROWS, (int) (count * SHARE / 2))];
        this.rows = new double[owners.length][0];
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
        int slot = held - 1;
        while (slot >= 0 && owners[slot] != cluster) {
            slot--;
        }
        if (slot < 0) {
            load(cluster);
        } else {
            moveToEnd(slot);
        }
        return rows[held - 1];
    }

    /** Ends cluster {@code high}, whose union with {@code low} the caller has put in the row of {@code low}. */
    void merged(int low, int high) {
        of(high);
        held--;
        int at = Arrays.binarySearch(active, 0, count, high);
        System.arraycopy(active, at + 1, active, at, --count - at);
        double[] union = of(low);
        for (int slot = 0; slot < held; slot++) {
            rows[slot][low] = union[owners[slot]];
        }
        unwritten.set(low);
    }

    private void load(int cluster) {
        if (held == owners.length) {
            if (unwritten.get(owners[0])) {
                matrix.writeRow(owners[0], active, count, rows[0]);
                unwritten.clear(owners[0]);
            }
            moveToEnd(0);
            held--;
        }
        double[] row = rows[held].length > 0 ? rows[held] : new double[matrix.size()];
        matrix.readRow(cluster, active, count, row);
        for (int slot = 0; slot < held; slot++) {
            row[owners[slot]] = rows[slot][cluster];
        }
        rows[held] = row;
        owners[held++] = cluster;
    }

    private void moveToEnd(int slot) {
        int owner = owners[slot];
        double[] row = rows[slot];
        System.arraycopy(owners, slot + 1, owners, slot, held - 1 - slot);
        System.arraycopy(rows, slot + 1, rows, slot, held - 1 - slot);
        owners[held - 1] = owner;
        rows[held - 1] = row;
    }
}
