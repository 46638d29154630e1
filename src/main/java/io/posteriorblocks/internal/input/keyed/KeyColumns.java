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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    /** A column has the first of these types that spells all of its labels as they are, and keeps them apart. So 007 stays text. */
    public enum Type {
        INTEGER,
        DOUBLE,
        DATE,
        TEXT;

        private Object parse(String label) {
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
                return (label(value).equals(label) || value.toString().equals(label))
                        && !(value instanceof Double number && !Double.isFinite(number));
            } catch (NumberFormatException | DateTimeParseException otherType) {
                return false;
            }
        }
    }

    /** {@code declared} has what a table says that its columns hold, for those that hold no numbers. */
    static KeyColumns of(List<String> names, Map<String, String> declared, Collection<List<String>> keys) {
        return new KeyColumns(
                names,
                Indexes.list(
                        names.size(),
                        c -> typeOf(
                                names.get(c),
                                declared.get(names.get(c)),
                                keys.stream()
                                        .map(key -> key.get(c))
                                        .filter(label -> !label.isEmpty())
                                        .distinct()
                                        .toList())));
    }

    private static Type typeOf(String name, @Nullable String declared, List<String> labels) {
        Type first = declared == null ? Type.INTEGER : declared.equals("text") ? Type.TEXT : Type.DATE;
        Type type = EnumSet.range(first, Type.TEXT).stream()
                .filter(one -> labels.stream().allMatch(one::spells)
                        && labels.stream().map(one::parse).distinct().count() == labels.size())
                .findFirst()
                .orElseThrow();
        if (type == Type.DOUBLE && labels.stream().anyMatch(label -> Math.abs(Double.parseDouble(label)) >= INEXACT)) {
            throw new InvalidInputException(
                    "--by " + Words.quote(name)
                            + " has numbers of 16 digits or more in floating point, where two keys may have become one. Give the column as text.");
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
                .forEach(c -> values.put(
                        names.get(c), key.get(c).isEmpty() ? null : types.get(c).parse(key.get(c))));
        return Collections.unmodifiableMap(values);
    }

    /** Ascending values, with the missing one first. */
    Comparator<List<String>> order() {
        return IntStream.range(0, names.size())
                .mapToObj(c -> Comparator.comparing((List<String> key) -> key.get(c), order(types.get(c))))
                .reduce(Comparator::thenComparing)
                .orElseThrow();
    }

    private static Comparator<String> order(Type type) {
        return Comparator.comparing((String label) -> !label.isEmpty())
                .thenComparing((a, b) -> switch (a.isEmpty() ? Type.TEXT : type) {
                    case INTEGER -> Long.compare(Long.parseLong(a), Long.parseLong(b));
                    case DOUBLE -> Double.compare(Double.parseDouble(a), Double.parseDouble(b));
                    case DATE, TEXT -> a.compareTo(b);
                });
    }
}
