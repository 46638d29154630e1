package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Tile;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sums the covariances that some {@link SubmatrixProblem}s need, while draws or tiles stream past, and then solves them. */
final class Submatrices<T extends Serializable> {
    /** The draws in one product. More would leave the processor's cache. */
    private static final int DEPTH = 512;

    private final List<? extends SubmatrixProblem<T>> problems;

    /** Each problem's upper triangle, row by row. */
    private final double[][] triangles;

    Submatrices(List<? extends SubmatrixProblem<T>> problems) {
        this.problems = problems;
        this.triangles = problems.stream()
                .map(problem -> new double[entries(problem.size())])
                .toArray(double[][]::new);
    }

    static int entries(int size) {
        return Math.toIntExact((long) size * (size + 1) / 2);
    }

    /** Adds some draws. Line i of {@code draws} is standardised item i. */
    void addDraws(Blas blas, Operand draws) {
        if (draws.length() == 0) {
            return;
        }
        int largest = problems.stream().mapToInt(SubmatrixProblem::size).max().orElse(1);
        double[] line = new double[Math.max(DEPTH, largest)];
        double[] sum = new double[DEPTH];

        try (Blas.Memory slab = blas.allocate(FloatingPoint.DOUBLE, largest * DEPTH);
                Blas.Memory square = blas.allocate(FloatingPoint.DOUBLE, largest * largest)) {
            for (int p = 0; p < triangles.length; p++) {
                SubmatrixProblem<T> problem = problems.get(p);
                int size = problem.size();

                for (int from = 0; from < draws.length(); from += DEPTH) {
                    int depth = Math.min(DEPTH, draws.length() - from);
                    int row = 0;
                    for (int item : problem.items()) {
                        draws.lines().copy(item, from, depth, line);
                        slab.doubles().put(row++ * depth, line, 0, depth);
                    }
                    for (SubmatrixProblem.Sum terms : problem.sums()) {
                        addUp(terms, draws, from, depth, line, sum);
                        slab.doubles().put(row++ * depth, sum, 0, depth);
                    }
                    blas.syrk(Blas.Slab.ofRows(slab, 0, size, depth), from == 0 ? 0 : 1, square);
                }
                addTriangle(square.doubles(), size, triangles[p]);
            }
        }
    }

    private static void addUp(
            SubmatrixProblem.Sum terms, Operand draws, int from, int depth, double[] line, double[] sum) {
        Arrays.fill(sum, 0);
        for (int t = 0; t < terms.items().length; t++) {
            draws.lines().copy(terms.items()[t], from, depth, line);
            double weight = terms.weights()[t];
            for (int k = 0; k < depth; k++) {
                sum[k] += weight * line[k];
            }
        }
    }

    private static void addTriangle(DoubleBuffer square, int size, double[] triangle) {
        for (int i = 0, at = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                triangle[at++] += square.get(i * size + j);
            }
        }
    }

    /** Adds a tile of the correlation, and with it its mirror image. */
    void addTile(Tile tile) {

        for (int p = 0; p < triangles.length; p++) {
            List<Term> rows = termsIn(problems.get(p), tile.firstRow(), tile.rows());
            List<Term> columns = rows.isEmpty() ? rows : termsIn(problems.get(p), tile.firstColumn(), tile.columns());
            int size = problems.get(p).size();
            for (Term row : rows) {
                for (Term column : columns) {
                    int low = Math.min(row.slot(), column.slot());
                    int high = Math.max(row.slot(), column.slot());
                    // A diagonal tile holds each pair twice, and within one sum both orders of a pair count.
                    double times = (tile.isDiagonal() ? 0.5 : 1) * (low == high ? 2 : 1);
                    triangles[p][entries(size) - entries(size - low) + high - low] +=
                            times * row.weight() * column.weight() * tile.at(row.offset(), column.offset());
                }
            }
        }
    }

    /** An item's part in one variable of a problem. {@code offset} is its place in a tile. */
    private record Term(int slot, int offset, double weight) {}

    private static List<Term> termsIn(SubmatrixProblem<?> problem, int first, int count) {
        List<Term> terms = new ArrayList<>();
        int slot = 0;
        for (int item : problem.items()) {
            if (item >= first && item < first + count) {
                terms.add(new Term(slot, item - first, 1));
            }
            slot++;
        }
        for (SubmatrixProblem.Sum sum : problem.sums()) {
            for (int t = 0; t < sum.items().length; t++) {
                if (sum.items()[t] >= first && sum.items()[t] < first + count) {
                    terms.add(new Term(slot, sum.items()[t] - first, sum.weights()[t]));
                }
            }
            slot++;
        }
        return terms;
    }

    List<T> solve() {
        List<T> answers = new ArrayList<>();
        for (int p = 0; p < triangles.length; p++) {
            int size = problems.get(p).size();
            double[][] covariances = new double[size][size];
            for (int i = 0, at = 0; i < size; i++) {
                for (int j = i; j < size; j++, at++) {
                    covariances[i][j] = triangles[p][at];
                    covariances[j][i] = triangles[p][at];
                }
            }
            answers.add(problems.get(p).solve(covariances));
        }
        return answers;
    }
}
