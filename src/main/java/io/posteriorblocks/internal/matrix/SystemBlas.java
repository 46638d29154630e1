package io.posteriorblocks.internal.matrix;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.matrix.Blas.Memory;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.Validate;

/**
 * The system's own OpenBLAS or MKL, for a Linux that is too old for the bundled OpenBLAS. It is called through JNA,
 * since the native parts of JavaCPP and of Spark's netlib need glibc 2.34 too.
 */
record SystemBlas(NativeLibrary library) implements Blas {
    private static final List<String> LIBRARIES =
            List.of("libopenblasp.so.0", "libopenblas.so.0", "libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so");

    /** Without RTLD_GLOBAL, which would offer the library's names to all others in the process. */
    private static final int RTLD_LAZY = 1;

    // The constants of cblas.h.
    private static final int ROW_MAJOR = 101;
    private static final int PLAIN = 111;
    private static final int TRANSPOSED = 112;
    private static final int UPPER = 121;

    /** The first library that the system has. An OpenBLAS built without threads will not do, since it may lack locks. */
    static Optional<Blas> find() {
        for (String name : LIBRARIES) {
            try {
                NativeLibrary library = NativeLibrary.getInstance(name, Map.of(Library.OPTION_OPEN_FLAGS, RTLD_LAZY));
                boolean mkl = name.contains("mkl");
                if (mkl || library.getFunction("openblas_get_parallel").invokeInt(new Object[0]) != 0) {
                    library.getFunction("dpotri_");
                    SystemBlas blas = new SystemBlas(library);
                    // Spark runs a task on every core already.
                    blas.call(mkl ? "MKL_Set_Num_Threads" : "openblas_set_num_threads", 1);
                    return Optional.of(blas);
                }
            } catch (LinkageError absent) {
                // The next may be there.
            }
        }
        return Optional.empty();
    }

    @Override
    public String name() {
        return "system (" + library.getName() + ")";
    }

    @Override
    public Memory allocate(FloatingPoint precision, int count) {
        var memory = new com.sun.jna.Memory((long) Math.max(1, count) * precision.bytes());
        memory.clear();
        ByteBuffer bytes = memory.getByteBuffer(0, (long) count * precision.bytes());
        return new Memory(
                precision == FloatingPoint.DOUBLE ? bytes.asDoubleBuffer() : bytes.asFloatBuffer(), memory::close);
    }

    @Override
    public void gemm(Slab a, Slab b, int beta, Memory c) {
        call(
                routine("gemm", c),
                ROW_MAJOR,
                a.transposed() ? TRANSPOSED : PLAIN,
                b.transposed() ? PLAIN : TRANSPOSED,
                a.count(),
                b.count(),
                a.depth(),
                scalar(1, c),
                a.values(),
                a.stride(),
                b.values(),
                b.stride(),
                scalar(beta, c),
                c.values(),
                b.count());
    }

    @Override
    public void syrk(Slab a, int beta, Memory c) {
        call(
                routine("syrk", c),
                ROW_MAJOR,
                UPPER,
                a.transposed() ? TRANSPOSED : PLAIN,
                a.count(),
                a.depth(),
                scalar(1, c),
                a.values(),
                a.stride(),
                scalar(beta, c),
                c.values(),
                a.count());
    }

    @Override
    public boolean potrf(int size, Memory a) {
        return lapack("dpotrf_", size, a) == 0;
    }

    @Override
    public void potri(int size, Memory a) {
        Validate.validState(lapack("dpotri_", size, a) == 0, "dpotri failed");
    }

    @Override
    public void syevd(int size, Memory a, Memory values) {
        int[] n = {size};
        double[] work = new double[Blas.syevdDoubles(size)];
        int[] integers = new int[Blas.syevdIntegers(size)];
        int[] status = {0};
        call(
                "dsyevd_",
                "V",
                "L",
                n,
                a.values(),
                n,
                values.values(),
                work,
                new int[] {work.length},
                integers,
                new int[] {integers.length},
                status,
                1L,
                1L);
        Validate.validState(status[0] == 0, "dsyevd returned %d", status[0]);
    }

    /** Fortran takes its numbers by reference, and the length of a text last. Its lower triangle is our upper one. */
    private int lapack(String routine, int size, Memory a) {
        int[] status = {0};
        call(routine, "L", new int[] {size}, a.values(), new int[] {size}, status, 1L);
        return status[0];
    }

    private void call(String routine, Object... arguments) {
        library.getFunction(routine).invokeVoid(arguments);
    }

    private static String routine(String name, Memory c) {
        return (c.values() instanceof FloatBuffer ? "cblas_s" : "cblas_d") + name;
    }

    private static Object scalar(int value, Memory c) {
        if (c.values() instanceof FloatBuffer) {
            return (float) value;
        }
        return (double) value;
    }
}
