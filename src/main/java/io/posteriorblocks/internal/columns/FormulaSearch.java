package io.posteriorblocks.internal.columns;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.ColumnKinds.Reason;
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

/**
 * Finds the columns that are a short formula of others, in a sample of the rows. Only some columns are probed, which
 * means regressed on the columns that correlate most with them and on the model's scalars. A formula that is found is
 * then tried on the neighbouring elements of its variable.
 *
 * <p>Of columns that determine each other, one is taken for derived. These rules choose it, in order: {@code --leaders}
 * does not name it, it is in the larger variable, it has no {@code --transform}, and it is the later column.
 */
final class FormulaSearch {
    /**
     * A formula's arguments come from this many partners, the columns that correlate most with the probed one, and from
     * {@link #SCALARS} scalars. With more arguments a formula could fit by chance.
     */
    private static final int PARTNERS = 4;

    private static final int SCALARS = 32;

    /** The partners are picked by Spearman's correlation from about this many columns. */
    private static final int SHORTLIST = 50;

    /** A probe compares its column with all others. The number of probes is limited by this budget of comparisons. */
    private static final int COMPARISONS = 4_000_000;

    private static final int FEWEST_PROBES = 16;
    private static final int MOST_PROBES = 200;

    /** Rounding can swap a few ranks of a monotone function. */
    private static final double SAME_RANKS = 0.999;

    private final IntFunction<Term> stored;
    private final Variables variables;
    private final int[] byPriority;

    private final IntFunction<double[]> values;

    /**
     * For each column, one bit for each pair of consecutive rows, which is set if the value rises. Correlated columns
     * agree in most bits, or differ in most.
     */
    private final long[] rises;

    private final int steps;

    private final int[] scalars;
    private final Map<Integer, double[]> ranks = new HashMap<>();
    private final BitSet derived = new BitSet();
    private final BitSet linear = new BitSet();
    private int probesLeft;

    /** The columns are continuous, and the sample has at most 64 rows. */
    FormulaSearch(List<String> names, IntPredicate sampled, IntPredicate transformed, IntFunction<double[]> values) {
        int size = names.size();
        this.stored = column -> Term.stored(column, values.apply(column));
        this.variables = Variables.of(names);
        this.byPriority = IntStream.range(0, size)
                .mapToLong(c -> (sampled.test(c) ? 0 : 1L << 62)
                        | (long) variables.sizeAt(c) << 33
                        | (transformed.test(c) ? 0 : 1L << 32)
                        | c)
                .map(key -> -key)
                .sorted()
                .mapToInt(key -> (int) -key)
                .toArray();
        this.values = values;
        this.rises = IntStream.range(0, size)
                .mapToLong(c -> risesOf(values.apply(c)))
                .toArray();
        this.steps = values.apply(0).length - 1;
        // Without names, a model's scalars are likeliest to stand at either end.
        this.scalars = IntStream.concat(
                        variables.members().stream()
                                .filter(members -> members.length <= Variables.SMALL)
                                .sorted(Comparator.comparingInt(members -> members.length))
                                .flatMapToInt(IntStream::of),
                        IntStream.range(0, Math.min(size, SCALARS / 2)).map(k -> k % 2 == 0 ? k / 2 : size - 1 - k / 2))
                .distinct()
                .limit(SCALARS)
                .toArray();
        this.probesLeft = Math.max(FEWEST_PROBES, Math.min(MOST_PROBES, COMPARISONS / size));
    }

    /** Each column's reason. */
    Reason[] run() {
        BitSet probes = probes();
        Map<Integer, int[]> lone = new LinkedHashMap<>();
        for (int column : byPriority) {
            int[] sources = probes.get(column) && !derived.get(column) ? probe(column) : new int[0];
            if (sources.length > 0) {
                derived.set(column);
                if (extend(column, sources, -1) + extend(column, sources, 1) == 0 && variables.sizeAt(column) > 1) {
                    // If no neighbouring element has the formula, this element may merely be an argument of a scalar's
                    // formula.
                    derived.clear(column);
                    lone.put(column, sources);
                }
            }
        }
        lone.forEach((column, sources) ->
                derived.set(column, derived.get(column) || IntStream.of(sources).noneMatch(derived::get)));
        return IntStream.range(0, rises.length)
                .mapToObj(c -> !derived.get(c)
                        ? Reason.NONE
                        : linear.get(c) ? Reason.LINEAR_COMBINATION : Reason.FUNCTION_OF_OTHERS)
                .toArray(Reason[]::new);
    }

