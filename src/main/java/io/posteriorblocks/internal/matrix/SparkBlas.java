package io.posteriorblocks.internal.matrix;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.matrix.Blas.Memory;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.apache.commons.lang3.Validate;
import org.netlib.util.intW;

/** The netlib that Spark ships. It is column-major, so each call computes the transpose of what is asked. */
record SparkBlas(String reason) implements Blas {
    @Override
    public String name() {
        return SLOW + " (" + reason + ")";
    }

    @Override
    public Memory allocate(FloatingPoint precision, int count) {
        return new Memory(
                precision == FloatingPoint.DOUBLE ? DoubleBuffer.allocate(count) : FloatBuffer.allocate(count),
                () -> {});
    }

    @Override
    public void gemm(Slab a, Slab b, int beta, Memory c) {
        String left = b.transposed() ? "N" : "T";
        String right = a.transposed() ? "T" : "N";
        int m = b.count();
        int n = a.count();
        int k = a.depth();
        int atA = a.values().arrayOffset();
        int atB = b.values().arrayOffset();
        BLAS blas = BLAS.getInstance();
        if (c.values().array() instanceof float[] z) {
            float[] x = (float[]) b.values().array();
            float[] y = (float[]) a.values().array();
            blas.sgemm(left, right, m, n, k, 1, x, atB, b.stride(), y, atA, a.stride(), beta, z, 0, m);
        } else {
            double[] x = (double[]) b.values().array();
            double[] y = (double[]) a.values().array();
            double[] z = c.doubles().array();
            blas.dgemm(left, right, m, n, k, 1, x, atB, b.stride(), y, atA, a.stride(), beta, z, 0, m);
        }
    }

    @Override
    public void syrk(Slab a, int beta, Memory c) {
        // Only dgemm is tuned in the Java implementation, so the whole square beats its dsyrk.
        gemm(a, a, beta, c);
    }

    @Override
    public boolean potrf(int size, Memory a) {
        intW status = new intW(0);
        LAPACK.getInstance().dpotrf("L", size, a.doubles().array(), size, status);
        return status.val == 0;
    }

    @Override
    public void potri(int size, Memory a) {
        intW status = new intW(0);
        LAPACK.getInstance().dpotri("L", size, a.doubles().array(), size, status);
        if (status.val != 0) {
            throw new IllegalStateException("dpotri returned " + status.val);
        }
    }

    @Override
    public void syevd(int size, Memory a, Memory values) {
        double[] work = new double[Blas.syevdDoubles(size)];
        int[] integers = new int[Blas.syevdIntegers(size)];
        intW status = new intW(0);
        LAPACK.getInstance()
                .dsyevd(
                        "V",
                        "L",
                        size,
                        a.doubles().array(),
                        size,
                        values.doubles().array(),
                        work,
                        work.length,
                        integers,
                        integers.length,
                        status);
        Validate.validState(status.val == 0, "dsyevd returned %d", status.val);
    }
}
