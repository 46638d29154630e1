package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.internal.spark.Partitions;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** The first rows of some columns, each value a String or a Double. They show what a table means before any heavy work is done. */
public record FirstRows(List<Object[]> rows) {
    /**
     * More rows show more of a table, and delay every run. Wide text gets as many rows as hold {@link #VALUES} values,
     * but at least {@link #FEWEST}.
     */
    private static final int MOST = 2000;

    private static final int FEWEST = 12;
    private static final int VALUES = 100_000;

    /** How many rows can be read in a moment. A line of text is read whole, whichever columns are wanted. */
    static int affordable(TableHeader header) {
        return header.is(TableHeader.Trait.TEXT)
                ? Math.max(FEWEST, Math.min(MOST, VALUES / header.columns().size()))
                : MOST;
    }

    /** Columns that may hold words are read as labels, so that no value is refused here. */
    public static Projection projection(TableHeader header, int[] columns) {
        IntPredicate words = column -> header.is(TableHeader.Trait.TEXT) || header.nonNumericType(column) != null;
        return Projection.of(
                IntStream.of(columns).filter(words.negate()),
                IntStream.of(columns).filter(words));
    }

    /** The first rows of batches that were read with {@link #projection}. */
    @SuppressWarnings("serial")
    public static FirstRows of(Partitions<Batch> batches, Projection projection, int[] columns, int count) {
        return new FirstRows(batches.flatMap(batch -> IntStream.range(0, batch.rows())
                        .mapToObj(row -> row(batch, row, projection, columns))
                        .iterator())
                .take(count));
    }

    /** One row of a batch that was read with {@link #projection}. */
    static Object[] row(Batch batch, int row, Projection projection, int[] columns) {
        Object[] cells = new Object[columns.length];
        for (int i = 0, label = 0; i < columns.length; i++) {
            boolean words = label < projection.labels().length && projection.labels()[label] == columns[i];
            cells[i] = words ? batch.label(label++, row) : batch.number(i - label, row);
        }
        return cells;
    }

    /** Whether a value is finite and not a whole number. */
    static boolean isFraction(double value) {
        return Math.abs(value - Math.rint(value)) > 0;
    }

    static double deviation(double[] values) {
        return Math.sqrt(StatUtils.populationVariance(values));
    }

    /** The value of a number with either decimal mark, or of a boolean. Anything else is NaN. */
    public static double number(String text) {
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return text.equalsIgnoreCase("true") ? 1 : 0;
        }
        try {
            return text.isEmpty() || Character.isLetter(text.charAt(text.length() - 1))
                    ? Double.NaN
                    : Double.parseDouble(text.replace(',', '.'));
        } catch (NumberFormatException words) {
            return Double.NaN;
        }
    }

    private static double valueOf(Object cell) {
        if (cell instanceof Double value) {
            return value.isInfinite() ? Double.NaN : value;
        }
        return number(cell.toString());
    }

    int count() {
        return rows.size();
    }

    /** Whether a column holds only words, dates or whole numbers. */
    public boolean holdsLabels(int column) {
        return DoubleStream.of(numbers(column)).noneMatch(FirstRows::isFraction);
    }

    List<String> texts(int column) {
        return rows.stream().map(row -> row[column].toString()).toList();
    }

    double[] numbers(int column) {
        return rows.stream().mapToDouble(row -> valueOf(row[column])).toArray();
    }

    /** The values row by row, from one column on. */
    double[][] numbersFrom(int column) {
        return rows.stream()
                .map(row -> Stream.of(row)
                        .skip(column)
                        .mapToDouble(FirstRows::valueOf)
                        .toArray())
                .toArray(double[][]::new);
    }
}
