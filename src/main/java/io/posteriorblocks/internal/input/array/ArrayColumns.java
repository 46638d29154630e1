package io.posteriorblocks.internal.input.array;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * Reads the table's columns that come from one array, whatever the order of the array's axes.
 *
 * @param first the index in the table of the array's first column
 * @param run how many columns of a row lie side by side in the file
 * @param lengths of the axes of parameters, the one that varies slowest first
 * @param strides of the axes of parameters, in the same order
 */
@SuppressWarnings("serial")
record ArrayColumns(
        StoredArray array,
        LabelledArray.Texts texts,
        int first,
        int count,
        int run,
        long chainStride,
        long drawStride,
        long[] lengths,
        long[] strides)
        implements Serializable {
    /** The rows that are transposed together fill two cache lines of each column. More would leave the cache. */
    private static final int ROWS_AT_A_TIME = 16;

    static ArrayColumns of(PlacedArray placed, int first) {
        StoredArray array = placed.array().values();
        long chainStride = placed.chains() > 1 ? array.stride(placed.chainAxis()) : array.size();
        long drawStride = placed.draws() > 1 ? array.stride(placed.drawAxis()) : array.size();
        return new ArrayColumns(
                array,
                placed.array().texts(),
                first,
                (int) placed.columns(),
                (int) Math.min(chainStride, drawStride),
                chainStride,
                drawStride,
                IntStream.of(placed.otherAxes())
                        .mapToLong(placed.array()::length)
                        .toArray(),
                IntStream.of(placed.otherAxes()).mapToLong(array::stride).toArray());
    }

    /** Where the first column of each row is stored. */
    long[] indexes(int rows, IntToLongFunction chain, IntToLongFunction draw) {
        long[] indexes = new long[rows];
        Arrays.setAll(indexes, row -> chain.applyAsLong(row) * chainStride + draw.applyAsLong(row) * drawStride);
        return indexes;
    }

    /** Reads column c into {@code into}, from the index {@code start(c)} on. A column whose start is −1 is skipped. */
    void read(FSDataInputStream in, long[] indexes, IntUnaryOperator start, double[] into) throws IOException {
        int[] starts = Indexes.integer(count, start);
        int[] wanted = IntStream.of(Indexes.which(count, column -> starts[column] >= 0))
                .map(column -> column - column % run)
                .distinct()
                .toArray();
        int used = IntStream.range(0, count)
                .filter(c -> starts[c] >= 0)
                .map(c -> c % run + 1)
                .max()
                .orElse(1);
        // If most of a row is not wanted, each row is read by itself, up to its last wanted column.
        int width = 2L * used < run && run > StoredArray.SMALLEST_READ ? used : run;
        int step = Math.min(
                indexes.length,
                run == 1
                        ? indexes.length
                        : width < run ? 1 : Math.max(ROWS_AT_A_TIME, StoredArray.SMALLEST_READ / width));
        double[] rows = new double[run == 1 ? 0 : step * width];
        byte[] scratch = new byte[step * width * array.valueBytes()];
        for (int top = 0, some; top < indexes.length; top += some) {
            some = 1;
            while (some < Math.min(step, indexes.length - top)
                    && indexes[top + some] == indexes[top] + (long) some * run) {
                some++;
            }
            for (int column : wanted) {
                long index = indexes[top] + offsetOf(column);
                if (run == 1) {
                    array.read(in, index, scratch, into, starts[column] + top, some);
                } else {
                    array.read(in, index, scratch, rows, 0, some * width);
                    transpose(rows, some, width, starts, column, into, top);
                }
            }
        }
    }

    /** Fills the batch's labels that come from this array. */
    void readLabels(FSDataInputStream in, long[] indexes, int[] labelled, Batch batch) throws IOException {
        double[] values = new double[labelled.length == 0 ? 0 : indexes.length];
        for (int slot : Indexes.which(labelled.length, s -> labelled[s] >= first && labelled[s] < first + count)) {
            int own = labelled[slot] - first;
            boolean isText = texts.typeOf(own).isPresent();
            read(in, indexes, column -> column == own ? 0 : -1, values);
            for (int row = 0; row < values.length; row++) {
                double value = values[row];
                batch.setLabel(
                        slot,
                        row,
                        Double.isNaN(value) ? "" : isText ? texts.distinct().get((int) value) : Words.exact(value));
            }
        }
    }

    private static void transpose(double[] rows, int some, int width, int[] starts, int from, double[] into, int top) {
        for (int c = 0; c < width; c++) {
            int at = starts[from + c];
            for (int row = 0; at >= 0 && row < some; row++) {
                into[at + top + row] = rows[row * width + c];
            }
        }
    }

    private long offsetOf(int column) {
        long offset = 0;
        long rest = column;
        for (int axis = lengths.length - 1; axis >= 0; axis--) {
            offset += rest % lengths[axis] * strides[axis];
            rest /= lengths[axis];
        }
        return offset;
    }
}
