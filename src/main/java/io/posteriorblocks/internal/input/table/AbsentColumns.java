package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the columns in which one posterior has no value. In a table of several posteriors, those columns belong to the
 * others.
 */
@SuppressWarnings("serial")
final class AbsentColumns {
    private AbsentColumns() {}

    /**
     * A pass over the table is needed only if a value is missing in the first row. The column of weights never counts
     * as absent, since a missing weight is an error.
     */
    static List<String> of(Table table, BlockOptions options) {
        TableHeader first = table.headers().get(0);
        int[] parameters = ParameterSelection.leading(first, options, Integer.MAX_VALUE);
        double[][] firstRow = table.firstRows(0, parameters, 1).numbersFrom(0);
        Set<String> absent = IntStream.range(0, firstRow.length * parameters.length)
                .filter(k -> Double.isNaN(firstRow[0][k]))
                .mapToObj(k -> first.columns().get(parameters[k]))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        options.weights().ifPresent(absent::remove);
        if (absent.isEmpty()) {
            return List.of();
        }
        List<Projection> projections = table.headers().stream()
                .map(header -> new Projection(
                        Indexes.which(
                                header.columns().size(),
                                c -> absent.contains(header.columns().get(c)) && header.nonNumericType(c) == null),
                        new int[0]))
                .toList();
        table.read(projections)
                .flatMap(batch -> IntStream.range(
                                0, projections.get(batch.file()).numbers().length)
                        .filter(slot -> hasValue(batch, slot))
                        .mapToObj(slot -> new int[] {
                            batch.file(), projections.get(batch.file()).numbers()[slot]
                        })
                        .iterator())
                .collect()
                .forEach(found ->
                        absent.remove(table.headers().get(found[0]).columns().get(found[1])));
        return List.copyOf(absent);
    }

    private static boolean hasValue(Batch batch, int slot) {
        return Arrays.stream(batch.values(), batch.start(slot), batch.start(slot) + batch.rows())
                .anyMatch(value -> !Double.isNaN(value));
    }
}
