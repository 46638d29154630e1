package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/** The few BLAS and LAPACK routines that we need, on row-major matrices and on the calling thread alone. */
public sealed interface Blas permits OpenBlas, SystemBlas, SparkBlas {
    /** How the name of the slow fallback starts. */
    String SLOW = "spark";

    /** The bundled OpenBLAS. Where that cannot load, the system's OpenBLAS or MKL, or else Spark's own BLAS. */
    static Blas best() {
        return OpenBlas.load();
    }

    /** Which implementation this is and, for the fallback, why. */
    String name();

    /** Doubles or floats that the routines can work on in place. */
    record Memory(Buffer values, Runnable release) implements AutoCloseable {
        public DoubleBuffer doubles() {
            return (DoubleBuffer) values;
        }

        public FloatBuffer floats() {
            return (FloatBuffer) values;
        }

        /** Fills {@code count} values of a line, from {@code at} on. */
        void get(int index, double[] line, int at, int count) {
            if (values instanceof FloatBuffer floats) {
                for (int k = 0; k < count; k++) {
                    line[at + k] = floats.get(index + k);
                }
            } else {
                doubles().get(index, line, at, count);
            }
        }

        @Override
        public void close() {
            release.run();
        }
    }

    /** A count × depth matrix, or its transpose. */
    record Slab(Buffer values, int count, int depth, boolean transposed) {
        /** Some consecutive rows of a matrix that fills its memory. */
        public static Slab ofRows(Memory memory, int first, int count, int depth) {
            return new Slab(memory.values().slice(first * depth, count * depth), count, depth, false);
        }

        int stride() {
            return transposed ? count : depth;
        }
    }

    /** Zeroed memory, which the caller closes. */
    Memory allocate(FloatingPoint precision, int count);

    /** C = A·Bᵀ + β·C, in the precision that all three share. */
    void gemm(Slab a, Slab b, int beta, Memory c);

    /** The upper triangle of C = A·Aᵀ + β·C. */
    void syrk(Slab a, int beta, Memory c);

    /** Replaces the upper triangle by its Cholesky factor. False if the matrix is not positive definite. */
    boolean potrf(int size, Memory a);

    /** Replaces a Cholesky factor by the upper triangle of the inverse of the matrix. */
    void potri(int size, Memory a);

    /** Replaces a symmetric matrix by its eigenvectors, one a row, and gives their ascending eigenvalues. */
    void syevd(int size, Memory a, Memory values);

    /** The workspace that LAPACK's dsyevd asks for. */
    static int syevdDoubles(int size) {
        return 1 + 6 * size + 2 * size * size;
    }

    static int syevdIntegers(int size) {
        return 3 + 5 * size;
    }
}
