package io.posteriorblocks.internal.distance;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.DisjointSets;
import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Product;
import io.posteriorblocks.internal.matrix.Tile;
import io.posteriorblocks.internal.matrix.Tiling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Computes one tile of the Euclidean distances between the rows of 1−|R|, as LaplacesDemon's {@code Blocks} defines
 * them. The rows of |R| have the same distances, so d² = |a|² + |b|² − 2a·b comes from a matrix product.
 *
 * <p>That subtraction loses its digits for nearly equal rows, called twins. If twins are many, a second product
 * measures each group of twins from one of its members. Any pairs that still cancel are summed term by term.
 */
final class RowDistances {
    /** The most passes over the tiles of R: the product, the second product and the sums term by term. */
    private static final int PASSES = 3;

    /** How many times longer a pair takes term by term than in a product. */
    private static final int SLOWDOWN = 30;

    /**
     * A column's squares are summed in runs of this many rows, so that rounding errors do not pile up in one long sum.
     */
    private static final int RUN = 64;

    private final Blas blas;
    private final Tiling tiling;
    private final Tile distances;
    private final Rounding rounding;
    private final int rows;
    private final int columns;
    private final Iterator<Tile> operands;

    /** The pairs whose distances are not known yet, as {@code row * columns + column}. */
    private final BitSet pending = new BitSet();

    RowDistances(Blas blas, Tiling tiling, Tile distances, Iterator<Tile> operands) {
        this.blas = blas;
        this.tiling = tiling;
        this.distances = distances;
        this.rounding = Rounding.of(distances.precision());
        this.rows = distances.rows();
        this.columns = distances.columns();
        this.operands = operands;
    }

    /** The tiles of R that a tile of distances reads, in order. Later passes are fetched only if they are needed. */
    static int[] operandsOf(Tiling tiling, int number) {
        int[] stripes = tiling.stripesOf(number);
        return IntStream.range(0, PASSES * tiling.stripes())
                .flatMap(k -> IntStream.of(stripes).map(stripe -> tiling.tile(stripe, k % tiling.stripes())))
                .toArray();
    }

    /** The sum of squares of each row of a tile, followed by that of each column. */
    static double[] partialNorms(Tile tile) {
        double[] norms = new double[tile.rows() + tile.columns()];
        double[] line = new double[tile.columns()];
        double[] run = new double[tile.columns()];
        // Pairwise sums of rows and short runs down columns round no worse than the product does.
        for (int i = 0; i < tile.rows(); i++) {
            tile.readRow(i, 0, line.length, line);
            norms[i] = addSquares(line, run);
            if (i % RUN == RUN - 1 || i == tile.rows() - 1) {
                for (int j = 0; j < run.length; j++) {
                    norms[tile.rows() + j] += run[j];
                    run[j] = 0;
                }
            }
        }
        return norms;
    }

    /** Adds each square of a line to {@code sums}, and returns the total of the squares. It overwrites the line. */
    private static double addSquares(double[] line, double[] sums) {
        for (int j = 0; j < line.length; j++) {
            line[j] *= line[j];
            sums[j] += line[j];
        }
        for (int length = line.length; length > 1; length -= length / 2) {
            int half = length - length / 2;
            for (int j = 0; j < length / 2; j++) {
                line[j] += line[half + j];
            }
        }
        return line[0];
    }

    /** Fills the tile, given in {@code norms} the squared length of every row of R. */
    void fill(double[] norms) {
        fromProduct(norms);
        if (pending.cardinality() > rows * columns / SLOWDOWN) {
            recomputeFromPivots();
        }
        if (!pending.isEmpty()) {
            recomputeTermByTerm();
        }
        if (distances.isDiagonal()) {
            distances.mirror();
        }
    }

    private void fromProduct(double[] norms) {
        try (Product product = new Product(blas, distances.precision(), rows, columns)) {
            for (int k = 0; k < tiling.stripes(); k++) {
                Operand a = absolute(operands.next(), distances.firstRow());
                if (distances.isDiagonal()) {
                    product.addSquare(a);
                } else {
                    product.add(a, absolute(operands.next(), distances.firstColumn()));
                }
            }
            double[] ofColumns = Arrays.copyOfRange(norms, distances.firstColumn(), distances.firstColumn() + columns);
            product.forEachRow((row, from, line) -> finish(
                    row, distances.isDiagonal() ? from + 1 : from, line, norms[distances.firstRow() + row], ofColumns));
        }
    }

