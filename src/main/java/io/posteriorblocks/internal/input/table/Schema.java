package io.posteriorblocks.internal.input.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * The typed fields of Parquet, ORC or a Dataset, as flat columns. An array or vector field is spread over as many
 * columns as it has elements.
 *
 * @param starts the first column of each field, and the number of columns last
 */
public record Schema(List<Field> fields, int[] starts) implements Serializable {
    /** The fields in which Spark stores an MLlib vector. Type 0 is sparse. */
    public static final List<String> VECTOR_FIELDS = List.of("type", "size", "indices", "values");

    /** What a field holds. */
    public enum Kind {
        NUMBER,
        TEXT,
        ARRAY,
        VECTOR,
        OTHER;

        /** Whether a field of this kind gives a column for each of its elements. */
        public boolean isSpread() {
            return this == ARRAY || this == VECTOR;
        }
    }

    /**
     * A top-level field.
     *
     * @param type the format's own name for its type
     * @param width the length of an array or vector, and otherwise 1
     */
    public record Field(String name, Kind kind, String type, int width) implements Serializable {
        public boolean isSpread() {
            return kind.isSpread();
        }
    }

    public static Schema of(String source, List<Field> fields) {
        int[] starts = new int[fields.size() + 1];
        for (int f = 0; f < fields.size(); f++) {
            starts[f + 1] = Names.checkCount((long) starts[f] + fields.get(f).width(), source);
        }
        return new Schema(List.copyOf(fields), starts);
    }

    public int columns() {
        return starts[fields.size()];
    }

    /**
     * The header. The elements of a vector take their names from MLlib's attributes, if it has any.
     *
     * @param sparkSchema the schema as Spark writes it in JSON, or null
     */
    public TableHeader header(String source, String format, Optional<InputFormat> named, @Nullable String sparkSchema) {
        List<String> columns = new ArrayList<>();
        Map<String, String> nonNumeric = new HashMap<>();
        // An array is the whole draw unless another column holds parameters too.
        List<Field> numeric = fields.stream()
                .filter(field ->
                        field.isSpread() || (field.kind() == Kind.NUMBER && !CommonBookkeeping.includes(field.name())))
                .limit(2)
                .toList();
        List<ArrayField> arrays = new ArrayList<>();
        for (int f = 0; f < fields.size(); f++) {
            Field field = fields.get(f);
            if (field.isSpread()) {
                ArrayField array = new ArrayField(field.name(), f, starts[f], field.width(), numeric.size() == 1);
                arrays.add(array);
                columns.addAll(elementNames(field, array::nameAt, sparkSchema));
            } else {
                columns.add(field.name());
                if (field.kind() != Kind.NUMBER) {
                    nonNumeric.put(field.name(), field.type());
                }
            }
        }
        return TableHeader.of(source, format, SamplerConvention.of(named, columns), columns)
                .withNonNumeric(nonNumeric)
                .withArrays(arrays);
    }

    /** A copy without the names of scalar fields. Tasks read by index, and deserialise this copy much faster. */
    public Schema nameless() {
        Map<Kind, Field> shared = new EnumMap<>(Kind.class);
        return new Schema(
                fields.stream()
                        .map(field -> field.isSpread()
                                ? field
                                : shared.computeIfAbsent(field.kind(), kind -> new Field("", kind, "", 1)))
                        .toList(),
                starts);
    }

    /** The fields that hold any of the projected columns. */
    public int[] fieldsOf(Projection projection) {
        IntStream arrays = IntStream.range(0, projection.wholeArrays() ? fields.size() : 0)
                .filter(field -> fields.get(field).isSpread());
        return IntStream.concat(
                        arrays, projection.stored(columns()).map(column -> Indexes.findInterval(column, starts)))
                .sorted()
                .distinct()
                .toArray();
    }

    /** Stores one row's array. Null stands for a row of missing values. */
    public void spread(int field, double @Nullable [] elements, int[] slots, Batch batch, int row) {
        if (batch.projection().wholeArrays()) {
            batch.setArray(field, row, elements == null ? new double[0] : elements);
            return;
        }
        int width = fields.get(field).width();
        if (elements != null && elements.length != width) {
            throw ArrayField.ragged(batch.place(row), fields.get(field).name(), elements.length, width);
        }
        for (int i = 0; i < width; i++) {
            int slot = slots[starts[field] + i];
            if (slot >= 0) {
                batch.setNumber(slot, row, elements == null ? Double.NaN : elements[i]);
            }
        }
    }

    /** The elements of a sparse MLlib vector. */
    public static double[] dense(double size, double[] indexes, double[] values) {
        Damage.unless(
                size >= 0
                        && indexes.length == values.length
                        && DoubleStream.of(indexes).allMatch(i -> i >= 0 && i < size),
                "a sparse vector has impossible indexes");
        double[] elements = new double[Names.checkCount((long) size, "A vector")];
        for (int i = 0; i < indexes.length; i++) {
            elements[(int) indexes[i]] = values[i];
        }
        return elements;
    }

    private static List<String> elementNames(Field field, IntFunction<String> nameAt, @Nullable String sparkSchema) {
        List<String> names = new ArrayList<>(Indexes.list(field.width(), nameAt));
        if (field.width() == 0 || sparkSchema == null || !sparkSchema.contains("ml_attr")) {
            return names;
        }
        for (JsonNode described :
                Uncheck.get(() -> new ObjectMapper().readTree(sparkSchema)).path("fields")) {
            if (described.path("name").asText().equals(field.name())) {
                for (JsonNode attribute :
                        described.at("/metadata/ml_attr/attrs").findParents("idx")) {
                    int index = attribute.path("idx").asInt();
                    Damage.unless(index >= 0 && index < names.size(), "a vector has more names than values");
                    names.set(index, attribute.path("name").asText(names.get(index)));
                }
            }
        }

        return names;
    }
}
