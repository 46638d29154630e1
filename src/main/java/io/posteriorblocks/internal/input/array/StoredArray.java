package io.posteriorblocks.internal.input.array;

import io.posteriorblocks.internal.storage.StoredFile;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * Floats that lie side by side in a file. A value's index is its place in that order.
 *
 * @param start the offset of the first value
 * @param fortran whether the first axis varies fastest, as in R, and not the last
 */
@SuppressWarnings("serial")
record StoredArray(StoredFile file, long start, int valueBytes, boolean bigEndian, boolean fortran, long[] shape)
        implements Serializable {
    static final String KIND = "an array";

    /** A read of fewer values than this costs more in its call than in its bytes. */
    static final int SMALLEST_READ = 8192;

    int rank() {
        return shape.length;
    }

    long size() {
        return LongStream.of(shape).reduce(1, Math::multiplyExact);
    }

    /** How far apart the indexes of neighbours along an axis are. */
    long stride(int axis) {
        return Arrays.stream(shape, fortran ? 0 : axis + 1, fortran ? axis : rank())
                .reduce(1, Math::multiplyExact);
    }

    /** Reads consecutive values. {@code scratch} must have room for their bytes. */
    void read(FSDataInputStream in, long index, byte[] scratch, double[] into, int at, int count) throws IOException {
        in.seek(start + index * valueBytes);
        in.readFully(scratch, 0, count * valueBytes);
        ByteBuffer bytes = ByteBuffer.wrap(scratch).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        if (valueBytes == Double.BYTES) {
            bytes.asDoubleBuffer().get(into, at, count);
        } else {
            for (int i = 0; i < count; i++) {
                into[at + i] = bytes.getFloat(i * Float.BYTES);
            }
        }
    }

    /**
     * Element [i][j] of the result is the value at the index {@code origins[i] + offsets[j]}. The offsets must ascend.
     */
    double[][] sample(long[] origins, long[] offsets) {
        double[][] values = new double[origins.length][offsets.length];
        double[] page = new double[SMALLEST_READ];
        byte[] scratch = new byte[SMALLEST_READ * valueBytes];
        // The sequences are read side by side, so that the file is read once, from its start on.
        int[] next = new int[origins.length];
        long size = size();
        return file.decode(KIND, () -> {
            try (FSDataInputStream in = file.open()) {
                while (true) {
                    long first = IntStream.range(0, next.length)
                            .filter(s -> next[s] < offsets.length)
                            .mapToLong(s -> origins[s] + offsets[next[s]])
                            .min()
                            .orElse(size);
                    if (first == size) {
                        return values;
                    }
                    read(in, first, scratch, page, 0, (int) Math.min(page.length, size - first));
                    for (int s = 0; s < next.length; s++) {
                        for (;
                                next[s] < offsets.length && origins[s] + offsets[next[s]] < first + page.length;
                                next[s]++) {
                            values[s][next[s]] = page[(int) (origins[s] + offsets[next[s]] - first)];
                        }
                    }
                }
            }
        });
    }

    @Override
    public String toString() {
        return LongStream.of(shape).mapToObj(Long::toString).collect(Collectors.joining(", ", "(", ")"));
    }
}
