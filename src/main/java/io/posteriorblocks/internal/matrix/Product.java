package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.matrix.Blas.Memory;
import java.util.stream.Stream;

/**
 * A running sum of the dot products between two sets of vectors: C += A·Bᵀ, by level-3 BLAS. Operands pass through two
 * buffers of fixed size, so the memory held is C and two slabs, however long the vectors are. Close it to free them.
 */
public final class Product implements AutoCloseable {
    /** The depth of OpenBLAS's own panels. Deeper slabs were no faster in the benchmarks, and take more memory. */
    public static final int SLAB = 256;

    /**
     * In single precision, the sums are moved into doubles after this many slabs, so that the rounding error does not
     * grow with the vectors' length.
     */
    private static final int SLABS_IN_FLOATS = 128;

    private final Blas blas;
    private final FloatingPoint precision;
    private final int rows;
    private final int columns;
    private final Memory left;
    private final Memory right;
    private final Memory sums;
    private final double[] line;
    private final float[] floats;
    private double[] handedOver = new double[0];
    private int slabs;
    private boolean upperOnly;

    /** Takes the dot products, a row at a time. */
    @FunctionalInterface
    public interface RowConsumer {
        /**
         * The consumer may change the line. After {@link Product#addSquare}, a row is given from its diagonal on, and
         * otherwise from column 0.
         */
        void accept(int row, int from, double[] line);
    }

    public Product(Blas blas, FloatingPoint precision, int rows, int columns) {
        this.blas = blas;
        this.precision = precision;
        this.rows = rows;
        this.columns = columns;
        this.line = new double[Math.max(SLAB, Math.max(rows, columns))];
        this.floats = new float[line.length];
        this.sums = blas.allocate(precision, Math.multiplyExact(rows, columns));
        this.left = blas.allocate(precision, Math.multiplyExact(rows, SLAB));
        this.right = blas.allocate(precision, Math.multiplyExact(columns, SLAB));
    }

    /** The row-major dot products of two sets of vectors, in double precision. */
    public static double[] of(Blas blas, Operand a, Operand b) {
        try (Product product = new Product(blas, FloatingPoint.DOUBLE, a.count(), b.count())) {
            product.add(a, b);
            return product.result();
        }
    }

    public void add(Operand a, Operand b) {
        for (int from = 0; from < a.length(); from += SLAB) {
            int beta = nextSlab();
            blas.gemm(stage(a, from, left), stage(b, from, right), beta, sums);
        }
    }

    /** Adds the upper triangle of A·Aᵀ, at half the cost of {@link #add}. One product must not use both methods. */
    public void addSquare(Operand a) {
        upperOnly = true;
        for (int from = 0; from < a.length(); from += SLAB) {
            int beta = nextSlab();
            blas.syrk(stage(a, from, left), beta, sums);
        }
    }

    /** A row-major copy of the sums so far. After {@link #addSquare}, it has zeros below its diagonal. */
    public double[] result() {
        return copyTo(new double[rows * columns]);
    }

    public void forEachRow(RowConsumer consumer) {
        for (int row = 0; row < rows; row++) {
            int from = upperOnly ? row : 0;
            sums.get(row * columns + from, line, from, columns - from);
            for (int column = from; handedOver.length > 0 && column < columns; column++) {
                line[column] += handedOver[row * columns + column];
            }
            consumer.accept(row, from, line);
        }
    }

    private double[] copyTo(double[] all) {
        forEachRow((row, from, values) -> System.arraycopy(values, from, all, row * columns + from, columns - from));
        return all;
    }

    /** BLAS's β for the next slab: 0 if the sums have just been moved into doubles, and otherwise 1. */
    private int nextSlab() {
        if (precision == FloatingPoint.DOUBLE || ++slabs <= SLABS_IN_FLOATS) {
            return 1;
        }
        handedOver = handedOver.length > 0 ? copyTo(handedOver) : result();
        slabs = 1;
        return 0;
    }

    private Blas.Slab stage(Operand operand, int from, Memory memory) {
        int count = operand.count();
        int depth = Math.min(SLAB, operand.length() - from);
        boolean byEntry = operand.layout() == Operand.Orientation.BY_ENTRY;
        int size = byEntry ? count : depth;
        for (int k = 0; k < (byEntry ? depth : count); k++) {
            if (precision == FloatingPoint.DOUBLE) {
                operand.lines().copy(byEntry ? from + k : k, byEntry ? 0 : from, size, line);
                memory.doubles().put(k * size, line, 0, size);
            } else {
                operand.lines().copy(byEntry ? from + k : k, byEntry ? 0 : from, size, line, floats);
                memory.floats().put(k * size, floats, 0, size);
            }
        }
        return new Blas.Slab(memory.values(), count, depth, byEntry);
    }

    @Override
    public void close() {
        Stream.of(left, right, sums).forEach(Memory::close);
    }
}
