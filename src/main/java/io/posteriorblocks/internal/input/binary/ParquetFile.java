package io.posteriorblocks.internal.input.binary;

import io.posteriorblocks.InputFormat;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Schema;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.storage.StoredFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/**
 * Reads Parquet pages straight into batches. Spark's scan builds rows and one expression a column, which on a wide
 * table takes several times longer than the arithmetic.
 */
public final class ParquetFile {
    /** Columns are fetched this many bytes at a time, so that a huge row group is never held whole. */
    private static final long FETCH_BYTES = 4 << 20;

    private ParquetFile() {}

    public static DrawFile of(StoredFile file, Optional<InputFormat> format) {
        return file.decode("Parquet", () -> {
            try (ParquetFileReader reader = open(file)) {
                long[] groups = reader.getRowGroups().stream()
                        .mapToLong(group -> DrawFile.checkRows(group.getRowCount(), file))
                        .toArray();
                long rows = DrawFile.checkRows(LongStream.of(groups).sum(), file);
                List<Schema.Field> fields = new ArrayList<>();
                for (Type type : reader.getFileMetaData().getSchema().getFields()) {
                    Schema.Kind kind = ParquetField.kindOf(type);
                    int width = kind == Schema.Kind.ARRAY || kind == Schema.Kind.VECTOR
                            ? firstLength(reader, type, groups)
                            : 1;
                    fields.add(new Schema.Field(
                            type.getName(),
                            kind,
                            kind == Schema.Kind.TEXT ? "text" : ParquetField.describe(type),
                            width));
                }
                Schema schema = Schema.of(file.toString(), fields);
                String sparkSchema =
                        reader.getFileMetaData().getKeyValueMetaData().get("org.apache.spark.sql.parquet.row.metadata");
                return new DrawFile(
                        schema.header(file.toString(), "Parquet", format, sparkSchema),
                        rows * schema.columns() * Double.BYTES,
                        (bytes, maxValues) -> splits(file, schema, groups, bytes, maxValues));
            }
        });
    }

    static ParquetFileReader open(StoredFile file) throws IOException {
        return ParquetFileReader.open(
                new Source(file),
                HadoopReadOptions.builder(file.storage().configuration())
                        .usePageChecksumVerification()
                        .build());
    }

    /** Fetches some top-level fields of a row group. */
    static List<ParquetField> fetch(ParquetFileReader reader, int group, List<Type> types) throws IOException {
        reader.setRequestedSchema(new MessageType("draws", types));
        PageReadStore pages = reader.readRowGroup(group);
        List<ParquetField> fields = new ArrayList<>();
        for (Type type : types) {
            List<ColumnDescriptor> leaves = new MessageType("draws", type).getColumns();
            fields.add(new ParquetField(leaves.stream()
                    .map(leaf -> new ParquetColumn(leaf, pages.getPageReader(leaf)))
                    .toList()));
        }
        return fields;
    }

    private static int firstLength(ParquetFileReader reader, Type type, long[] groups) throws IOException {
        for (int group = 0; group < groups.length; group++) {
            ParquetField field = groups[group] == 0
                    ? null
                    : fetch(reader, group, List.of(type)).get(0);
            for (long row = 0; field != null && row < groups[group]; row++) {
                double[] elements = field.nextArray();
                if (elements != null) {
                    return elements.length;
                }
            }
        }
        return 0;
    }

    private static List<Split> splits(StoredFile file, Schema schema, long[] groups, long bytes, int maxValues) {
        List<Split> splits = new ArrayList<>();
        long before = 0;
        for (int g = 0; g < groups.length; g++) {
            int group = g;
            long groupStart = before;
            // Each range of a group decodes the pages before it again, so a group is cut only if it is well oversize.
            splits.addAll(DrawFile.ranges(
                    groups[g],
                    schema.columns(),
                    bytes * 3 / 2,
                    maxValues,
                    (from, count) -> new Rows(file, schema, group, groupStart, from, count)));
            before += groups[g];
        }
        return splits;
    }

    /** Rows of one row group, which itself starts at row {@code groupStart} of the file. */
    private record Rows(StoredFile file, Schema schema, int group, long groupStart, long from, int count)
            implements Split {
        @Override
        public long bytes() {
            return (long) count * schema.columns() * Double.BYTES;
        }

        @Override
        public Split.Reader open(Projection projection, int batchRows) {
            return Split.Reader.once(() -> file.decode("Parquet", () -> read(projection)));
        }

        private Batch read(Projection projection) throws IOException {
            Batch batch = Batch.ofRows(projection, count, file, groupStart + from);
            int[] numbers = projection.numberSlots(schema.columns());
            int[] labels = projection.labelSlots(schema.columns());
            int[] wanted = schema.fieldsOf(projection);
            try (ParquetFileReader reader = ParquetFile.open(file)) {
                MessageType stored = reader.getFileMetaData().getSchema();
                BlockMetaData block = reader.getRowGroups().get(group);
                long fieldBytes = Math.max(1, block.getCompressedSize() / stored.getFieldCount());
                int step = (int) Math.max(1, FETCH_BYTES / fieldBytes);
                for (int first = 0; first < wanted.length; first += step) {
                    int[] some = Arrays.copyOfRange(wanted, first, Math.min(wanted.length, first + step));
                    List<ParquetField> fields = fetch(
                            reader,
                            group,
                            IntStream.of(some).mapToObj(stored::getType).toList());
                    for (int i = 0; i < some.length; i++) {
                        copy(fields.get(i), some[i], numbers, labels, batch);
                    }
                }
            }
            return batch;
        }

        private void copy(ParquetField field, int index, int[] numbers, int[] labels, Batch batch) throws IOException {
            int column = schema.starts()[index];
            if (schema.fields().get(index).isSpread()) {
                for (long row = -from; row < count; row++) {
                    double[] elements = field.nextArray();
                    if (row >= 0) {
                        schema.spread(index, elements, numbers, batch, (int) row);
                    }
                }
                return;
            }
            ParquetColumn values = field.scalar();
            values.skip(from);
            if (numbers[column] >= 0) {
                values.read(batch.values(), batch.start(numbers[column]), count);
            } else {
                for (int row = 0; row < count; row++) {
                    batch.setLabel(labels[column], row, values.nextLabel());
                }
            }
        }
    }

    private record Source(StoredFile file) implements InputFile {
        @Override
        public long getLength() {
            return file.length();
        }

        @Override
        public SeekableInputStream newStream() {
            FSDataInputStream in = file.open();
            return new DelegatingSeekableInputStream(in) {
                @Override
                public long getPos() throws IOException {
                    return in.getPos();
                }

                @Override
                public void seek(long position) throws IOException {
                    in.seek(position);
                }
            };
        }

        @Override
        public String toString() {
            return "it";
        }
    }
}
