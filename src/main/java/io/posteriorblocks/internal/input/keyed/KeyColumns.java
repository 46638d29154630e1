package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that tell posteriors apart. A key is a list of labels, one for each column, and a missing value is the empty label.
 * Labels are compared as text. A column's type serves only to sort the keys and to write them.
 */
@SuppressWarnings("serial")
public record KeyColumns(List<String> names, List<Type> types) implements Serializable {
    /** From here on, a double cannot hold every whole number. */
    private static final double INEXACT = 0x1p53;

    /** R writes round numbers with an exponent, as in 1e+05. */
    private static final Pattern EXPONENT = Pattern.compile("-?\\d(\\.\\d+)?e[-+]\\d\\d");

    /**
     * A column has the first of these types in whose usual spelling all of its labels are written. So 007 stays text.
     */
    public enum Type {
        INTEGER,
        DOUBLE,
        DATE,
        TEXT;

        private @Nullable Object parse(String label) {
            if (label.isEmpty() || (this != TEXT && label.equals("NA"))) {
                return null;
            }
            return switch (this) {
                case INTEGER -> Long.valueOf(label);
                case DOUBLE -> Double.valueOf(label);
                case DATE -> LocalDate.parse(label);
                case TEXT -> label;
            };
        }

        private boolean spells(String label) {
            try {
                Object value = parse(label);
                return value instanceof Double number
                        ? Double.isFinite(number)
                                && (List.of(label(number), number.toString()).contains(label)
                                        || EXPONENT.matcher(label).matches())
                        : value == null || value.toString().equals(label);
            } catch (NumberFormatException | DateTimeParseException otherType) {
                return false;
            }
        }
    }

    /** {@code declared} gives the table's own type for each column that is not numeric. */
    static KeyColumns of(List<String> names, Map<String, String> declared, Collection<List<String>> keys) {
        return new KeyColumns(
                names,
                Indexes.list(
                        names.size(),
                        c -> typeOf(
                                names.get(c),
                                declared.get(names.get(c)),
                                keys.stream().map(key -> key.get(c)).distinct().toList())));
    }

    /** Refuses two spellings of one value, such as 1 and 1.0, and floating-point keys that may have lost digits. */
    private static Type typeOf(String name, @Nullable String declared, List<String> labels) {
        Type first = declared == null ? Type.INTEGER : declared.equals("text") ? Type.TEXT : Type.DATE;
        Type type = EnumSet.range(first, Type.TEXT).stream()
                .filter(one -> labels.stream().allMatch(one::spells)
                        && labels.stream().anyMatch(label -> one.parse(label) != null))
                .findFirst()
                .orElse(Type.TEXT);
        Map<String, String> spelt = new HashMap<>();
        for (String label : labels) {
            Object value = type.parse(label);
            String other = spelt.put(label(value), label);
            if (other != null) {
                throw new InvalidInputException(
                        "--by " + Words.quote(name) + " has both " + Words.quote(other) + " and " + Words.quote(label)
                                + ", which may be one key or two. Write all files' keys in one way.");
            }
            if (value instanceof Double number && Math.abs(number) >= INEXACT) {
                throw new InvalidInputException(
                        "--by " + Words.quote(name)
                                + " has numbers of 16 digits or more in floating point, where two keys may have become one. Give the column as text.");
            }
        }
        return type;
    }

    /** The label of a key's value, which is a whole number, a double, a date, text or null. */
    public static String label(@Nullable Object value) {
        return value instanceof Double number ? Words.exact(number) : Objects.toString(value, "");
    }

    /** The labels of a key's values, by which the posteriors of two runs are matched. */
    public static List<String> labels(Map<String, @Nullable Object> by) {
        return by.values().stream().map(KeyColumns::label).toList();
    }

    /** A key's values by the names of the columns, in their order. */
    public Map<String, @Nullable Object> values(List<String> key) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        IntStream.range(0, names.size())
                .forEach(c -> values.put(names.get(c), types.get(c).parse(key.get(c))));
        return Collections.unmodifiableMap(values);
    }

    /** The keys in the order of their values, with the missing one first. */
    List<List<String>> sorted(Collection<List<String>> keys) {
        return keys.stream()
                .sorted(IntStream.range(0, names.size())
                        .mapToObj(c -> Comparator.comparing(
                                (List<String> key) -> types.get(c).parse(key.get(c)),
                                Comparator.nullsFirst(KeyColumns::compare)))
                        .reduce(Comparator::thenComparing)
                        .orElseThrow())
                .toList();
    }

    private static int compare(Object first, Object second) {
        if (first instanceof Long a && second instanceof Long b) {
            return a.compareTo(b);
        }
        return first instanceof Double a && second instanceof Double b
                ? a.compareTo(b)
                : first.toString().compareTo(second.toString());
    }
}