    /** Columns that rise and fall exactly like another's, the last of each variable, the scalars, and then evenly spaced ones. */
    private BitSet probes() {
        Map<Long, Integer> firstWithCourse = new HashMap<>();
        IntStream twins = IntStream.range(0, rises.length).flatMap(c -> {
            Integer first = firstWithCourse.putIfAbsent(Math.min(rises[c], rises[c] ^ (1L << steps) - 1), c);
            return first == null ? IntStream.empty() : IntStream.of(c, first);
        });
        int budget = probesLeft;
        BitSet probes = new BitSet();
        Stream.of(
                        twins,
                        variables.members().stream().mapToInt(members -> members[members.length - 1]),
                        IntStream.of(scalars),
                        IntStream.range(0, budget).map(k -> (int) ((long) k * rises.length / budget)))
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
        int[] shortlist = shortlist(column);
        double[] closeness = Indexes.numeric(shortlist.length, k -> closeness(column, shortlist[k]));
        IntStream.Builder partners = IntStream.builder();
        IntStream.of(Indexes.order(shortlist.length, k -> -closeness[k]))
                .limit(PARTNERS)
                .forEach(k -> partners.add(shortlist[k]));
        int[] members = variables.members().get(variables.indexOf()[column]);
        variables.members().stream()
                .filter(others -> others.length == members.length && members.length > 1)
                .limit(PARTNERS)
                .forEach(others -> partners.add(others[Arrays.binarySearch(members, column)]));
        int[] near = partners.build().toArray();
        return fit(column, near, ArrayUtils.addAll(near, scalars));
    }

    /** The columns of which this column is a function, or none. */
    private int[] fit(int column, int[] partners, int[] arguments) {
        Term target = stored.apply(column);
        Function<int[], List<Term>> terms = some -> IntStream.of(some)
                .filter(other -> isArgument(other, column))
                .distinct()
                .mapToObj(stored)
                .toList();
        int[] sources = FormulaFit.sources(target, terms.apply(arguments), terms.apply(partners));
        if (sources.length == 0) {
            sources = IntStream.of(partners)
                    .filter(other -> isArgument(other, column) && closeness(column, other) > SAME_RANKS)
                    .filter(other -> FormulaFit.isSmoothIn(target, stored.apply(other)))
                    .limit(1)
                    .toArray();
        }
        linear.set(column, FormulaFit.isLineIn(target, terms.apply(sources)));
        return sources;
    }

    private boolean isArgument(int other, int column) {
        return other != column && other >= 0 && other < rises.length && !derived.get(other);
    }

    /** The columns whose steps agree most with this one's, or disagree most. */
    private int[] shortlist(int column) {
        int[] apart = new int[rises.length];
        int[] counts = new int[Long.SIZE];
        for (int other = 0; other < rises.length; other++) {
            int differing = Long.bitCount(rises[column] ^ rises[other]);
            apart[other] = Math.min(differing, steps - differing);
            counts[apart[other]]++;
        }
        Arrays.parallelPrefix(counts, Integer::sum);
        int most =
                (int) IntStream.of(counts).filter(count -> count <= SHORTLIST).count();
        return IntStream.range(0, rises.length)
                .filter(other -> apart[other] <= most && isArgument(other, column))
                .limit(4 * SHORTLIST)
                .toArray();
    }

    /** The size of Spearman's correlation. */
    private double closeness(int column, int other) {
        double[] mine = ranks.computeIfAbsent(column, c -> ranksOf(values.apply(c)));
        return Math.abs(Basis.dot(mine, ranks.computeIfAbsent(other, c -> ranksOf(values.apply(c)))))
                / Basis.dot(mine, mine);
    }

    /** The ranks, less the middle rank. */
    private static double[] ranksOf(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return Indexes.numeric(
                values.length, row -> Arrays.binarySearch(sorted, values[row]) - (values.length - 1) / 2.0);
    }

    private static long risesOf(double[] values) {
        long bits = 0;
        for (int row = 1; row < values.length; row++) {
            bits = 2 * bits + (Double.doubleToRawLongBits(values[row - 1] - values[row]) >>> 63);
        }
        return bits;
    }
}
