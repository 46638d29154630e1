package io.posteriorblocks.internal.input.binary;

import io.posteriorblocks.InputFormat;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.Schema;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.storage.StoredFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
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
        List<ParquetSplit.Rows> ranges = new ArrayList<>();
        long before = 0;
        for (int g = 0; g < groups.length; g++) {
            int group = g;
            long groupStart = before;
            // Each range of a group decodes the pages before it again, so a group is cut only if it is well oversize.
            ranges.addAll(DrawFile.ranges(
                    groups[g],
                    schema.columns(),
                    bytes * 3 / 2,
                    maxValues,
                    (from, count) -> new ParquetSplit.Rows(group, groupStart, from, count)));
            before += groups[g];
        }
        // The footer of a wide file is slow to parse, so one reader serves all the ranges of a task.
        double rows = Math.max(1, (double) bytes / Double.BYTES / Math.max(1, schema.columns()));
        return ranges.stream()
                .collect(Collectors.groupingBy(
                        range -> (long) ((range.groupStart() + range.from() + range.count() / 2.0) / rows),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .<Split>map(some -> new ParquetSplit(file, schema, some))
                .toList();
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
