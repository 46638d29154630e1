package io.posteriorblocks.internal.input.table;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Consecutive rows of one file, column by column. It never leaves the task that read it. */
public final class Batch {
    private final Projection projection;
    private final int capacity;
    private final double[] values;
    private final String[][] labels;
    private final Map<Integer, double[][]> arrays = new HashMap<>();
    private IntFunction<String> places;

    private final List<String> warnings = new ArrayList<>();
    private int rows;
    private int file;

    Batch(Projection projection, int capacity, double[] values, IntFunction<String> places) {
        this.projection = projection;
        this.capacity = capacity;
        this.rows = capacity;
        this.values = values;
        this.labels = new String[projection.labels().length][capacity];
        this.places = places;
    }

    public int rows() {
        return rows;
    }

    /** Declares that only the first rows were filled. */
    public void endAt(int filled) {
        rows = filled;
    }

    /** Keeps only some rows, in their order. */
    public void retain(IntPredicate wanted) {
        int[] kept = Indexes.which(rows, wanted);
        if (kept.length == rows) {
            return;
        }
        for (int slot = 0; slot < projection.numbers().length; slot++) {
            for (int row = 0; row < kept.length; row++) {
                setNumber(slot, row, number(slot, kept[row]));
            }
        }
        for (String[] column : labels) {
            for (int row = 0; row < kept.length; row++) {
                column[row] = column[kept[row]];
            }
        }
        IntFunction<String> before = places;
        places = row -> before.apply(kept[row]);
        rows = kept.length;
    }

    /** The batch's own storage. A slot's values start at {@link #start}. */
    public double[] values() {
        return values;
    }

    public int start(int slot) {
        return slot * capacity;
    }

    public double number(int slot, int row) {
        return values[slot * capacity + row];
    }

    public void setNumber(int slot, int row, double value) {
        values[slot * capacity + row] = value;
    }

    public String label(int slot, int row) {
        return labels[slot][row];
    }

    public void setLabel(int slot, int row, String label) {
        labels[slot][row] = label;
    }

    /** A row's whole array in a field of the file, which is empty if it is missing. */
    public double[] array(int field, int row) {
        return requireNonNull(arrays.get(field))[row];
    }

    void setArray(int field, int row, double[] elements) {
        arrays.computeIfAbsent(field, any -> new double[capacity][])[row] = elements;
    }

    Projection projection() {
        return projection;
    }

    /** Computes a column that the file does not store, if the projection includes that column. */
    public void derive(int column, IntToDoubleFunction numbers, IntFunction<String> texts) {
        for (int slot = 0; slot < projection.numbers().length; slot++) {
            for (int row = 0; projection.numbers()[slot] == column && row < rows; row++) {
                setNumber(slot, row, numbers.applyAsDouble(row));
            }
        }
        for (int slot = 0; slot < labels.length; slot++) {
            for (int row = 0; projection.labels()[slot] == column && row < rows; row++) {
                setLabel(slot, row, texts.apply(row));
            }
        }
    }

    public void derive(int column, IntToDoubleFunction numbers) {
        derive(column, numbers, row -> Words.exact(numbers.applyAsDouble(row)));
    }

    /** Where a row is in its file. Finding that may read the file again, so it is for messages only. */
    public String place(int row) {
        return places.apply(row);
    }

    public void warn(String warning) {
        warnings.add(warning);
    }

    public List<String> warnings() {
        return warnings;
    }

    /** The index, among the table's headers, of the file that the rows came from. */
    public int file() {
        return file;
    }

    public Batch fromFile(int index) {
        file = index;
        return this;
    }
}
