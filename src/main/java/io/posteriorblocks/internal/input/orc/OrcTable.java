package io.posteriorblocks.internal.input.orc;

import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.Labels;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Schema;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DecimalColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ListColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.StructColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.orc.RecordReader;
import org.apache.orc.StripeInformation;
import org.apache.orc.StripeStatistics;
import org.apache.orc.TypeDescription;
import org.jspecify.annotations.Nullable;

/** Reads ORC a stripe at a time, with the library that Spark ships. */
@SuppressWarnings("serial")
public final class OrcTable {
    private OrcTable() {}

    public static DrawFile of(StoredFile file, Optional<InputFormat> format) {
        return file.decode("ORC", () -> {
            try (Reader reader = open(file)) {
                TypeDescription root = reader.getSchema();
                if (root.getCategory() != TypeDescription.Category.STRUCT) {
                    throw new InvalidInputException(file + " is ORC with values of type " + root.getCategory()
                            + ", not a table. Write it with named columns.");
                }
                List<Schema.Field> fields = new ArrayList<>();
                for (int f = 0; f < root.getChildren().size(); f++) {
                    TypeDescription type = root.getChildren().get(f);
                    // The parsed schema cuts a name off at a backtick.
                    String name = reader.getFileTail().getFooter().getTypes(0).getFieldNames(f);
                    Schema.Kind kind = kindOf(type);
                    int width = kind.isSpread() ? firstLength(file, reader, f) : 1;
                    fields.add(new Schema.Field(name, kind, "values of type " + type, width));
                }
                Schema schema = Schema.of(file.toString(), fields);
                List<Split> stripes = new ArrayList<>();
                long rows = 0;
                List<StripeStatistics> statistics = reader.getStripeStatistics();
                for (StripeInformation stripe : reader.getStripes()) {
                    OrcStripe place = new OrcStripe(
                            file,
                            schema,
                            stripes.size(),
                            rows,
                            statistics.size() == reader.getStripes().size()
                                    ? StatisticsCheck.figuresOf(
                                            statistics.get(stripes.size()).getColumnStatistics())
                                    : new double[0]);
                    stripes.add(new Split(stripe.getLength(), stripe.getNumberOfRows(), place::open));
                    rows = DrawFile.checkRows(rows + stripe.getNumberOfRows(), file);
                }
                DrawFile.checkShape(file, 1, rows, schema.columns());
                TableHeader header = schema.header(file.toString(), "ORC", format, null);
                return new DrawFile(
                        rows == 0 ? header.with(TableHeader.Trait.EMPTY) : header,
                        file.length(),
                        (bytes, maxValues) -> stripes);
            }
        });
    }

    private static Reader open(StoredFile file) throws IOException {
        FileSystem guarded = new FilterFileSystem(file.storage().fileSystem(file.path())) {
            @Override
            public FSDataInputStream open(Path path) {
                return file.open();
            }
        };
        try {
            return OrcFile.createReader(
                    file.path(),
                    OrcFile.readerOptions(file.storage().configuration())
                            .filesystem(guarded)
                            .useUTCTimestamp(true)
                            .maxLength(file.length()));
        } catch (NoClassDefFoundError e) {
            if (String.valueOf(e.getMessage()).contains("brotli")) {
                throw new InvalidInputException(
                        file
                                + " is compressed with BROTLI, which is not supported. Write it again with snappy, zstd or zlib.",
                        e);
            }
            throw e;
        }
    }

    private static Schema.Kind kindOf(TypeDescription type) {
        return switch (type.getCategory()) {
            case BOOLEAN, BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, DECIMAL -> Schema.Kind.NUMBER;
            case STRING, VARCHAR, CHAR -> Schema.Kind.TEXT;
            case LIST ->
                kindOf(type.getChildren().get(0)) == Schema.Kind.NUMBER ? Schema.Kind.ARRAY : Schema.Kind.OTHER;
            case STRUCT -> type.getFieldNames().equals(Schema.VECTOR_FIELDS) ? Schema.Kind.VECTOR : Schema.Kind.OTHER;
            default -> Schema.Kind.OTHER;
        };
    }

    private static int firstLength(StoredFile file, Reader reader, int field) throws IOException {
        VectorizedRowBatch one = reader.getSchema().createRowBatch(1);
        for (StripeInformation stripe : reader.getStripes()) {
            try (RecordReader rows = rows(file, reader, stripe, new int[] {field})) {
                while (rows.nextBatch(one)) {
                    double[] elements = array(one.cols[field], 0);
                    if (elements != null) {
                        return elements.length;
                    }
                }
            }
        }
        return 0;
    }

    private static RecordReader rows(StoredFile file, Reader reader, StripeInformation stripe, int[] fields)
            throws IOException {
        TypeDescription root = reader.getSchema();
        boolean[] included = new boolean[root.getMaximumId() + 1];
        included[0] = true;
        for (int field : fields) {
            TypeDescription type = root.getChildren().get(field);
            Arrays.fill(included, type.getId(), type.getMaximumId() + 1, true);
        }
        IntegerRuns.check(file, reader, stripe, included);
        return reader.rows(
                reader.options().range(stripe.getOffset(), stripe.getLength()).include(included));
    }

