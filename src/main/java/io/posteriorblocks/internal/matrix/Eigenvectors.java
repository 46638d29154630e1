package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;

/** The ascending eigenvalues of a symmetric matrix, and a unit vector for each, by LAPACK. */
public record Eigenvectors(double[] values, double[][] vectors) {
    /** The matrix is given row by row. */
    public static Eigenvectors of(Blas blas, int size, double[] matrix) {
        try (Blas.Memory entries = blas.allocate(FloatingPoint.DOUBLE, matrix.length);
                Blas.Memory values = blas.allocate(FloatingPoint.DOUBLE, size)) {
            entries.doubles().put(0, matrix);
            blas.syevd(size, entries, values);
            Eigenvectors found = new Eigenvectors(new double[size], new double[size][size]);
            values.doubles().get(0, found.values);
            for (int row = 0; row < size; row++) {
                entries.doubles().get(row * size, found.vectors[row]);
            }
            return found;
        }
    }
}
