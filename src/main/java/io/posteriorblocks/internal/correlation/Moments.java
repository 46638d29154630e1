package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Entries;
import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Product;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.Iterator;
import java.util.stream.IntStream;

/** The centred sums of products of all pairs of columns, as an upper triangle. The moments of separate rows can be merged. */
public final class Moments implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Its square is far below the largest float. */
    private static final double MAX_SCALED_LENGTH = 1e12;

    private final ColumnStats stats;
    private final NumberArray products;

    private Moments(ColumnStats stats, double[] products) {
        this.stats = stats;
        this.products = new NumberArray(products);
    }

    public static Moments empty(int columns) {
        return new Moments(ColumnStats.empty(columns), new double[0]);
    }

    /**
     * Adds each chunk by one matrix product. A chunk is centred on its own mean, and gets one more row that holds the
     * difference from the mean so far (Chan, Golub and LeVeque 1979). So merging it needs no pass over the matrix.
     *
     * <p>Columns enter a product at about unit length, so that floats can hold them. A column that outgrows its scale ends
     * the product, and the next one starts.
     */
    public static Moments of(Blas blas, FloatingPoint precision, int columns, Iterator<DrawChunk> chunks) {
        Moments done = empty(columns);
        DrawChunk chunk = null;
        while (chunk != null || chunks.hasNext()) {
            ColumnStats running = ColumnStats.empty(columns);
            double[] factors = new double[columns];

            try (Product product = new Product(blas, precision, columns, columns)) {
                while (chunk != null || chunks.hasNext()) {
                    chunk = chunk == null ? chunks.next() : chunk;
                    ColumnStats own = ColumnStats.of(chunk);
                    ColumnStats all = running.merge(own);
                    if (!running.sharesUnitsWith(all) || !chooseFactors(factors, all)) {
                        break;
                    }
                    if (chunk.rows() > 0) {
                        product.addSquare(update(chunk, own, running, all, factors));
                    }

                    running = all;
                    chunk = null;
                }
                done = done.merge(new Moments(running, unscaled(product, factors)));
            }
        }
        return done;
    }

    /**
     * Chooses a scale factor, a power of two, for each column that has just begun to vary. False if any column has
     * grown too large for its factor.
     */
    private static boolean chooseFactors(double[] factors, ColumnStats all) {
        boolean fit = true;
        for (int c = 0; c < factors.length; c++) {
            if (all.varies(c)) {
                factors[c] = factors[c] == 0 ? Math.scalb(1.0, Math.getExponent(all.inverseLength(c))) : factors[c];
                fit &= factors[c] < MAX_SCALED_LENGTH * all.inverseLength(c);
            }
        }
        return fit;
    }

    private static double[] unscaled(Product product, double[] factors) {
        int size = factors.length;
        double[] inverses = Indexes.numeric(size, c -> factors[c] == 0 ? 0 : 1 / factors[c]);
        double[] sums = new double[size * size];
        product.forEachRow((i, from, line) -> {
            for (int j = from; j < size; j++) {
                sums[i * size + j] = line[j] * inverses[i] * inverses[j];
            }
        });
        return sums;
    }

    private static Operand update(
            DrawChunk chunk, ColumnStats own, ColumnStats running, ColumnStats all, double[] factors) {
        double[] roots = ColumnStats.roots(chunk);
        double[] centrings =
                own.centrings(IntStream.range(0, own.columns()).toArray(), c -> own.conversion(all, c) * factors[c]);
        double between = Math.sqrt(running.gapWeight(own));
        return new Operand(
                chunk.parameters(), chunk.rows() + 1, Operand.Orientation.BY_VECTOR, (c, from, size, into) -> {
                    int draws = Math.min(size, chunk.rows() - from);
                    chunk.copy(c, from, draws, into);
                    ColumnStats.centre(into, draws, centrings, c, roots, from);
                    if (draws < size) {
                        into[draws] = running.rows() == 0 ? 0 : between * running.gap(own, all, c) * factors[c];
                    }
                });
    }

    /** The moments of both parts. It takes over their arrays, so neither may be used afterwards. */
    public Moments merge(Moments other) {
        ColumnStats all = stats.merge(other.stats);
        if (stats.rows() == 0 || other.stats.rows() == 0) {
            return new Moments(all, (stats.rows() == 0 ? other : this).products.values());
        }
        int size = all.columns();
        double between = stats.gapWeight(other.stats);
        double[] gaps = Indexes.numeric(size, c -> stats.gap(other.stats, all, c));
        double[] mine = Indexes.numeric(size, c -> stats.conversion(all, c));
        double[] theirs = Indexes.numeric(size, c -> other.stats.conversion(all, c));
        double[] sums = products.values();
        double[] second = other.products.values();
        for (int i = 0; i < size; i++) {
            for (int j = i, at = i * size + i; j < size; j++, at++) {
                sums[at] = sums[at] * (mine[i] * mine[j])
                        + second[at] * (theirs[i] * theirs[j])
                        + between * (gaps[i] * gaps[j]);
            }
        }
        return new Moments(all, sums);
    }

    public ColumnStats stats() {
        return stats;
    }

    /** The correlations between the columns that varied. */
    public Entries correlation() {
        int size = stats.columns();
        double[] sums = products.values();
        double[] inverse = Indexes.numeric(size, c -> 1 / Math.sqrt(sums[c * size + c]));
        return (i, j) -> i == j ? 1 : clamp(sums[Math.min(i, j) * size + Math.max(i, j)] * (inverse[i] * inverse[j]));
    }

    /** Rounding can push the correlation of nearly equal columns just past 1. */
    static double clamp(double correlation) {
        return correlation > 1 ? 1 : correlation < -1 ? -1 : correlation;
    }
}
