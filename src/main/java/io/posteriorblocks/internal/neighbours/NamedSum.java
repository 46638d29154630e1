package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.correlation.Submatrix;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Checks whether the elements of a variable have a fixed sum, as a simplex does, or sum up to a scalar parameter. With many
 * elements each correlation is weak, so no regression on the strongest would find that.
 *
 * @param rounding see {@link ColumnKinds#rounding}
 */
record NamedSum(double[] rounding) implements Submatrix.Solver<Integer> {
    /** A sum of many elements gathers their rounding errors, so it gets the wider limit whatever the digits. */
    private static final double RESIDUAL = Digits.ROUNDED.residual();

    private static final int MAX_SCALARS = 100;

    /** With fewer draws, chance could give such a relation. */
    private static final int MIN_DRAWS = 10;

    /** The sum of each variable with the scalars that might be it, and that of each row and column of a variable. */
    static List<Submatrix> of(Parameters parameters) {
        List<String> names = parameters.clusteredNames();
        int[] clustered = parameters.clustered();
        if (parameters.draws() < MIN_DRAWS) {
            return List.of();
        }
        Map<String, List<Integer>> variables = new LinkedHashMap<>();
        Map<String, List<Integer>> lines = new LinkedHashMap<>();
        for (int item = 0; item < names.size(); item++) {
            String name = names.get(item);
            int bracket = name.indexOf('[');
            int comma = name.lastIndexOf(',');
            if (bracket > 0) {
                variables
                        .computeIfAbsent(name.substring(0, bracket), key -> new ArrayList<>())
                        .add(item);
            }
            if (bracket > 0 && comma > bracket) {
                lines.computeIfAbsent(name.substring(0, comma), key -> new ArrayList<>())
                        .add(item);
                lines.computeIfAbsent(name.substring(0, bracket + 1) + name.substring(comma), key -> new ArrayList<>())
                        .add(item);
            }
        }
        int[] scalars = IntStream.range(0, names.size())
                .filter(item -> names.get(item).indexOf('[') < 0)
                .limit(MAX_SCALARS)
                .toArray();
        BiFunction<int[], List<Integer>, Submatrix> check = (totals, group) -> {
            double[] deviations = Indexes.numeric(group.size(), k -> parameters.deviations()[clustered[group.get(k)]]);
            double largest = NumberUtils.max(deviations);
            return new Submatrix(
                    totals,
                    List.of(new Submatrix.Sum(
                            Indexes.integer(group.size(), group::get),
                            Indexes.numeric(group.size(), k -> deviations[k] / largest))));
        };
        return Stream.concat(
                        variables.values().stream().map(group -> check.apply(scalars, group)),
                        lines.values().stream().map(group -> check.apply(new int[0], group)))
                .filter(sum -> sum.sums().get(0).items().length > 2)
                .toList();
    }

    /** The derived item, or −1. */
    @Override
    public Integer solve(Submatrix of, double[][] covariances) {
        int[] items = of.items();
        Submatrix.Sum elements = of.sums().get(0);
        double[] ofSum = covariances[items.length];
        int last = elements.items().length - 1;
        double noise = IntStream.rangeClosed(0, last)
                .mapToDouble(k -> Math.pow(elements.weights()[k], 2) * rounding[elements.items()[k]])
                .sum();
        double ofLast = Math.pow(elements.weights()[last], 2);
        if (isExact(ofSum[items.length] / ofLast, noise / ofLast)) {
            return elements.items()[last];
        }
        return IntStream.range(0, items.length)
                .filter(k -> isExact(
                        1 - ofSum[k] * ofSum[k] / ofSum[items.length],
                        rounding[items[k]] + noise / ofSum[items.length]))
                .map(k -> items[k])
                .findFirst()
                .orElse(-1);
    }

    private static boolean isExact(double left, double byRounding) {
        return left <= RESIDUAL || ColumnKinds.isRounding(left, byRounding);
    }
}
