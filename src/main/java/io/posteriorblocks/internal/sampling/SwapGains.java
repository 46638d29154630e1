package io.posteriorblocks.internal.sampling;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How each move out of one block, and each swap with it, would change the summed τ of a few slow parameters. That sum
 * is a sum over blocks of the entries of W = (R[·,slow]·R[slow,·]) ∘ Q within the block, where ∘ is entrywise.
 */
final class SwapGains {
    /** The rows of W that are computed, for the members of the block that matter most. */
    private static final int MAX_ROWS = 24;

    private final SearchProblem problem;
    private final SearchState state;
    private final int source;

    /** R between every parameter and each slow one, by slow one and by parameter. */
    private final double[][] bySlow;

    private final double[][] byItem;

    /** For each parameter, its entry on W's diagonal, and the sum of its row of W within its own block. */
    private final double[] diagonal;

    private final double[] own;

    /** For each block, its total of W. */
    private final double[] totals;

    /** An item goes to the target block, or swaps with a partner if that is not −1. */
    record Change(int item, int target, int partner, double effect) {}

    SwapGains(SearchProblem problem, SearchState state, int[] slow, int source) {
        this.problem = problem;
        this.state = state;
        this.source = source;
        int size = problem.size();
        this.bySlow = IntStream.of(slow).mapToObj(i -> problem.correlation[i]).toArray(double[][]::new);
        this.byItem = new double[size][slow.length];
        for (int s = 0; s < slow.length; s++) {
            for (int j = 0; j < size; j++) {
                byItem[j][s] = bySlow[s][j];
            }
        }
        this.diagonal = new double[size];
        this.own = new double[size];
        this.totals = new double[state.slots()];
        for (int block = 0; block < totals.length; block++) {
            int[] members = state.members(block);
            for (int a = 0; a < members.length; a++) {
                diagonal[members[a]] = entry(members[a], members[a]);
                own[members[a]] += diagonal[members[a]];
                totals[block] += diagonal[members[a]];
                for (int b = 0; b < a; b++) {
                    double entry = entry(members[a], members[b]);
                    own[members[a]] += entry;
                    own[members[b]] += entry;
                    totals[block] += 2 * entry;
                }
            }
            state.spend(4L * slow.length * members.length * (members.length + 3));
        }
    }

    /** For members of the block, the change of each that helps most, the best first. */
    List<Change> promising() {
        int[] members = state.members(source);
        double[] toSource = new double[problem.size()];
        Set<Integer> chosen = IntStream.of(members)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> diagonal[j] - 2 * own[j]))
                .limit(MAX_ROWS)
                .collect(Collectors.toSet());
        Map<Integer, double[]> rows = new LinkedHashMap<>();
        for (int item : members) {
            double[] row = row(item);
            state.axpy(1, row, toSource);
            if (chosen.contains(item)) {
                rows.put(item, row);
            }
        }
        return rows.entrySet().stream()
                .map(entry -> best(entry.getKey(), entry.getValue(), toSource))
                .filter(change -> change.effect() < 0)
                .sorted(Comparator.comparingDouble(Change::effect))
                .toList();
    }

    private Change best(int item, double[] row, double[] toSource) {
        int[] labels = state.labels();
        double[] toBlock = new double[totals.length];
        for (int k = 0; k < row.length; k++) {
            toBlock[labels[k]] += row[k];
        }
        int size = state.members(source).length;
        double leaving = diagonal[item] - 2 * own[item];
        double withoutItem =
                MixingModel.factor(size - 1) * (totals[source] + leaving) - MixingModel.factor(size) * totals[source];
        Change best = new Change(item, source, -1, 0);
        for (int block = 0; block < totals.length; block++) {
            int[] others = state.members(block);
            if (block == source || others.length == 0) {
                continue;
            }
            double entering = diagonal[item] + 2 * toBlock[block];
            double move = withoutItem
                    + MixingModel.factor(others.length + 1) * (totals[block] + entering)
                    - MixingModel.factor(others.length) * totals[block];
            if (move < best.effect() && state.allows(size - 1) && state.allows(others.length + 1)) {
                best = new Change(item, block, -1, move);
            }
            for (int k : others) {
                double swap = MixingModel.factor(size) * (leaving + diagonal[k] + 2 * (toSource[k] - row[k]))
                        + MixingModel.factor(others.length) * (entering - 2 * row[k] + diagonal[k] - 2 * own[k]);
                if (swap < best.effect()) {
                    best = new Change(item, block, k, swap);
                }
            }
        }
        state.spend(16L * row.length);
        return best;
    }

    private double[] row(int item) {
        double[] row = new double[problem.size()];
        for (int s = 0; s < bySlow.length; s++) {
            state.axpy(byItem[item][s], bySlow[s], row);
        }
        double[] precision = problem.precision[item];
        for (int k = 0; k < row.length; k++) {
            row[k] *= precision[k];
        }
        return row;
    }

    private double entry(int j, int k) {
        double sum = 0;
        for (int s = 0; s < bySlow.length; s++) {
            sum += byItem[j][s] * byItem[k][s];
        }
        return sum * problem.precision[j][k];
    }
}
