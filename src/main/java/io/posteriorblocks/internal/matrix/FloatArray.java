package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import java.io.ObjectStreamField;
import java.nio.ByteBuffer;

/** A {@link NumberArray} of floats. */
final class FloatArray extends NumberArray {
    private static final long serialVersionUID = 1L;

    /** Hides the field from Java's serialisation. Marking it transient would hide it from Kryo too. */
    @SuppressWarnings("UnusedVariable")
    private static final ObjectStreamField[] serialPersistentFields = {};

    private float[] values;

    FloatArray(int length) {
        this.values = new float[length];
    }

    @Override
    FloatingPoint precision() {
        return FloatingPoint.SINGLE;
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
        values[index] = (float) value;
    }

    @Override
    void read(int index, double[] into, int at, int count) {
        for (int k = 0; k < count; k++) {
            into[at + k] = values[index + k];
        }
    }

    @Override
    void allocate(int length) {
        values = new float[length];
    }

    @Override
    void toBytes(int index, int count, ByteBuffer bytes) {
        bytes.asFloatBuffer().put(values, index, count);
    }

    @Override
    void fromBytes(int index, int count, ByteBuffer bytes) {
        bytes.asFloatBuffer().get(values, index, count);
    }
}
