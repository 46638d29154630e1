package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.ArrayField;
import io.posteriorblocks.internal.input.table.ParameterSelection;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How the rows of a file are read for packing. Every column is read, since only the run on a posterior's own rows decides which
 * it needs. The labels begin with the keys.
 */
@SuppressWarnings("serial")
record RowLayout(Projection projection, int keys, List<ArrayField> arrays) implements Serializable {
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

    int numbers() {
        return projection.numbers().length;
    }

    /** The labels other than the keys. */
    int labels() {
        return projection.labels().length - keys;
    }
}
