package io.posteriorblocks.internal.matrix;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;

/** The OpenBLAS in our jar. It works on native memory, since JNI would copy a Java array on every call. */
final class OpenBlas implements Blas {
    private static final Blas LOADED = tryToLoad();

    // LAPACK's lower triangle in column-major order is our upper one, and needs no transposed copy.
    private static final byte LOWER = 'L';

    private record Native(DoublePointer pointer, DoubleBuffer doubles) implements Blas.Buffer {
        @Override
        public void close() {
            Pointer.free(pointer);
        }
    }

    private record NativeFloats(FloatPointer pointer, FloatBuffer floats) implements Blas.Floats {
        @Override
        public void close() {
            Pointer.free(pointer);
        }
    }

    private OpenBlas() {}

    static Blas load() {
        return LOADED;
    }

    private static Blas tryToLoad() {
        try {
            // JavaCPP would otherwise refuse to allocate once the whole process passes a multiple of the heap's size.
            System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
            NativeFolder.choose();
            Loader.load(openblas_nolapack.class);
            // Spark runs a task on every core already.
            org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads(1);
            return new OpenBlas();
        } catch (IOException | LinkageError | RuntimeException e) {
            return new SparkBlas("OpenBLAS did not load: " + e);
        }
    }

    @Override
    public String name() {
        return TUNED;
    }

    @Override
    public Blas.Buffer allocate(int doubles) {
        DoublePointer pointer = new DoublePointer(zeros(doubles, Double.BYTES))
                .capacity(doubles)
                .limit(doubles);
        return new Native(pointer, pointer.asBuffer());
    }

    @Override
    public Blas.Floats allocateFloats(int count) {
        FloatPointer pointer =
                new FloatPointer(zeros(count, Float.BYTES)).capacity(count).limit(count);
        return new NativeFloats(pointer, pointer.asBuffer());
    }

    @Override
    public void gemm(Blas.Slab a, Blas.Slab b, int beta, Blas.Memory c) {
        int left = a.transposed() ? CblasTrans : CblasNoTrans;
        int right = b.transposed() ? CblasNoTrans : CblasTrans;
        int m = a.count();
        int n = b.count();
        int k = a.depth();
        if (c instanceof NativeFloats sums) {
            openblas_nolapack.cblas_sgemm(
                    CblasRowMajor,
                    left,
                    right,
                    m,
                    n,
                    k,
                    1,
                    floats(a),
                    a.stride(),
                    floats(b),
                    b.stride(),
                    beta,
                    sums.pointer(),
                    n);
        } else {
            openblas_nolapack.cblas_dgemm(
                    CblasRowMajor,
                    left,
                    right,
                    m,
                    n,
                    k,
                    1,
                    doubles(a),
                    a.stride(),
                    doubles(b),
                    b.stride(),
                    beta,
                    pointer(c),
                    n);
        }
    }

    @Override
    public void syrk(Blas.Slab a, int beta, Blas.Memory c) {
        int form = a.transposed() ? CblasTrans : CblasNoTrans;
        int n = a.count();
        if (c instanceof NativeFloats sums) {
            openblas_nolapack.cblas_ssyrk(
                    CblasRowMajor, CblasUpper, form, n, a.depth(), 1, floats(a), a.stride(), beta, sums.pointer(), n);
        } else {
            openblas_nolapack.cblas_dsyrk(
                    CblasRowMajor, CblasUpper, form, n, a.depth(), 1, doubles(a), a.stride(), beta, pointer(c), n);
        }
    }

    @Override
    public boolean potrf(int size, Blas.Buffer a) {
        return openblas.LAPACKE_dpotrf_work(openblas.LAPACK_COL_MAJOR, LOWER, size, pointer(a), size) == 0;
    }

    @Override
    public void potri(int size, Blas.Buffer a) {
        int status = openblas.LAPACKE_dpotri_work(openblas.LAPACK_COL_MAJOR, LOWER, size, pointer(a), size);
        if (status != 0) {
            throw new IllegalStateException("dpotri returned " + status);
        }
    }

    /** The system's fresh pages are zero already, and calloc does not touch them. */
    private static Pointer zeros(int count, int bytes) {
        Pointer memory = Pointer.calloc(Math.max(1, count), bytes);
        if (memory == null) {
            throw new OutOfMemoryError("There is no room outside the heap for " + (long) count * bytes + " bytes");
        }
        return memory;
    }

    private static DoublePointer pointer(Blas.Memory memory) {
        return ((Native) memory).pointer();
    }

    private static DoublePointer doubles(Blas.Slab slab) {
        return pointer(slab.memory()).getPointer(slab.offset());
    }

    private static FloatPointer floats(Blas.Slab slab) {
        return ((NativeFloats) slab.memory()).pointer().getPointer(slab.offset());
    }
}
