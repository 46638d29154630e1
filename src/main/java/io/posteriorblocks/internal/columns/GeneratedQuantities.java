package io.posteriorblocks.internal.columns;

import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.SampledDimension;
import io.posteriorblocks.internal.wording.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds Stan's transformed parameters and generated quantities, which come after the columns that its metric (mass
 * matrix) covers. A constrained variable has more columns than unconstrained dimensions, so each variable is counted
 * with the fewest dimensions that it can have.
 */
final class GeneratedQuantities {
    /** A sum of means is taken for a whole number within this share of the sum of their sizes. */
    private static final double TOLERANCE = 1e-3;

    private GeneratedQuantities() {}

    /** The positions of the transformed parameters and generated quantities. */
    static IntStream of(SampledDimension dimension, Parameters parameters) {
        Map<String, List<Integer>> selected = IntStream.range(
                        0, parameters.names().size())
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> Names.variable(parameters.names().get(i))));
        Map<String, List<String>> stored = dimension.columns().stream()
                .collect(Collectors.groupingBy(Names::variable, LinkedHashMap::new, Collectors.toList()));
        IntStream.Builder beyond = IntStream.builder();
        long filled = 0;
        for (Map.Entry<String, List<String>> variable : stored.entrySet()) {
            List<Integer> positions = selected.getOrDefault(variable.getKey(), List.of());
            boolean full = filled >= dimension.count();
            filled += leastDimension(variable.getValue(), positions, parameters);
            if (full || filled > dimension.count()) {
                positions.forEach(beyond::add);
            }
        }
        return beyond.build();
    }

    /** A simplex has one dimension fewer than columns. A 2 × 2 correlation matrix has the fewest for its columns, a quarter. */
    private static int leastDimension(List<String> columns, List<Integer> positions, Parameters parameters) {
        int size = columns.size();
        if (columns.get(0).indexOf('[') < 0) {
            return size;
        }
        double[] means = positions.stream()
                .filter(i ->
                        parameters.reasons()[i] == null && parameters.scales().get(i) == Transform.Scale.IDENTITY)
                .mapToDouble(i -> parameters.means()[i])
                .toArray();
        double sum = DoubleStream.of(means).sum();
        boolean matrix = columns.get(0).indexOf(',') >= 0;
        // The rows or columns of a matrix may each sum to 0 or 1, and a symmetric matrix has each mean twice.
        boolean fixedSum = Math.abs(sum - (matrix ? Math.rint(sum) : sum > 0.5 ? 1 : 0))
                <= TOLERANCE * DoubleStream.of(means).map(Math::abs).sum();
        boolean free = means.length == size
                && !fixedSum
                && (!matrix || DoubleStream.of(means).distinct().count() == size);
        return free ? size : matrix ? size / 4 : size - 1;
    }
}
