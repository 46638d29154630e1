package io.posteriorblocks.internal.columns;

import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Variables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Finds the columns that are derived by a curve, in a sample of the rows. Some columns are probed against those that go with
 * them most and the model's scalars. A formula that is found is then tried on the neighbouring elements of its variable.
 *
 * <p>Of columns that determine each other, the one taken for derived is in the larger variable, or else has no
 * {@code --transform}, or else is the later.
 */
final class CurveSearch {
    private static final int PARTNERS = 4;
    private static final int SCALARS = 32;

    /** A probe compares its column with all others. There are as many as this many comparisons allow, within the next two. */
    private static final int COMPARISONS = 4_000_000;

    private static final int FEWEST_PROBES = 16;
    private static final int MOST_PROBES = 200;

    /** Rounding can swap a few ranks of a monotone function. */
    private static final double SAME_RANKS = 0.999;

    private final IntFunction<Term> stored;
    private final Variables variables;
    private final int[] byPriority;

    /** Each column's ranks, doubled and centred. */
    private final byte[][] ranks;

    private final int[] scalars;
    private final BitSet derived = new BitSet();
    private int probesLeft;

    /** The columns are continuous, and the sample has at most 127 rows. */
    CurveSearch(List<String> names, IntPredicate transformed, IntFunction<double[]> values) {
        int size = names.size();
        this.stored = column -> Term.stored(column, values.apply(column));
        this.variables = Variables.of(names);
        this.byPriority = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(c -> -variables.sizeAt(c))
                        .thenComparing(transformed::test)
                        .thenComparingInt(c -> -c))
                .mapToInt(c -> c)
                .toArray();
        this.ranks = IntStream.range(0, size)
                .parallel()
                .mapToObj(c -> ranksOf(values.apply(c)))
                .toArray(byte[][]::new);
        // Without names, a model's scalars are likeliest to stand at either end.
        this.scalars = IntStream.concat(
                        IntStream.of(Indexes.order(size, variables::sizeAt))
                                .filter(c -> variables.sizeAt(c) <= Variables.SMALL),
                        IntStream.range(0, Math.min(size, SCALARS / 2)).map(k -> k % 2 == 0 ? k / 2 : size - 1 - k / 2))
                .distinct()
                .limit(SCALARS)
                .toArray();
        this.probesLeft = Math.max(FEWEST_PROBES, Math.min(MOST_PROBES, COMPARISONS / size));
    }

    BitSet run() {
        BitSet probes = probes();
        Map<Integer, int[]> lone = new LinkedHashMap<>();
        for (int column : byPriority) {
            int[] sources = probes.get(column) && !derived.get(column) ? probe(column) : new int[0];
            if (sources.length > 0) {
                derived.set(column);
                if (extend(column, sources, -1) + extend(column, sources, 1) == 0 && variables.sizeAt(column) > 1) {
                    // One element alone may only be an argument of a scalar's formula, solved for that element.
                    derived.clear(column);
                    lone.put(column, sources);
                }
            }
        }
        lone.forEach((column, sources) ->
                derived.set(column, derived.get(column) || IntStream.of(sources).noneMatch(derived::get)));
        return derived;
    }

    /** Columns whose ranks rise and fall like another's, the last of each variable, the scalars, and then evenly spaced ones. */
    private BitSet probes() {
        Map<Long, Integer> firstWithCourse = new HashMap<>();
        IntStream twins = IntStream.range(0, ranks.length).flatMap(c -> {
            Integer first = firstWithCourse.putIfAbsent(course(ranks[c]), c);
            return first == null ? IntStream.empty() : IntStream.of(c, first);
        });
        int budget = probesLeft;
        BitSet probes = new BitSet();
        Stream.of(
                        twins,
                        variables.members().stream().mapToInt(members -> members[members.length - 1]),
                        IntStream.of(scalars),
                        IntStream.range(0, budget).map(k -> (int) ((long) k * ranks.length / budget)))
                .forEach(some -> some.limit(budget).forEach(probes::set));
        return probes;
    }

    /** Follows a formula through the elements on one side of a column, and returns how many it finds. */
    private int extend(int from, int[] first, int direction) {
        int[] members = variables.members().get(variables.indexOf()[from]);
        int[] sources = first;
        int found = 0;
        for (int place = Arrays.binarySearch(members, from) + direction;
                place >= 0 && place < members.length;
                place += direction) {
            int column = members[place];
            int[] shifted = IntStream.of(sources)
                    .flatMap(source -> IntStream.of(source + direction, source))
                    .toArray();
            sources = derived.get(column) ? new int[0] : fit(column, shifted, shifted);
            if (sources.length == 0 && !derived.get(column) && probesLeft-- > 0) {
                sources = probe(column);
            }
            if (sources.length == 0) {
                break;
            }
            derived.set(column);
            found++;
        }
        return found;
    }

    private int[] probe(int column) {
        double[] closeness =
                Indexes.numeric(ranks.length, other -> isArgument(other, column) ? closeness(column, other) : -1);
        IntStream.Builder partners = IntStream.builder();
        for (int k = 0; k < PARTNERS; k++) {
            int nearest = ArrayUtils.indexOf(closeness, NumberUtils.max(closeness));
            partners.add(nearest);
            closeness[nearest] = -1;
        }
        int[] members = variables.members().get(variables.indexOf()[column]);
        variables.members().stream()
                .filter(others -> others.length == members.length && members.length > 1)
                .limit(PARTNERS)
                .forEach(others -> partners.add(others[Arrays.binarySearch(members, column)]));
        int[] near = partners.build().toArray();
        return fit(column, near, ArrayUtils.addAll(near, scalars));
    }

    /** The columns that determine one by a curve. A plain line is left to the inverse of the correlation, which sees all. */
    private int[] fit(int column, int[] partners, int[] arguments) {
        Term target = stored.apply(column);
        Function<int[], List<Term>> terms = some -> IntStream.of(some)
                .filter(other -> isArgument(other, column))
                .distinct()
                .mapToObj(stored)
                .toList();
        int[] sources = CurveFit.sources(target, terms.apply(arguments), terms.apply(partners));
        if (sources.length == 0) {
            sources = IntStream.of(partners)
                    .filter(other -> isArgument(other, column) && closeness(column, other) > SAME_RANKS)
                    .filter(other -> CurveFit.isSmoothIn(target, stored.apply(other)))
                    .limit(1)
                    .toArray();
        }
        return CurveFit.isLineIn(target, terms.apply(sources)) ? new int[0] : sources;
    }

    private boolean isArgument(int other, int column) {
        return other != column && other >= 0 && other < ranks.length && !derived.get(other);
    }

    /** The size of Spearman's correlation. */
    private double closeness(int column, int other) {
        byte[] mine = ranks[column];
        byte[] theirs = ranks[other];
        int sum = 0;
        for (int row = 0; row < mine.length; row++) {
            sum += mine[row] * theirs[row];
        }
        return Math.abs(sum) * 3.0 / (mine.length * (mine.length * mine.length - 1.0));
    }

    private static byte[] ranksOf(double[] values) {
        byte[] ranks = new byte[values.length];
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        for (int row = 0; row < values.length; row++) {
            ranks[row] = (byte) (2 * Arrays.binarySearch(sorted, values[row]) - (values.length - 1));
        }
        return ranks;
    }

    /** Whether each step goes the way of the first. A monotone function keeps that. */
    private static long course(byte[] ranks) {
        long bits = 0;
        for (int row = 2; row < ranks.length; row++) {
            bits = 2 * bits + ((ranks[row] > ranks[row - 1]) == (ranks[1] > ranks[0]) ? 1 : 0);
        }
        return bits;
    }
}
