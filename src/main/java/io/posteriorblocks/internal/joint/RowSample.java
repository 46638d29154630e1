package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** The distinct rows with the lowest hashes. Samples merge, and the result does not depend on how the rows were divided. */
final class RowSample implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int SIZE = 1000;

    private final TreeMap<Long, double[]> rows = new TreeMap<>();

    /** Adds the rows of some columns. */
    void add(List<double[]> columns) {
        for (int row = 0; row < columns.get(0).length; row++) {
            int at = row;
            long hash = 0;
            for (double[] column : columns) {
                hash = new SplittableRandom(hash ^ Double.doubleToLongBits(column[row])).nextLong();
            }
            if (rows.size() < SIZE || hash < rows.lastKey()) {
                keep(hash, Indexes.numeric(columns.size(), c -> columns.get(c)[at]));
            }
        }
    }

    void add(RowSample other) {
        other.rows.forEach(this::keep);
    }

    List<double[]> columns() {
        return Indexes.list(
                rows.firstEntry().getValue().length,
                c -> rows.values().stream().mapToDouble(row -> row[c]).toArray());
    }

    private void keep(long hash, double[] row) {
        rows.put(hash, row);
        if (rows.size() > SIZE) {
            rows.pollLastEntry();
        }
    }
}
