package io.posteriorblocks.internal.input.binary;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.Schema;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.storage.StoredFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Consecutive ranges of a Parquet file, each of which makes one batch. */
record ParquetSplit(StoredFile file, Schema schema, List<Rows> ranges) implements Split {
    /** Columns are fetched this many bytes at a time, so that a huge row group is never held whole. */
    private static final long FETCH_BYTES = 2 << 20;

    /** Rows of one row group, which itself starts at row {@code groupStart} of the file. */
    record Rows(int group, long groupStart, long from, int count) implements Serializable {}

    @Override
    public long bytes() {
        return ranges.stream().mapToLong(Rows::count).sum() * schema.columns() * Double.BYTES;
    }

    @Override
    public Split.Reader open(Batches batches) {
        ParquetFileReader reader = file.decode("Parquet", () -> ParquetFile.open(file));
        Iterator<Rows> pending = ranges.iterator();
        return new Split.Reader() {
            @Override
            public @Nullable Batch next() {
                if (!pending.hasNext()) {
                    close();
                    return null;
                }
                return file.decode("Parquet", () -> read(reader, pending.next(), batches));
            }

            @Override
            public void close() {
                Split.close(reader);
            }
        };
    }

    private Batch read(ParquetFileReader reader, Rows rows, Batches batches) throws IOException {
        Batch batch = batches.make(rows.count(), file, rows.groupStart() + rows.from());
        int[] numbers = batches.projection().numberSlots(schema.columns());
        int[] labels = batches.projection().labelSlots(schema.columns());
        int[] wanted = schema.fieldsOf(batches.projection());
        MessageType stored = reader.getFileMetaData().getSchema();
        long fieldBytes =
                Math.max(1, reader.getRowGroups().get(rows.group()).getCompressedSize() / stored.getFieldCount());
        // Each fetch looks at every column's metadata, so there must not be too many.
        int step = (int) Math.max(1 + wanted.length / 64, FETCH_BYTES / fieldBytes);
        for (int first = 0; first < wanted.length; first += step) {
            int[] some = Arrays.copyOfRange(wanted, first, Math.min(wanted.length, first + step));
            List<ParquetField> fields = ParquetFile.fetch(
                    reader,
                    rows.group(),
                    IntStream.of(some).mapToObj(stored::getType).toList());
            for (int i = 0; i < some.length; i++) {
                int column = schema.starts()[some[i]];
                if (schema.fields().get(some[i]).isSpread()) {
                    copyArrays(fields.get(i), some[i], rows, numbers, batch);
                } else {
                    copyScalars(fields.get(i).scalar(), rows, numbers[column], labels[column], batch);
                }
            }
        }
        return batch;
    }

    private void copyArrays(ParquetField field, int index, Rows rows, int[] slots, Batch batch) throws IOException {
        for (long row = -rows.from(); row < rows.count(); row++) {
            double[] elements = field.nextArray();
            if (row >= 0) {
                schema.spread(index, elements, slots, batch, (int) row);
            }
        }
    }

    private static void copyScalars(ParquetColumn values, Rows rows, int numberSlot, int labelSlot, Batch batch)
            throws IOException {
        values.skip(rows.from());
        if (numberSlot >= 0) {
            values.read(batch.values(), batch.start(numberSlot), rows.count());
        } else {
            for (int row = 0; row < rows.count(); row++) {
                batch.setLabel(labelSlot, row, values.nextLabel());
            }
        }
    }
}
