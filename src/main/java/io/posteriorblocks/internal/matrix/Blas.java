package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/** The few BLAS and LAPACK routines that we need, on row-major matrices and on the calling thread alone. */
public sealed interface Blas permits OpenBlas, SparkBlas {
    /** The name of the bundled OpenBLAS. */
    String TUNED = "openblas";

    /** The bundled OpenBLAS, or Spark's own BLAS where that cannot load. */
    static Blas best() {
        return OpenBlas.load();
    }

    /** The BLAS that ships with Spark. */
    static Blas fallback() {
        return new SparkBlas("asked for");
    }

    /** Which implementation this is and, for the fallback, why. */
    String name();

    /** Numbers of either precision that the routines can work on in place. */
    interface Memory extends AutoCloseable {
        /** Stores the first {@code count} values of a line from an index on. */
        void put(int index, double[] line, int count);

        /** Fills {@code count} values of a line, from {@code at} on. */
        void get(int index, double[] line, int at, int count);

        @Override
        void close();
    }

    /** Memory in double precision. */
    interface Buffer extends Memory {
        DoubleBuffer doubles();

        @Override
        default void put(int index, double[] line, int count) {
            doubles().put(index, line, 0, count);
        }

        @Override
        default void get(int index, double[] line, int at, int count) {
            doubles().get(index, line, at, count);
        }
    }

    /** Memory in single precision. */
    interface Floats extends Memory {
        FloatBuffer floats();

        @Override
        default void put(int index, double[] line, int count) {
            FloatBuffer floats = floats();
            for (int k = 0; k < count; k++) {
                floats.put(index + k, (float) line[k]);
            }
        }

        @Override
        default void get(int index, double[] line, int at, int count) {
            FloatBuffer floats = floats();
            for (int k = 0; k < count; k++) {
                line[at + k] = floats.get(index + k);
            }
        }
    }

    /** A count × depth matrix, or its transpose, that starts at an offset in its memory. */
    record Slab(Memory memory, int offset, int count, int depth, boolean transposed) {
        /** Some consecutive rows of a matrix that fills its memory. */
        public static Slab ofRows(Memory memory, int first, int count, int depth) {
            return new Slab(memory, Math.multiplyExact(first, depth), count, depth, false);
        }

        int stride() {
            return transposed ? count : depth;
        }
    }

    /** Zeroed memory, which the caller closes. */
    Buffer allocate(int doubles);

    /** The same for floats. */
    Floats allocateFloats(int count);

    default Memory allocate(FloatingPoint precision, int count) {
        return precision == FloatingPoint.DOUBLE ? allocate(count) : allocateFloats(count);
    }

    /** C = A·Bᵀ + β·C, in the precision that all three share. */
    void gemm(Slab a, Slab b, int beta, Memory c);

    /** The upper triangle of C = A·Aᵀ + β·C. */
    void syrk(Slab a, int beta, Memory c);

    /** Replaces the upper triangle by its Cholesky factor. False if the matrix is not positive definite. */
    boolean potrf(int size, Buffer a);

    /** Replaces a Cholesky factor by the upper triangle of the inverse of the matrix. */
    void potri(int size, Buffer a);
}
