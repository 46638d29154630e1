package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A large array in either precision, whose users see only doubles. It is serialised by bulk copies, since Java converts one
 * value at a time, several times more slowly.
 */
public abstract sealed class NumberArray implements Serializable permits DoubleArray, FloatArray {
    private static final long serialVersionUID = 1L;
    private static final int PIECE = 1 << 14;

    static NumberArray zeros(FloatingPoint precision, int length) {
        return precision == FloatingPoint.DOUBLE ? new DoubleArray(new double[length]) : new FloatArray(length);
    }

    abstract FloatingPoint precision();

    abstract int length();

    abstract double get(int index);

    abstract void set(int index, double value);

    abstract void read(int index, double[] into, int at, int count);

    /** Replaces the storage by this many zeros. */
    abstract void allocate(int length);

    abstract void toBytes(int index, int count, ByteBuffer bytes);

    abstract void fromBytes(int index, int count, ByteBuffer bytes);

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeInt(length());
        byte[] bytes = new byte[Math.min(PIECE, length()) * precision().bytes()];
        for (int from = 0; from < length(); from += PIECE) {
            toBytes(from, Math.min(PIECE, length() - from), view(bytes));
            out.writeUnshared(bytes);
        }
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        allocate(in.readInt());
        for (int from = 0; from < length(); from += PIECE) {
            fromBytes(from, Math.min(PIECE, length() - from), view((byte[]) in.readUnshared()));
        }
    }

    private static ByteBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
