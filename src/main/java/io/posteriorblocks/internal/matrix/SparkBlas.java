package io.posteriorblocks.internal.matrix;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.netlib.util.intW;

/** The netlib that Spark ships. It is column-major, so each call computes the transpose of what is asked. */
record SparkBlas(String reason) implements Blas {
    private record Heap(DoubleBuffer doubles) implements Blas.Buffer {
        @Override
        public void close() {}
    }

    private record HeapFloats(FloatBuffer floats) implements Blas.Floats {
        @Override
        public void close() {}
    }

    @Override
    public String name() {
        return "spark (" + reason + ")";
    }

    @Override
    public Blas.Buffer allocate(int doubles) {
        return new Heap(DoubleBuffer.allocate(doubles));
    }

    @Override
    public Blas.Floats allocateFloats(int count) {
        return new HeapFloats(FloatBuffer.allocate(count));
    }

    @Override
    public void gemm(Blas.Slab a, Blas.Slab b, int beta, Blas.Memory c) {
        String left = b.transposed() ? "N" : "T";
        String right = a.transposed() ? "T" : "N";
        int m = b.count();
        int n = a.count();
        int k = a.depth();
        BLAS blas = BLAS.getInstance();
        if (c instanceof HeapFloats) {
            blas.sgemm(
                    left,
                    right,
                    m,
                    n,
                    k,
                    1,
                    floats(b.memory()),
                    b.offset(),
                    b.stride(),
                    floats(a.memory()),
                    a.offset(),
                    a.stride(),
                    beta,
                    floats(c),
                    0,
                    m);
        } else {
            blas.dgemm(
                    left,
                    right,
                    m,
                    n,
                    k,
                    1,
                    array(b.memory()),
                    b.offset(),
                    b.stride(),
                    array(a.memory()),
                    a.offset(),
                    a.stride(),
                    beta,
                    array(c),
                    0,
                    m);
        }
    }

    @Override
    public void syrk(Blas.Slab a, int beta, Blas.Memory c) {
        // Only dgemm is tuned in the Java implementation, so the whole square beats its dsyrk.
        gemm(a, a, beta, c);
    }

    @Override
    public boolean potrf(int size, Blas.Buffer a) {
        intW status = new intW(0);
        LAPACK.getInstance().dpotrf("L", size, array(a), size, status);
        return status.val == 0;
    }

    @Override
    public void potri(int size, Blas.Buffer a) {
        intW status = new intW(0);
        LAPACK.getInstance().dpotri("L", size, array(a), size, status);
        if (status.val != 0) {
            throw new IllegalStateException("dpotri returned " + status.val);
        }
    }

    private static double[] array(Blas.Memory memory) {
        return ((Heap) memory).doubles().array();
    }

    private static float[] floats(Blas.Memory memory) {
        return ((HeapFloats) memory).floats().array();
    }
}
