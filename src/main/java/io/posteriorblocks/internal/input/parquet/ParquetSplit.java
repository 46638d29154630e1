package io.posteriorblocks.internal.input.parquet;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.Schema;
import io.posteriorblocks.internal.input.table.Split;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Reads some rows of one row group, a batch at a time. */
final class ParquetSplit implements Split.Reader {
    private final ParquetFooter.FileLayout layout;
    private final Schema schema;
    private final ParquetFooter.Group group;
    private final long end;
    private final int step;
    private final Batches batches;
    /** The reader of each array field keeps its position from batch to batch, and so needs buffers of its own. */
    private final Map<Integer, ParquetField> arrays = new HashMap<>();

    private final List<ParquetReader> readers = new ArrayList<>();
    private long next;

    private ParquetSplit(
            ParquetFooter.FileLayout layout,
            Schema schema,
            ParquetFooter.Group group,
            long from,
            long count,
            int step,
            Batches batches) {
        this.layout = layout;
        this.schema = schema;
        this.group = group;
        this.next = from;
        this.end = from + batches.needed(count);
        this.step = step;
        this.batches = batches;
    }

    /**
     * Cuts a row group into splits. A split finds its first row from the pages' counts of values, which works for an
     * array only if every row stores equally many. Otherwise the row group is one split, read in several batches.
     */
    @SuppressWarnings("serial")
    static List<Split> of(
            ParquetFooter.FileLayout layout, Schema schema, ParquetFooter.Group group, long bytes, int maxValues) {
        int columns = Math.max(1, schema.columns());
        if (IntStream.range(0, schema.fields().size())
                .allMatch(field -> !schema.fields().get(field).isSpread() || isEven(layout, schema, group, field))) {
            return DrawFile.ranges(
                    group.rows(),
                    columns,
                    bytes,
                    maxValues,
                    (from, count, batches) -> new ParquetSplit(layout, schema, group, from, count, count, batches));
        }
        return List.of(new Split(
                group.rows() * columns * Double.BYTES,
                group.rows(),
                batches -> new ParquetSplit(layout, schema, group, 0, group.rows(), batches.rows(), batches)));
    }

    /** Whether each of the field's leaves has one value in every row, or as many as the array is wide. */
    private static boolean isEven(
            ParquetFooter.FileLayout layout, Schema schema, ParquetFooter.Group group, int field) {
        return Arrays.stream(group.values(), layout.firstLeaves()[field], layout.firstLeaves()[field + 1])
                .allMatch(values -> values == group.rows()
                        || values == group.rows() * schema.fields().get(field).width());
    }

    @Override
    public @Nullable Batch next() {
        if (next == end) {
            close();
            return null;
        }
        Batch batch = batches.make((int) Math.min(step, end - next), layout.file(), group.firstRow() + next);
        int[] fields = schema.fieldsOf(batches.projection());
        if (fields.length > 0) {
            layout.file().decode("Parquet", () -> fill(fields, batch));
        }
        next += batch.rows();
        return batch;
    }

    private Batch fill(int[] fields, Batch batch) throws IOException {
        int[] numbers = batches.projection().numberSlots(schema.columns());
        int[] labels = batches.projection().labelSlots(schema.columns());
        try (ParquetReader scalars = new ParquetReader(layout)) {
            for (int index : fields) {
                int column = schema.starts()[index];
                if (schema.fields().get(index).isSpread()) {
                    ParquetField field = array(index);
                    for (int row = 0; row < batch.rows(); row++) {
                        schema.spread(index, field.nextArray(), numbers, batch, row);
                    }
                } else {
                    copyScalars(scalars.field(group, index).scalar(), numbers[column], labels[column], batch);
                }
            }
        }
        return batch;
    }

    private ParquetField array(int index) throws IOException {
        ParquetField field = arrays.get(index);
        if (field == null) {
            readers.add(new ParquetReader(layout));
            field = readers.get(readers.size() - 1).field(group, index);
            if (batches.projection().wholeArrays()) {
                // Arrays of unequal lengths may have the same total as arrays of equal lengths, so the count of values
                // does not locate a row. The earlier rows are read and discarded.
                for (long row = 0; row < next; row++) {
                    field.nextArray();
                }
            } else {
                int leaf = layout.firstLeaves()[index];
                for (ParquetColumn column : field.leaves()) {
                    column.skip(next * (group.values()[leaf++] / group.rows()));
                }
            }
            arrays.put(index, field);
        }
        return field;
    }

    private void copyScalars(ParquetColumn values, int numberSlot, int labelSlot, Batch batch) throws IOException {
        values.skip(next);
        if (numberSlot >= 0) {
            values.read(batch.values(), batch.start(numberSlot), batch.rows());
        } else {
            for (int row = 0; row < batch.rows(); row++) {
                batch.setLabel(labelSlot, row, values.nextLabel());
            }
        }
    }

    @Override
    public void close() {
        readers.forEach(reader -> Uncheck.run(reader::close));
        readers.clear();
    }
}
