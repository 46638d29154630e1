package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The columns to read, by their index in the header. No other column is parsed.
 *
 * @param numbers columns to read as numbers, with NaN for a missing value
 * @param labels columns to read as text, with the empty string for a missing value
 * @param wholeArrays whether each array field is also read, as it is, so that its rows may differ in length
 */
public record Projection(int[] numbers, int[] labels, boolean wholeArrays) implements Serializable {
    /** The width that a row's whole arrays are taken to have, before they are read. */
    private static final int USUAL_ARRAY = 1000;

    public Projection(int[] numbers, int[] labels) {
        this(numbers, labels, false);
    }

    /** Leaves out the columns given as −1. */
    public static Projection of(IntStream numbers, IntStream labels) {
        return new Projection(
                numbers.filter(c -> c >= 0).toArray(),
                labels.filter(c -> c >= 0).toArray());
    }

    /** This projection with more columns after its own. A column that it has already is not added again. */
    public Projection plus(IntStream moreNumbers, IntStream moreLabels) {
        return of(
                IntStream.concat(IntStream.of(numbers), moreNumbers).distinct(),
                IntStream.concat(IntStream.of(labels), moreLabels).distinct());
    }

    /** The projected columns that a file stores, given how many it has. The others are derived. */
    public IntStream stored(int columns) {
        return IntStream.concat(IntStream.of(numbers), IntStream.of(labels)).filter(column -> column < columns);
    }

    /** The room that a row takes, in doubles. A string takes about eight. */
    public int width() {
        return numbers.length + 8 * labels.length + (wholeArrays ? USUAL_ARRAY : 0);
    }

    /** For each of a file's own columns, its place among the numbers, or −1. */
    public int[] numberSlots(int columns) {
        return slots(numbers, columns);
    }

    /** For each of a file's own columns, its place among the labels, or −1. */
    public int[] labelSlots(int columns) {
        return slots(labels, columns);
    }

    private static int[] slots(int[] wanted, int columns) {
        int[] slots = Indexes.rep(-1, columns);
        for (int slot = 0; slot < wanted.length; slot++) {
            if (wanted[slot] < columns) {
                slots[wanted[slot]] = slot;
            }
        }
        return slots;
    }
}
