package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The factorisation, by LAPACK, of (1−λ)·A + λ·I for a symmetric A. Close it to free its memory. */
public final class Cholesky implements AutoCloseable {
    private final Blas blas;
    private final int size;
    private final Blas.Memory factor;
    private final boolean exists;

    public Cholesky(Blas blas, double[][] matrix, double lambda) {
        this.blas = blas;
        this.size = matrix.length;
        this.factor = blas.allocate(FloatingPoint.DOUBLE, size * size);
        double[] row = new double[size];
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                row[j] = (1 - lambda) * matrix[i][j];
            }
            row[i] += lambda;
            factor.doubles().put(i * size + i, row, i, size - i);
        }
        this.exists = blas.potrf(size, factor);
    }

    /** Makes some variables of a correlation matrix independent of all others, in place, and returns the matrix. */
    public static double[][] detach(double[][] correlation, BitSet variables) {
        variables.stream().forEach(i -> {
            for (int j = 0; j < correlation.length; j++) {
                correlation[i][j] = i == j ? 1 : 0;
                correlation[j][i] = correlation[i][j];
            }
        });
        return correlation;
    }

    /** Whether the factor exists, and every variable's {@link #residualVariance} is above this variance. */
    public boolean leavesEach(double variance) {
        return exists && IntStream.range(0, size).allMatch(i -> residualVariance(i) > variance);
    }

    /** Whether the matrix is positive definite. The other methods need that. */
    public boolean exists() {
        return exists;
    }

    /** The variance of variable i that the variables before it leave unexplained. */
    public double residualVariance(int i) {
        double pivot = factor.doubles().get(i * size + i);
        return pivot * pivot;
    }

    /** The inverse, exactly symmetric. Computing it overwrites the factor. */
    public double[][] invert() {
        blas.potri(size, factor);
        double[][] inverse = new double[size][size];
        for (int i = 0; i < size; i++) {
            factor.doubles().get(i * size + i, inverse[i], i, size - i);
            for (int j = 0; j < i; j++) {
                inverse[i][j] = inverse[j][i];
            }
        }
        return inverse;
    }

    @Override
    public void close() {
        factor.close();
    }
}