    /** Where a row's value is in a vector, or −1 if it is null. */
    static int index(ColumnVector vector, int row) {
        int index = vector.isRepeating ? 0 : row;
        return !vector.noNulls && vector.isNull[index] ? -1 : index;
    }

    private static double number(ColumnVector vector, int row) {
        int index = index(vector, row);
        if (index < 0) {
            return Double.NaN;
        }
        if (vector instanceof DoubleColumnVector doubles) {
            return doubles.vector[index];
        }
        return vector instanceof LongColumnVector longs
                ? (double) longs.vector[index]
                : ((DecimalColumnVector) vector).vector[index].doubleValue();
    }

    private static String label(ColumnVector vector, TypeDescription type, int row) {
        int index = index(vector, row);
        if (index < 0) {
            return "";
        }
        if (vector instanceof LongColumnVector longs) {
            return switch (type.getCategory()) {
                case DATE -> Labels.date(longs.vector[index]);
                case BOOLEAN -> Boolean.toString(longs.vector[index] != 0);
                default -> Long.toString(longs.vector[index]);
            };
        }
        if (vector instanceof TimestampColumnVector times) {
            return Labels.time(Instant.ofEpochSecond(Math.floorDiv(times.time[index], 1000), times.nanos[index]));
        }
        if (vector instanceof BytesColumnVector text) {
            return text.toString(index);
        }
        StringBuilder text = new StringBuilder();
        vector.stringifyValue(text, index);
        return vector instanceof DoubleColumnVector ? Words.exact(number(vector, row)) : text.toString();
    }

    private static double @Nullable [] array(ColumnVector vector, int row) {
        int index = index(vector, row);
        if (index < 0) {
            return null;
        }
        if (vector instanceof StructColumnVector struct) {
            double[] indexes = array(struct.fields[2], index);
            double[] values = array(struct.fields[3], index);
            return indexes == null || values == null
                    ? values
                    : Schema.dense(number(struct.fields[1], index), indexes, values);
        }
        ListColumnVector list = (ListColumnVector) vector;
        return Indexes.numeric((int) list.lengths[index], i -> number(list.child, (int) list.offsets[index] + i));
    }

    private record OrcStripe(StoredFile file, Schema schema, int number, long firstRow, double[] statistics)
            implements Serializable {
        Split.Reader open(Batches batches) {
            return file.decode("ORC", () -> new StripeReader(this, batches));
        }
    }

    private static final class StripeReader implements Split.Reader {
        private final OrcStripe stripe;
        private final Batches batches;
        private final Projection projection;
        private final int[] fields;
        private final List<TypeDescription> types;
        private final RecordReader records;
        private final VectorizedRowBatch vectors;
        private final StatisticsCheck check;
        private long row;
        private boolean closed;

        StripeReader(OrcStripe stripe, Batches batches) throws IOException {
            this.stripe = stripe;
            this.batches = batches;
            this.projection = batches.projection();
            this.fields = stripe.schema().fieldsOf(projection);
            this.row = stripe.firstRow();
            this.check = new StatisticsCheck(stripe.statistics());
            try (Reader reader = open(stripe.file())) {
                TypeDescription root = reader.getSchema();
                this.records = rows(stripe.file(), reader, reader.getStripes().get(stripe.number()), fields);
                // ORC would allocate a vector for every field. It passes over those that are null.
                int size = Math.min(batches.rows(), VectorizedRowBatch.DEFAULT_SIZE);
                this.types = root.getChildren();
                this.vectors = new VectorizedRowBatch(types.size(), size);
                for (int field : fields) {
                    vectors.cols[field] = TypeDescription.createStruct()
                            .addField("only", types.get(field).clone())
                            .createRowBatch(size)
                            .cols[0];
                }
            }
        }

        @Override
        public @Nullable Batch next() {
            if (closed || !stripe.file().decode("ORC", this::advance)) {
                close();
                return null;
            }
            return stripe.file().decode("ORC", this::convert);
        }

        private boolean advance() throws IOException {
            if (!records.nextBatch(vectors)) {
                check.finish();
                return false;
            }
            IntStream.of(fields).forEach(field -> check.add(types.get(field), vectors.cols[field], vectors.size));
            return true;
        }

        private Batch convert() {
            Schema schema = stripe.schema();
            Batch batch = batches.make(vectors.size, stripe.file(), row);
            row += vectors.size;
            int[] numbers = projection.numberSlots(schema.columns());
            int[] labels = projection.labelSlots(schema.columns());
            for (int field : fields) {
                int numberSlot = numbers[schema.starts()[field]];
                int labelSlot = labels[schema.starts()[field]];
                for (int r = 0; r < vectors.size; r++) {
                    if (schema.fields().get(field).isSpread()) {
                        schema.spread(field, array(vectors.cols[field], r), numbers, batch, r);
                    } else if (numberSlot >= 0) {
                        batch.setNumber(numberSlot, r, number(vectors.cols[field], r));
                    } else {
                        batch.setLabel(labelSlot, r, label(vectors.cols[field], types.get(field), r));
                    }
                }
            }
            return batch;
        }

        @Override
        public void close() {
            if (!closed) {
                closed = true;
                Uncheck.run(records::close);
            }
        }
    }
}
