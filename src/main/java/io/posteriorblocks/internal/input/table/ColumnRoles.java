package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.internal.input.table.TableHeader.Role;
import io.posteriorblocks.internal.wording.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Decides, from a column's first values, whether a column with a name such as step or weight is bookkeeping. A
 * parameter called step stays a parameter, since its values do not count the rows.
 */
final class ColumnRoles {
    /** In fewer rows, a discrete parameter would often rise evenly by chance and pass for a counter. */
    private static final int FEWEST_ROWS = 5;

    /**
     * The standard deviation of weights is usually above this share of their mean. A parameter called weight mostly
     * varies less.
     */
    private static final double UNEVEN_WEIGHTS = 0.5;

    /** Names, as their letters in lower case, and what their values must show. */
    private record Rule(Role role, Set<String> names, Predicate<double[]> test) {
        Rule(Role role, String names, Predicate<double[]> test) {
            this(role, Set.of(names.split(" ", -1)), test);
        }
    }

    private static final List<Rule> RULES = List.of(
            new Rule(
                    Role.WARM_UP_MARK,
                    "warmup iswarmup burnin isburnin tune tuning",
                    values -> all(values, value -> value == 0 || value == 1)),
            // A chain's label may be text, which is NaN here.
            new Rule(
                    Role.CHAIN,
                    "walker walkers walkerid chains chainid chainidx chainindex chainnum chainnumber chainno",
                    values -> all(values, value -> Double.isNaN(value) || isWhole(value))),
            new Rule(
                    Role.ITERATION,
                    "iter iters iterations iterid iternum iterationid iterationnumber draws drawid drawidx sampleid sweep",
                    values -> all(values, ColumnRoles::isWhole)),
            new Rule(
                    Role.ITERATION,
                    "step steps it itr sample samples state gen generation cycle rep replicate replication sim",
                    ColumnRoles::counts),
            new Rule(
                    Role.ROW_INDEX,
                    "index idx id row rowid rownumber rownames unnamed0 unnamed1 level0 level1 c0",
                    ColumnRoles::counts),
            new Rule(Role.SUSPECTED_WEIGHT, "weight weights wt", ColumnRoles::areWeights),
            new Rule(
                    Role.SUSPECTED_WEIGHT,
                    "logweight logweights logwt lnweight importanceweight importanceweights sampleweight multiplicity",
                    values -> true));

    /** Longer names are not looked up, which spares the time on wide tables. */
    private static final int LONGEST_NAME = 20;

    private ColumnRoles() {}

    /** The headers of a table that no known sampler wrote, with the roles that the first file's values show. */
    static List<TableHeader> assign(Table table) {
        TableHeader first = table.headers().get(0);
        Map<Integer, Rule> candidates = new TreeMap<>();
        for (int c = 0; c < first.columns().size(); c++) {
            String name = first.columns().get(c);
            // pandas leaves both levels of an index without a name.
            boolean secondLevel = c == 1 && first.columns().get(0).isEmpty() && name.equals(Names.namelessAt(1));
            if (secondLevel
                    || (name.length() <= LONGEST_NAME
                            && !Names.isNameless(name)
                            && !CommonBookkeeping.includes(name))) {
                // These are what R and readr call a column of row names once they have read it.
                String letters =
                        secondLevel || List.of("X", "X.1", "...1").contains(name) ? "rownames" : Names.letters(name);
                for (Rule rule : RULES) {
                    if (rule.names().contains(letters)
                            && (first.convention() == SamplerConvention.PLAIN || rule.role() == Role.WARM_UP_MARK)) {
                        candidates.put(c, rule);
                    }
                }
            }
        }
        if (candidates.isEmpty()) {
            return table.headers();
        }
        int[] columns = candidates.keySet().stream().mapToInt(c -> c).toArray();
        FirstRows rows = table.firstRows(0, columns, FirstRows.affordable(first));
        List<TableHeader> headers = new ArrayList<>(table.headers());
        candidates.forEach((column, rule) -> {
            if (rows.count() > 0 && rule.test().test(rows.numbers(Arrays.binarySearch(columns, column)))) {
                headers.replaceAll(header ->
                        header.with(rule.role(), List.of(first.columns().get(column))));
            }
        });
        return headers;
    }

    /**
     * Whether whole numbers count rows. Either no value repeats, or each value stays for equally many rows, and then
     * rises by the same step or starts again. A discrete parameter stays for varying times, and moves both ways.
     */
    private static boolean counts(double[] values) {
        if (values.length < FEWEST_ROWS || !all(values, ColumnRoles::isWhole)) {
            return false;
        }
        int[] changes = IntStream.range(1, values.length)
                .filter(i -> values[i] != values[i - 1])
                .toArray();
        long distinct = DoubleStream.of(values).distinct().count();
        long stays = IntStream.range(1, changes.length)
                .map(k -> changes[k] - changes[k - 1])
                .distinct()
                .count();
        long steps = IntStream.of(changes)
                .mapToDouble(i -> values[i] - values[i - 1])
                .filter(step -> step > 0)
                .distinct()
                .count();
        boolean restarts = IntStream.of(changes).allMatch(i -> values[i] > values[i - 1] || values[i] <= values[0]);
        return (distinct == values.length && distinct >= 4 * FEWEST_ROWS)
                || (distinct > 2 && stays == 1 && steps == 1 && restarts);
    }

    /** Weights are counts, or tiny shares, or very uneven. A parameter called weight is seldom any of these. */
    private static boolean areWeights(double[] values) {
        double mean = DoubleStream.of(values).average().orElse(0);
        return all(values, value -> value >= 0)
                && (all(values, ColumnRoles::isWhole)
                        || mean * values.length < 1.01
                        || FirstRows.deviation(values) > UNEVEN_WEIGHTS * mean);
    }

    private static boolean isWhole(double value) {
        return value == Math.rint(value);
    }

    private static boolean all(double[] values, DoublePredicate test) {
        return DoubleStream.of(values).allMatch(test);
    }
}
