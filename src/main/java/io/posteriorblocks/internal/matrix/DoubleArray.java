package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import java.io.ObjectStreamField;
import java.nio.ByteBuffer;

/** A {@link NumberArray} of doubles. */
public final class DoubleArray extends NumberArray {
    private static final long serialVersionUID = 1L;

    /** Hides the field from Java's serialisation. Marking it transient would hide it from Kryo too. */
    @SuppressWarnings("UnusedVariable")
    private static final ObjectStreamField[] serialPersistentFields = {};

    private double[] values;

    public DoubleArray(double[] values) {
        this.values = values;
    }

    /** The array itself, not a copy. */
    public double[] values() {
        return values;
    }

    @Override
    FloatingPoint precision() {
        return FloatingPoint.DOUBLE;
    }

    @Override
    int length() {
        return values.length;
    }

    @Override
    double get(int index) {
        return values[index];
    }

    @Override
    void set(int index, double value) {
        values[index] = value;
    }

    @Override
    void read(int index, double[] into, int at, int count) {
        System.arraycopy(values, index, into, at, count);
    }

    @Override
    void allocate(int length) {
        values = new double[length];
    }

    @Override
    void toBytes(int index, int count, ByteBuffer bytes) {
        bytes.asDoubleBuffer().put(values, index, count);
    }

    @Override
    void fromBytes(int index, int count, ByteBuffer bytes) {
        bytes.asDoubleBuffer().get(values, index, count);
    }
}
