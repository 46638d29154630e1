package io.posteriorblocks.internal.matrix;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyrk;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.matrix.Blas.Memory;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import org.apache.commons.lang3.Validate;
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
            return SystemBlas.find().orElseGet(() -> new SparkBlas("OpenBLAS did not load: " + e));
        }
    }

    @Override
    public String name() {
        return "openblas";
    }

    @Override
    public Memory allocate(FloatingPoint precision, int count) {
        // The system's fresh pages are zero already, and calloc does not touch them.
        Pointer memory = Pointer.calloc(Math.max(1, count), precision.bytes());
        if (memory == null) {
            throw new OutOfMemoryError("There is no room outside the heap for " + count + " numbers");
        }
        Pointer typed = precision == FloatingPoint.DOUBLE ? new DoublePointer(memory) : new FloatPointer(memory);
        return new Memory(typed.capacity(count).limit(count).asBuffer(), () -> Pointer.free(memory));
    }

    @Override
    public void gemm(Slab a, Slab b, int beta, Memory c) {
        int left = a.transposed() ? CblasTrans : CblasNoTrans;
        int right = b.transposed() ? CblasNoTrans : CblasTrans;
        int m = a.count();
        int n = b.count();
        int k = a.depth();
        if (a.values() instanceof FloatBuffer x && b.values() instanceof FloatBuffer y) {
            cblas_sgemm(CblasRowMajor, left, right, m, n, k, 1, x, a.stride(), y, b.stride(), beta, c.floats(), n);
        } else if (a.values() instanceof DoubleBuffer x && b.values() instanceof DoubleBuffer y) {
            cblas_dgemm(CblasRowMajor, left, right, m, n, k, 1, x, a.stride(), y, b.stride(), beta, c.doubles(), n);
        } else {
            throw new IllegalArgumentException("The operands differ in precision");
        }
    }

    @Override
    public void syrk(Slab a, int beta, Memory c) {
        int form = a.transposed() ? CblasTrans : CblasNoTrans;
        int n = a.count();
        if (a.values() instanceof FloatBuffer x) {
            cblas_ssyrk(CblasRowMajor, CblasUpper, form, n, a.depth(), 1, x, a.stride(), beta, c.floats(), n);
        } else {
            DoubleBuffer x = (DoubleBuffer) a.values();
            cblas_dsyrk(CblasRowMajor, CblasUpper, form, n, a.depth(), 1, x, a.stride(), beta, c.doubles(), n);
        }
    }

    @Override
    public boolean potrf(int size, Memory a) {
        return openblas.LAPACKE_dpotrf_work(openblas.LAPACK_COL_MAJOR, LOWER, size, a.doubles(), size) == 0;
    }

    @Override
    public void potri(int size, Memory a) {
        int status = openblas.LAPACKE_dpotri_work(openblas.LAPACK_COL_MAJOR, LOWER, size, a.doubles(), size);
        if (status != 0) {
            throw new IllegalStateException("dpotri returned " + status);
        }
    }

    @Override
    public void syevd(int size, Memory a, Memory values) {
        int status = openblas.LAPACKE_dsyevd(
                openblas.LAPACK_COL_MAJOR, (byte) 'V', LOWER, size, a.doubles(), size, values.doubles());
        Validate.validState(status == 0, "dsyevd returned %d", status);
    }
}
