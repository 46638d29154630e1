package io.posteriorblocks.internal.columns;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.ColumnKinds.Reason;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Variables;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the columns that a whole variable determines: the last element of a fixed sum, as in a simplex, and a scalar that
 * follows from a variable's sum or variance. With many elements each correlation is weak, so no other test sees these.
 *
 * @param values each column in the sampled rows
 * @param errors the standard deviation of each column's rounding
 */
record VariableSums(List<String> names, List<double[]> values, IntToDoubleFunction errors) {
    /**
     * Up to this many scalars are each fitted to up to {@link #MOST_VARIABLES} variables, which takes a tenth of a
     * second at most.
     */
    private static final int MOST_SCALARS = 100;

    private static final int MOST_VARIABLES = 20;

    /** The source of a sum's rounding errors, which is no column. */
    private static final int SUM = -1;

    /**
     * Sets the reason of each derived column that is found. Only variables without a derived element so far are
     * examined.
     */
    void mark(Reason[] reasons) {
        Variables variables = Variables.of(names);
        List<int[]> free = variables.members().stream()
                .filter(members -> members.length > 2 && IntStream.of(members).allMatch(c -> reasons[c] == Reason.NONE))
                .toList();
        free.stream()
                .flatMap(this::withRowsAndColumns)
                .filter(this::haveFixedSum)
                .forEach(members -> reasons[members[members.length - 1]] = Reason.LINEAR_COMBINATION);
        List<List<Term>> summaries = free.stream()
                .limit(MOST_VARIABLES)
                .map(members -> List.of(sum(members), sumOfSquares(members)))
                .toList();
        IntStream.range(0, reasons.length)
                .filter(c -> variables.sizeAt(c) == 1 && reasons[c] == Reason.NONE)
                .limit(MOST_SCALARS)
                .forEach(c -> {
                    Term scalar = Term.stored(c, values.get(c));
                    if (summaries.stream().anyMatch(terms -> FormulaFit.sources(scalar, terms, List.of()).length > 0)) {
                        reasons[c] = Reason.FUNCTION_OF_OTHERS;
                    }
                });
    }

    private Stream<int[]> withRowsAndColumns(int[] members) {
        Map<String, IntStream.Builder> lines = new LinkedHashMap<>();
        for (int column : members) {
            String name = names.get(column);
            int comma = name.lastIndexOf(',');
            if (comma > 0) {
                lines.computeIfAbsent(name.substring(0, comma), key -> IntStream.builder())
                        .add(column);
                lines.computeIfAbsent(name.substring(comma), key -> IntStream.builder())
                        .add(column);
            }
        }
        return Stream.concat(
                Stream.of(members),
                lines.values().stream().map(line -> line.build().toArray()));
    }

    private boolean haveFixedSum(int[] members) {
        int last = members[members.length - 1];
        return members.length > 2
                && FormulaFit.isLineIn(
                        Term.stored(last, values.get(last)), List.of(sum(Arrays.copyOf(members, members.length - 1))));
    }

    /** The elements' errors are added up as if they had one sign, as they have where all were divided by one rounded total. */
    private Term sum(int[] members) {
        double[] sums = new double[values.get(0).length];
        IntStream.of(members).forEach(c -> Basis.addTo(sums, 1, values.get(c)));
        double error = IntStream.of(members).mapToDouble(errors).sum();
        return new Term(sums, new int[] {SUM}, new double[][] {Indexes.numeric(sums.length, row -> error)});
    }

    /** In each row, the sum of the elements' squared deviations from their mean. */
    private Term sumOfSquares(int[] members) {
        double[] means = Basis.times(1.0 / members.length, sum(members).values());
        double[] squares = new double[means.length];
        double[] changes = new double[means.length];
        for (int c : members) {
            for (int row = 0; row < means.length; row++) {
                double deviation = values.get(c)[row] - means[row];
                squares[row] += deviation * deviation;
                changes[row] += 2 * Math.abs(deviation) * errors.applyAsDouble(c);
            }
        }
        return new Term(squares, new int[] {SUM - 1}, new double[][] {changes});
    }
}
