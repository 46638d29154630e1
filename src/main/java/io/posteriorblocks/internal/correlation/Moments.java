package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.input.Chunk;
import io.posteriorblocks.internal.input.Tally;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Doubles;
import io.posteriorblocks.internal.matrix.Entries;
import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Product;
import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.IntStream;

/** The centred sums of products of all pairs of columns. Those of parts merge into those of the whole. */
final class Moments implements Serializable {
    private static final long serialVersionUID = 1L;

    private final ColumnStats stats;
    private final Doubles products;
    private final Tally tally;

    private Moments(ColumnStats stats, double[] products, Tally tally) {
        this.stats = stats;
        this.products = new Doubles(products);
        this.tally = tally;
    }

    static Moments empty(int columns) {
        return new Moments(ColumnStats.empty(columns), new double[0], new Tally());
    }

    /**
     * Sums chunks by one rank update each. A chunk is centred on its own mean, and the gap between that and the mean so
     * far joins it as one more row, so that merging costs no pass over the matrix.
     */
    static Moments of(Blas blas, int columns, Iterator<Chunk> chunks) {
        Moments done = empty(columns);
        Chunk chunk = null;
        while (chunk != null || chunks.hasNext()) {
            ColumnStats running = ColumnStats.empty(columns);
            Tally tally = new Tally();
            try (Product product = new Product(blas, columns, columns)) {
                while (chunk != null || chunks.hasNext()) {
                    chunk = chunk == null ? chunks.next() : chunk;
                    ColumnStats own = ColumnStats.of(chunk);
                    ColumnStats all = running.merge(own);
                    if (!running.sharesUnitsWith(all)) {
                        break;
                    }
                    if (chunk.rows() > 0) {
                        product.addSquare(update(chunk, own, running, all));
                    }
                    tally.add(chunk.tally());
                    running = all;
                    chunk = null;
                }
                done = done.merge(new Moments(running, product.result(), tally));
            }
        }
        return done;
    }

    private static Operand update(Chunk chunk, ColumnStats own, ColumnStats running, ColumnStats all) {
        double[] roots = ColumnStats.roots(chunk);
        double between = Math.sqrt(running.gapWeight(own));
        return new Operand(chunk.parameters(), chunk.rows() + 1, Operand.Layout.BY_VECTOR, (c, from, size, into) -> {
            int draws = Math.min(size, chunk.rows() - from);
            own.centre(chunk, roots, c, own.conversion(all, c), from, draws, into);
            if (draws < size) {
                into[draws] = running.rows() == 0 ? 0 : between * running.gap(own, all, c);
            }
        });
    }

    /** The moments of both parts. Neither is changed. */
    Moments merge(Moments other) {
        Tally both = new Tally();
        both.add(tally);
        both.add(other.tally);
        ColumnStats all = stats.merge(other.stats);
        if (stats.rows() == 0 || other.stats.rows() == 0) {
            return new Moments(all, (stats.rows() == 0 ? other : this).products.values(), both);
        }
        int size = all.columns();
        double between = stats.gapWeight(other.stats);
        double[] gaps = IntStream.range(0, size)
                .mapToDouble(c -> stats.gap(other.stats, all, c))
                .toArray();
        double[] mine = IntStream.range(0, size)
                .mapToDouble(c -> stats.conversion(all, c))
                .toArray();
        double[] theirs = IntStream.range(0, size)
                .mapToDouble(c -> other.stats.conversion(all, c))
                .toArray();
        double[] first = products.values();
        double[] second = other.products.values();
        double[] sums = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0, at = i * size; j < size; j++, at++) {
                sums[at] = first[at] * (mine[i] * mine[j])
                        + second[at] * (theirs[i] * theirs[j])
                        + between * (gaps[i] * gaps[j]);
            }
        }
        return new Moments(all, sums, both);
    }

    ColumnStats stats() {
        return stats;
    }

    Tally tally() {
        return tally;
    }

    /** The correlations among some columns, indexed by their place in the array. */
    Entries correlation(int[] columns) {
        int size = stats.columns();
        double[] sums = products.values();
        double[] inverse = IntStream.of(columns)
                .mapToDouble(c -> 1 / Math.sqrt(sums[c * size + c]))
                .toArray();
        return (i, j) -> i == j ? 1 : clamp(sums[columns[i] * size + columns[j]] * (inverse[i] * inverse[j]));
    }

    /** Rounding can carry the correlation of twins just past 1. */
    static double clamp(double correlation) {
        return correlation > 1 ? 1 : correlation < -1 ? -1 : correlation;
    }
}