    /** Turns a row of dot products into distances, and marks those that cancel. The JIT vectorises the first and last loop. */
    private void finish(int row, int from, double[] line, double norm, double[] ofColumns) {
        for (int column = from; column < columns; column++) {
            line[column] = norm + ofColumns[column] - 2 * line[column];
        }
        for (int column = from; column < columns; column++) {
            if (line[column] < rounding.cancelled * (norm + ofColumns[column])) {
                pending.set(row * columns + column);
            }
        }
        for (int column = from; column < columns; column++) {
            line[column] = Math.sqrt(line[column]);
        }
        distances.writeRow(row, from, line);
    }

    /** Subtracts a group's first row, its pivot, from all of its rows. Distances stay, and the norms become small. */
    private void recomputeFromPivots() {
        DisjointSets groups = new DisjointSets(rows + columns);
        pending.stream().forEach(at -> groups.join(at / columns, rows + at % columns));
        double[] norms = new double[rows + columns];
        try (Product product = new Product(blas, distances.precision(), rows, columns)) {
            for (int k = 0; k < tiling.stripes(); k++) {
                double[][] vectors = nextVectors(k, vector -> true);
                // The pivot is the lowest member of its group, so a descending loop changes it last.
                for (int v = vectors.length - 1; v >= 0; v--) {
                    double[] pivot = vectors[groups.find(v)];
                    double sum = 0;
                    for (int e = 0; e < pivot.length; e++) {
                        vectors[v][e] -= pivot[e];
                        sum += vectors[v][e] * vectors[v][e];
                    }
                    norms[v] += sum;
                }
                product.add(
                        Operand.ofVectors(Arrays.copyOf(vectors, rows)),
                        Operand.ofVectors(Arrays.copyOfRange(vectors, rows, vectors.length)));
            }
            product.forEachRow((row, from, line) -> {
                for (int column = 0; column < columns; column++) {
                    double both = norms[row] + norms[rows + column];
                    double square = both - 2 * line[column];
                    if (square >= rounding.cancelled * both && pending.get(row * columns + column)) {
                        pending.clear(row * columns + column);
                        store(row * columns + column, square);
                    }
                }
            });
        }
    }

    private void recomputeTermByTerm() {
        int[] pairs = pending.stream().toArray();
        BitSet involved = new BitSet();
        IntStream.of(pairs)
                .flatMap(at -> IntStream.of(at / columns, rows + at % columns))
                .forEach(involved::set);
        double[] squares = new double[pairs.length];
        for (int k = 0; k < tiling.stripes(); k++) {
            double[][] vectors = nextVectors(k, involved::get);
            for (int pair = 0; pair < pairs.length; pair++) {
                squares[pair] += squaredDistance(vectors[pairs[pair] / columns], vectors[rows + pairs[pair] % columns]);
            }
        }
        IntStream.range(0, pairs.length).forEach(pair -> store(pairs[pair], squares[pair]));
    }

    private static double squaredDistance(double[] a, double[] b) {
        double sum = 0;
        for (int e = 0; e < a.length; e++) {
            sum += (a[e] - b[e]) * (a[e] - b[e]);
        }
        return sum;
    }

    /** A distance that the noise of the correlations explains becomes 0, so that copies of a parameter tie. */
    private void store(int pair, double square) {
        boolean zero = square < rounding.noise * rounding.noise * tiling.size();
        distances.set(pair / columns, pair % columns, zero ? 0 : Math.sqrt(square));
    }

    /** Copies a stripe of |R| for the wanted parameters among this tile's rows and then its columns. */
    private double[][] nextVectors(int stripe, IntPredicate wanted) {
        Tile first = operands.next();
        Tile second = distances.isDiagonal() ? first : operands.next();
        double[][] vectors = new double[rows + columns][];
        IntStream.range(0, vectors.length).filter(wanted).forEach(v -> {
            vectors[v] = new double[tiling.width(stripe)];
            if (v < rows) {
                first.readPartOf(distances.firstRow() + v, vectors[v], 0);
            } else {
                second.readPartOf(distances.firstColumn() + v - rows, vectors[v], 0);
            }
            Arrays.setAll(vectors[v], e -> Math.abs(vectors[v][e]));
        });
        return vectors;
    }

    /** A stripe's rows of |R| within a tile. Left of the diagonal they are the columns of the mirrored tile. */
    private static Operand absolute(Tile tile, int firstOfStripe) {
        Operand.LineCopier lines = tile.absoluteRows();
        return tile.firstRow() == firstOfStripe
                ? new Operand(tile.rows(), tile.columns(), Operand.Orientation.BY_VECTOR, lines)
                : new Operand(tile.columns(), tile.rows(), Operand.Orientation.BY_ENTRY, lines);
    }
}
