package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.InputFormat;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.OnExecutors;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.catalog.HiveTableRelation;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.runtime.BoxedUnit;

/**
 * A Dataset, read by position from Spark's internal rows. No column is ever named to Catalyst, so names may hold any
 * character, and width costs no code generation.
 */
@SuppressWarnings("serial")
public record DatasetTable(
        WorkSizes sizes, JavaRDD<InternalRow> rows, DataType[] types, Schema schema, TableHeader header)
        implements Table {
    private static final List<String> VECTORS =
            List.of("org.apache.spark.ml.linalg.Vector", "org.apache.spark.mllib.linalg.Vector");

    /** Reads the schema. The width of an array column takes a Spark job, which looks at its first value. */
    public static DatasetTable open(SparkRun spark, Dataset<Row> draws, String source, Optional<InputFormat> format) {
        JavaRDD<InternalRow> rows = repeatableRows(spark, draws);
        StructField[] stored = draws.schema().fields();
        DataType[] types = Stream.of(stored).map(StructField::dataType).toArray(DataType[]::new);
        List<Schema.Field> fields = new ArrayList<>();
        for (int f = 0; f < stored.length; f++) {
            Schema.Kind kind = kindOf(types[f]);
            int width = kind.isSpread() ? firstLength(rows, f, types[f]) : 1;
            String typeName = kind == Schema.Kind.TEXT ? "text" : "values of type " + types[f].simpleString();
            fields.add(new Schema.Field(stored[f].name(), kind, typeName, width));
        }
        Schema schema = Schema.of(source, fields);
        String json = fields.stream().anyMatch(Schema.Field::isSpread)
                ? draws.schema().json()
                : null;
        TableHeader header = schema.header(source, "Spark table", format, json)
                .with(TableHeader.Trait.FRAGMENT)
                .with(TableHeader.Role.KEY, partitionKeys(draws));
        return new DatasetTable(spark.sizes(), rows, types, schema, header);
    }

    @Override
    public List<TableHeader> headers() {
        return List.of(header);
    }

    @Override
    public Partitions<Batch> read(List<Projection> projections) {
        Projection projection = projections.get(0);
        Converter converter =
                new Converter(header.source(), schema, types, projection, sizes.batchRows(projection.width()));
        return new OnExecutors<>(rows).mapPartitionsWithIndex(converter::batches);
    }

    /** Rows whose partitions hold the same draws each time they are read, or else fail to be read. */
    private static JavaRDD<InternalRow> repeatableRows(SparkRun spark, Dataset<Row> draws) {
        JavaRDD<InternalRow> rows = draws.queryExecution().toRdd().toJavaRDD();
        String level = rows.rdd().outputDeterministicLevel().toString();
        // A seeded rand() repeats its values, but after a shuffle it gives them to other rows.
        boolean changes = level.equals("INDETERMINATE")
                || (level.equals("UNORDERED")
                        && !draws.queryExecution().analyzed().deterministic());
        if (!changes) {
            return rows;
        }
        // A local checkpoint is computed only once. If one of its partitions is lost, the job fails, and does not
        // compute different rows in its place.
        JavaRDD<InternalRow> frozen = rows.map(InternalRow::copy);
        spark.cache(new OnExecutors<>(frozen), StorageLevel.MEMORY_AND_DISK());
        frozen.rdd().localCheckpoint().count();
        return frozen;
    }

    /** The columns that the Dataset takes from the names of folders. */
    private static List<String> partitionKeys(Dataset<Row> draws) {
        List<String> keys = new ArrayList<>();
        draws.queryExecution().analyzed().foreach(node -> {
            if (node instanceof LogicalRelation relation && relation.relation() instanceof HadoopFsRelation files) {
                keys.addAll(List.of(files.partitionSchema().fieldNames()));
            } else if (node instanceof HiveTableRelation hive) {
                keys.addAll(List.of(hive.tableMeta().partitionSchema().fieldNames()));
            }
            return BoxedUnit.UNIT;
        });
        return keys;
    }

    private static boolean isNumeric(DataType type) {
        return type instanceof NumericType || type instanceof BooleanType;
    }

    private static String label(@Nullable Object value, DataType type) {
        if (value instanceof Integer days && type instanceof DateType) {
            return Labels.date(days);
        }
        if (value instanceof Long micros && (type instanceof TimestampType || type instanceof TimestampNTZType)) {
            return Labels.time(micros, ChronoUnit.MICROS);
        }
        if (value instanceof Decimal decimal) {
            return Labels.decimal(decimal.toJavaBigDecimal());
        }
        return value instanceof Double || value instanceof Float
                ? Words.exact(number(value))
                : Objects.toString(value, "");
    }

    private static Schema.Kind kindOf(DataType type) {
        if (type instanceof ArrayType array && isNumeric(array.elementType())) {
            return Schema.Kind.ARRAY;
        }
        if (type instanceof UserDefinedType<?> custom
                && VECTORS.contains(custom.userClass().getName())) {
            return Schema.Kind.VECTOR;
        }
        return isNumeric(type) ? Schema.Kind.NUMBER : type instanceof StringType ? Schema.Kind.TEXT : Schema.Kind.OTHER;
    }

    private static int firstLength(JavaRDD<InternalRow> rows, int field, DataType type) {
        List<Integer> first = rows.filter(row -> !row.isNullAt(field))
                .map(row -> array(row, field, type).length)
                .take(1);
        return first.isEmpty() ? 0 : first.get(0);
    }

    private static double number(@Nullable Object value) {
        if (value instanceof Boolean truth) {
            return truth ? 1 : 0;
        }
        return value == null
                ? Double.NaN
                : value instanceof Decimal decimal ? decimal.toDouble() : ((Number) value).doubleValue();
    }

    private static double[] array(InternalRow row, int field, DataType type) {
        if (type instanceof ArrayType array) {
            ArrayData data = row.getArray(field);
            return Indexes.numeric(
                    data.numElements(), i -> data.isNullAt(i) ? Double.NaN : number(data.get(i, array.elementType())));
        }
        Object vector = ((UserDefinedType<?>) type).deserialize(row.get(field, type));
        return vector instanceof org.apache.spark.ml.linalg.Vector current
                ? current.toArray()
                : ((org.apache.spark.mllib.linalg.Vector) vector).toArray();
    }

    private record Converter(String source, Schema schema, DataType[] types, Projection projection, int batchRows)
            implements Serializable {
        Iterator<Batch> batches(int partition, Iterator<InternalRow> rows) {
            int[] fields = schema.fieldsOf(projection);
            int[] numbers = projection.numberSlots(schema.columns());
            int[] labels = projection.labelSlots(schema.columns());
            AtomicLong read = new AtomicLong();
            Batches batches = new Batches(projection, batchRows);
            return Iterators.until(() -> {
                if (!rows.hasNext()) {
                    return null;
                }
                Batch batch = batches.make(batchRows, source + ", partition " + partition, read.getAndAdd(batchRows));
                int count = 0;
                for (; count < batchRows && rows.hasNext(); count++) {
                    InternalRow row = rows.next();
                    for (int field : fields) {
                        copy(row, field, numbers, labels, batch, count);
                    }
                }
                batch.endAt(count);
                return batch;
            });
        }

        private void copy(InternalRow row, int field, int[] numbers, int[] labels, Batch batch, int to) {
            boolean missing = row.isNullAt(field);
            if (schema.fields().get(field).isSpread()) {
                schema.spread(field, missing ? null : array(row, field, types[field]), numbers, batch, to);
                return;
            }
            int column = schema.starts()[field];
            Object value = missing ? null : row.get(field, types[field]);
            int slot = numbers[column];
            if (slot >= 0) {
                batch.setNumber(slot, to, number(value));
            } else {
                batch.setLabel(labels[column], to, label(value, types[field]));
            }
        }
    }
}
