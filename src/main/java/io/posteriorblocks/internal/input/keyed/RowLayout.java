package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.ArrayField;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.ParameterSelection;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How the rows of a file are read for packing. Every column is read, since only the run on a posterior's own rows
 * decides which columns it needs. The labels begin with the keys.
 */
@SuppressWarnings("serial")
record RowLayout(Projection projection, int keys, List<ArrayField> arrays) implements Serializable {
    /**
     * A packed label, such as a parameter's name with its length, takes about this many bytes. So do the markers of a
     * row's runs of numbers.
     */
    private static final int BYTES_OF_A_LABEL = 12;

    /** In text, only the columns that must be numbers are read as numbers. */
    static RowLayout of(TableHeader header, BlockOptions options) {
        int chain = header.chainColumn();
        BitSet numbers = new BitSet();
        BitSet labels = new BitSet();
        labels.set(0, header.columns().size());
        (header.is(TableHeader.Trait.TEXT)
                        ? ParameterSelection.valued(header, options)
                        : labels.stream().filter(column -> header.nonNumericType(column) == null && column != chain))
                .forEach(numbers::set);
        labels.andNot(numbers);
        int[] keys =
                options.by().stream().mapToInt(name -> keyColumn(header, name)).toArray();
        for (BitSet columns : List.of(numbers, labels)) {
            IntStream.of(keys).forEach(columns::clear);
            header.arrays().forEach(array -> columns.clear(array.start(), array.start() + array.width()));
        }
        return new RowLayout(
                new Projection(
                        numbers.stream().toArray(),
                        IntStream.concat(IntStream.of(keys), labels.stream()).toArray(),
                        !header.arrays().isEmpty()),
                keys.length,
                header.arrays());
    }

    private static int keyColumn(TableHeader header, String name) {
        int column = header.columns().indexOf(name);
        if (column < 0
                || header.arrays().stream()
                        .anyMatch(array -> column >= array.start() && column < array.start() + array.width())) {
            throw new InvalidInputException("--by " + Words.quote(name) + " names no column of " + header.source()
                    + ", which has " + Words.list(header.columns()) + ".");
        }
        return column;
    }

    List<String> key(Batch batch, int row) {
        String[] labels = new String[keys];
        Arrays.setAll(labels, slot -> batch.label(slot, row));
        return List.of(labels);
    }

    /** About how many bytes each row takes when it is packed. */
    int[] sizesOfRows(Batch batch) {
        int[] sizes = Indexes.rep(BYTES_OF_A_LABEL * (1 + labels()), batch.rows());
        for (int slot = 0; slot < numbers(); slot++) {
            for (int row = 0; row < sizes.length; row++) {
                sizes[row] += Double.isNaN(batch.number(slot, row)) ? 0 : Double.BYTES;
            }
        }
        for (ArrayField array : arrays) {
            Arrays.setAll(sizes, row -> sizes[row] + batch.array(array.field(), row).length * Double.BYTES);
        }
        return sizes;
    }

    int numbers() {
        return projection.numbers().length;
    }

    /** The labels other than the keys. */
    int labels() {
        return projection.labels().length - keys;
    }
}
