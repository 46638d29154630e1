package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.Variables;
import io.posteriorblocks.internal.wording.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Divides the continuous columns into pools, whose coefficients are estimated together: first by variable, and then
 * wherever the coefficients differ. The second step finds the variables of an array without names, and the columns of a
 * matrix of effects, each of which has its own standard deviation.
 *
 * @param others the candidates and the elements of small variables
 */
public record Pools(Parameters parameters, List<Pool> pools, Pool others) {
    /**
     * A pool is cut where the χ² of the difference between its parts exceeds twice its degrees of freedom by this
     * much. The margin is wide, because the cut is the best of many places in several orders.
     */
    private static final double CUT_MARGIN = 30;

    /** Where to cut the members of a pool, once they are in some order, and the evidence for that as a chi-squared. */
    private record Cut(int[] members, int at, double evidence) {}

    public static Pools of(Columns columns, int[] candidates) {
        BitSet apart = new BitSet();
        IntStream.range(0, columns.count())
                .filter(j -> columns.variables().sizeAt(j) <= Variables.SMALL)
                .forEach(apart::set);
        IntStream.of(candidates).forEach(apart::set);
        List<Pool> pools = columns.variables().large().stream()
                .map(members -> IntStream.of(members)
                        .filter(j -> !apart.get(j) && columns.kinds().isMovable(j))
                        .toArray())
                .map(members -> Pool.of(members, columns.parameters()))
                .toList();
        return new Pools(
                columns.parameters(),
                pools,
                Pool.unrelated(apart.stream().filter(columns.kinds()::isMovable).toArray()));
    }

    /** The pooled coefficients of all columns. Those in no pool have zeros. */
    public Coefficients shrink(Coefficients raw, Coefficients noise) {
        Coefficients pooled = Coefficients.zeros(raw.shifts().length);
        for (Pool.Kind kind : Pool.Kind.values()) {
            Stream.concat(pools.stream(), Stream.of(others))
                    .forEach(pool -> pool.shrink(kind, raw.of(kind), noise.of(kind), pooled.of(kind)));
        }
        return pooled;
    }

    /** Cuts each pool in two, again and again, while the parts have clearly different coefficients. */
    public Pools byLikeness(List<Coefficients> leaders) {
        return new Pools(
                parameters, pools.stream().flatMap(pool -> parts(pool, leaders)).toList(), others);
    }

    private Stream<Pool> parts(Pool pool, List<Coefficients> leaders) {
        int[] members = pool.members();
        if (members.length < 2 * Variables.SMALL) {
            return Stream.of(pool);
        }
        List<double[]> residuals = leaders.stream()
                .flatMap(raw -> Stream.of(Pool.Kind.values()).map(kind -> pool.residual(kind, raw.of(kind))))
                .filter(rest -> Basis.dot(rest, rest) > 0)
                .map(rest -> Basis.times(Math.sqrt(rest.length / Basis.dot(rest, rest)), rest))
                .toList();
        Cut best = orders(members).stream()
                .map(key ->
                        bestCut(members, Indexes.order(members.length, k -> key.applyAsDouble(members[k])), residuals))
                .max(Comparator.comparingDouble(Cut::evidence))
                .orElseThrow();
        if (best.evidence() < CUT_MARGIN + 2 * residuals.size()) {
            return Stream.of(pool);
        }
        return Stream.of(
                        Arrays.copyOfRange(best.members(), 0, best.at()),
                        Arrays.copyOfRange(best.members(), best.at(), members.length))
                .flatMap(part -> parts(Pool.of(part, parameters), leaders));
    }

    /**
     * The keys by which similar columns may sort next to each other: position, standard deviation, mean, and first or
     * last index.
     */
    private List<IntToDoubleFunction> orders(int[] members) {
        List<IntToDoubleFunction> keys = new ArrayList<>(
                List.of(j -> j, j -> parameters.deviations()[j], j -> parameters.means()[j]));
        List<String> names = parameters.names();
        if (names.get(members[0]).contains(",")) {
            keys.add(j -> Names.firstIndex(names.get(j)).hashCode());
            keys.add(j ->
                    names.get(j).substring(names.get(j).lastIndexOf(',') + 1).hashCode());
        }
        return keys;
    }

    private static Cut bestCut(int[] members, int[] order, List<double[]> residuals) {
        int size = members.length;
        double[] totals = Indexes.numeric(
                residuals.size(), r -> Arrays.stream(residuals.get(r)).sum());
        double[] sums = new double[residuals.size()];
        int best = size / 2;
        double most = 0;
        for (int at = 1; at <= size - Variables.SMALL; at++) {
            double evidence = 0;
            for (int r = 0; r < sums.length; r++) {
                sums[r] += residuals.get(r)[order[at - 1]] - totals[r] / size;
                evidence += sums[r] * sums[r] * size / at / (size - at);
            }
            if (at >= Variables.SMALL && evidence > most) {
                best = at;
                most = evidence;
            }
        }
        return new Cut(Indexes.integer(size, k -> members[order[k]]), best, most);
    }
}
