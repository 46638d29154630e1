package io.posteriorblocks.internal.input.keyed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.internal.input.table.ArrayField;
import io.posteriorblocks.internal.input.table.Batch;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * Some rows of one posterior from one file, as bytes that are cheap to shuffle. A row is stored as its runs of
 * consecutive numbers that are not missing, then its labels, and then its arrays. So a posterior takes no room for the
 * columns that only others have.
 */
final class PackedRows implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int NO_MORE_RUNS = -1;

    private final String[] key;
    private final int file;
    private final int partition;
    private int rows;
    private byte[] bytes = new byte[0];
    private int length;

    /**
     * Receives the cells of a row, by their slots in a {@link RowLayout}. It may ignore the bytes that it is offered.
     */
    interface Reader {
        default void numbers(int firstSlot, int count, ByteBuffer bytes, int offset) {}

        default void label(int slot, int length, ByteBuffer utf8, int offset) {}

        void array(int index, int length, ByteBuffer bytes, int offset);
    }

    PackedRows(List<String> key, int file, int partition) {
        this.key = key.toArray(String[]::new);
        this.file = file;
        this.partition = partition;
    }

    List<String> key() {
        return List.of(key);
    }

    int file() {
        return file;
    }

    /** The partition that read the rows. */
    int partition() {
        return partition;
    }

    int rows() {
        return rows;
    }

    /** Appends a row of a batch, and gives the bytes that it took. */
    int add(Batch batch, int row, RowLayout layout) {
        int before = length;
        int width = layout.numbers();
        for (int slot = 0; slot < width; slot++) {
            int first = slot;
            while (slot < width && !Double.isNaN(batch.number(slot, row))) {
                slot++;
            }
            if (slot > first) {
                ByteBuffer run = append(2 * Integer.BYTES + (slot - first) * Double.BYTES)
                        .putInt(first)
                        .putInt(slot - first);
                for (int own = first; own < slot; own++) {
                    run.putDouble(batch.number(own, row));
                }
            }
        }
        append(Integer.BYTES).putInt(NO_MORE_RUNS);
        for (int slot = 0; slot < layout.labels(); slot++) {
            byte[] utf8 = batch.label(layout.keys() + slot, row).getBytes(UTF_8);
            append(Integer.BYTES + utf8.length).putInt(utf8.length).put(utf8);
        }
        for (ArrayField array : layout.arrays()) {
            double[] elements = batch.array(array.field(), row);
            append(Integer.BYTES + elements.length * Double.BYTES)
                    .putInt(elements.length)
                    .asDoubleBuffer()
                    .put(elements);
        }
        rows++;
        return length - before;
    }

    /** Frees the buffer's spare capacity. */
    PackedRows trimmed() {
        bytes = Arrays.copyOf(bytes, length);
        return this;
    }

    /** The rows from their start, for {@link #readRow}. */
    ByteBuffer open() {
        return ByteBuffer.wrap(bytes, 0, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    static void readRow(ByteBuffer rows, RowLayout layout, Reader reader) {
        for (int first = rows.getInt(); first != NO_MORE_RUNS; first = rows.getInt()) {
            int count = rows.getInt();
            reader.numbers(first, count, rows, skip(rows, count * Double.BYTES));
        }
        for (int slot = 0; slot < layout.labels(); slot++) {
            int count = rows.getInt();
            reader.label(slot, count, rows, skip(rows, count));
        }
        for (int index = 0; index < layout.arrays().size(); index++) {
            int count = rows.getInt();
            reader.array(index, count, rows, skip(rows, count * Double.BYTES));
        }
    }

    /** Moves past some bytes, and gives their offset. */
    private static int skip(ByteBuffer rows, int count) {
        int offset = rows.position();
        rows.position(offset + count);
        return offset;
    }

    private ByteBuffer append(int count) {
        if (length + count > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(length + count, bytes.length + bytes.length / 2));
        }
        length += count;
        return ByteBuffer.wrap(bytes, length - count, count).order(ByteOrder.LITTLE_ENDIAN);
    }
}
