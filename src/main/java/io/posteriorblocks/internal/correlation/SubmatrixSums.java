package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.spark.Restarts;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Adds up the covariances of one {@link SubmatrixBatch} from pieces of the draws or of the matrix, and then solves them. */
final class SubmatrixSums {
    /** The draws in one product. More would leave the processor's cache. */
    private static final int DEPTH = 1024;

    private final Blas blas;
    private final SubmatrixBatch batch;

    /** Each submatrix's upper triangle, row by row. */
    private final double[] triangles;

    /** Where each variable's draws are, in the stretch of draws that is arriving. */
    private final double[][] arrays;

    private final int[] offsets;
    private int stretch = -1;
    private int draws;
    private int fingerprint;

    /** What one stripe of the draws, or one tile of the matrix, holds of a batch. */
    interface Piece extends Serializable {
        /** Pieces must arrive in the order of this. */
        default int stretch() {
            return 0;
        }

        boolean isEmpty();

        void addTo(SubmatrixSums sums);
    }

    SubmatrixSums(Blas blas, SubmatrixBatch batch) {
        this.blas = blas;
        this.batch = batch;
        this.triangles = new double[batch.entryCount()];
        this.arrays = new double[batch.variableCount()][];
        this.offsets = new int[arrays.length];
    }

    static int entries(int size) {
        return Math.toIntExact((long) size * (size + 1) / 2);
    }

    void addEntry(int index, double value) {
        triangles[index] += value;
    }

    /** Says which stretch of the draws the next columns hold. Their {@link StripeSlice#fingerprint} must be that of all others. */
    void expect(int next, int count, int ofOrder) {
        if (stretch >= 0 && ofOrder != fingerprint) {
            throw new Restarts.DrawsReordered();
        }
        if (next != stretch) {
            multiply();
        }
        stretch = next;
        draws = count;
        fingerprint = ofOrder;
    }

    /** Takes a variable's standardised draws without a copy. A sum comes in parts, and its first part is added to in place. */
    void addColumn(int variable, double[] values, int offset) {
        if (arrays[variable] == null) {
            arrays[variable] = values;
            offsets[variable] = offset;
            return;
        }
        for (int k = 0; k < draws; k++) {
            arrays[variable][offsets[variable] + k] += values[offset + k];
        }
    }

    <T extends Serializable> List<T> solve(Submatrix.Solver<T> solver) {
        multiply();
        List<T> answers = new ArrayList<>();
        for (int k = 0; k < batch.size(); k++) {
            Submatrix submatrix = batch.get(k);
            int size = submatrix.size();
            double[][] covariances = new double[size][size];
            for (int i = 0, at = batch.triangleStart(k); i < size; i++) {
                for (int j = i; j < size; j++, at++) {
                    covariances[i][j] = triangles[at];
                    covariances[j][i] = triangles[at];
                }
            }
            answers.add(solver.solve(submatrix, covariances));
        }
        return answers;
    }

    private void multiply() {
        if (draws == 0) {
            return;
        }
        int largest = batch.largest();
        try (Blas.Memory slab = blas.allocate(FloatingPoint.DOUBLE, largest * DEPTH);
                Blas.Memory square = blas.allocate(FloatingPoint.DOUBLE, largest * largest)) {
            for (int k = 0; k < batch.size(); k++) {
                int[] variables = batch.variablesOf(k);
                for (int from = 0; from < draws; from += DEPTH) {
                    int depth = Math.min(DEPTH, draws - from);
                    for (int row = 0; row < variables.length; row++) {
                        slab.doubles().put(row * depth, arrays[variables[row]], offsets[variables[row]] + from, depth);
                    }
                    blas.syrk(Blas.Slab.ofRows(slab, 0, variables.length, depth), from == 0 ? 0 : 1, square);
                }
                addTriangle(square.doubles(), variables.length, batch.triangleStart(k));
            }
        }
        Arrays.fill(arrays, null);
    }

    private void addTriangle(DoubleBuffer square, int size, int start) {
        for (int i = 0, at = start; i < size; i++) {
            for (int j = i; j < size; j++) {
                triangles[at++] += square.get(i * size + j);
            }
        }
    }
}
