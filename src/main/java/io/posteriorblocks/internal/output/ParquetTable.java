package io.posteriorblocks.internal.output;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.input.keyed.KeyColumns;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * A table that the driver writes as one Parquet file, without Spark SQL, which takes seconds to start.
 *
 * @param rows a value for each field: an Integer, Long, Double, Boolean, LocalDate, String or double[], or null
 */
record ParquetTable(MessageType schema, Map<String, String> metadata, Iterator<@Nullable Object[]> rows) {
    /** The driver holds one row group of each file that it writes, so this is a quarter of Parquet's default. */
    private static final long ROW_GROUP_BYTES = 32L << 20;

    /** This table with the columns of a key before its own. One that is named like an own column gets the prefix {@code by_}. */
    ParquetTable keyed(KeyColumns columns, Iterator<@Nullable Object[]> keyedRows) {
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        schema.getFields().forEach(field -> taken.add(field.getName()));
        List<Type> fields = new ArrayList<>();
        for (int c = 0; c < columns.names().size(); c++) {
            String name = columns.names().get(c);
            while (!taken.add(name)) {
                name = "by_" + name;
            }
            Types.PrimitiveBuilder<PrimitiveType> type = switch (columns.types().get(c)) {
                case INTEGER -> Types.optional(PrimitiveTypeName.INT64);
                case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
                case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
                case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
            };
            fields.add(type.named(name));
        }
        fields.addAll(schema.getFields());
        return new ParquetTable(new MessageType(schema.getName(), fields), metadata, keyedRows);
    }

    /** A row of {@link #keyed}. */
    static @Nullable Object[] keyedRow(Map<String, @Nullable Object> by, @Nullable Object[] row) {
        return ArrayUtils.addAll(by.values().toArray(), row);
    }

    void write(FSDataOutputStream out, Configuration configuration) throws IOException {
        try (ParquetWriter<@Nullable Object[]> writer = new Builder(new Target(out))
                .withConf(configuration)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .withMinRowCountForPageSizeCheck(10)
                .withMaxRowCountForPageSizeCheck(100)
                .withDictionaryEncoding(false)
                .build()) {
            while (rows.hasNext()) {
                writer.write(rows.next());
            }
        }
    }

    private final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
        Builder(OutputFile file) {
            super(file);
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        @SuppressWarnings("deprecation") // The replacement is missing from the Parquet of Spark 3.5.
        protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration configuration) {
            return new RowWriter();
        }
    }

    private final class RowWriter extends WriteSupport<@Nullable Object[]> {
        private @Nullable RecordConsumer consumer;

        @Override
        @SuppressWarnings("deprecation") // The replacement is missing from the Parquet of Spark 3.5.
        public WriteContext init(Configuration configuration) {
            return new WriteContext(schema, metadata);
        }

        @Override
        public void prepareForWrite(RecordConsumer target) {
            consumer = target;
        }

        @Override
        public void write(@Nullable Object[] row) {
            RecordConsumer out = requireNonNull(consumer);
            out.startMessage();
            for (int field = 0; field < row.length; field++) {
                Object value = row[field];
                if (value != null) {
                    out.startField(schema.getFieldName(field), field);
                    add(out, value);
                    out.endField(schema.getFieldName(field), field);
                }
            }
            out.endMessage();
        }
    }

    private static void add(RecordConsumer out, Object value) {
        if (value instanceof Integer number) {
            out.addInteger(number);
        } else if (value instanceof Long number) {
            out.addLong(number);
        } else if (value instanceof LocalDate date) {
            out.addInteger((int) date.toEpochDay());
        } else if (value instanceof Double number) {
            out.addDouble(number);
        } else if (value instanceof Boolean flag) {
            out.addBoolean(flag);
        } else if (value instanceof String text) {
            out.addBinary(Binary.fromString(text));
        } else {
            addList(out, (double[]) value);
        }
    }

    private static void addList(RecordConsumer out, double[] elements) {
        out.startGroup();
        if (elements.length > 0) {
            out.startField("list", 0);
            for (double element : elements) {
                out.startGroup();
                out.startField("element", 0);
                out.addDouble(element);
                out.endField("element", 0);
                out.endGroup();
            }
            out.endField("list", 0);
        }
        out.endGroup();
    }

    /** Lets Parquet write to an open stream. Opening the file itself, Parquet would add a {@code .crc} file. */
    private record Target(FSDataOutputStream out) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSize) {
            return new DelegatingPositionOutputStream(out) {
                @Override
                public long getPos() {
                    return out.getPos();
                }
            };
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) {
            return create(blockSize);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
