package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.InputFormat;
import io.posteriorblocks.internal.wording.Names;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.EnumUtils;

/**
 * All that we know of each sampler's table: how its header shows it, and which columns are its own bookkeeping. In
 * other samplers' files, columns with those names are parameters. The first convention that matches the column names is
 * taken.
 */
public enum SamplerConvention {
    PLAIN(new Rules("")),
    /** Recognised by its comments. brms adds lprior. */
    STAN(new Rules("Stan").drops("lprior")),
    CODA(new Rules("CODA").drops("deviance")),
    LONG(new Rules("long")
            .shownBy(SamplerConvention::isLong)
            .chainIn(".chain", "chain", "chain__", "chains", "chain_id", "walker", "L1")),
    TURING(new Rules("Turing")
            .shownBy(names ->
                    names.first().equals("iteration") && names.has("chain") && firstOfTurings(names.all()) >= 0)
            .drops(Rules.TURINGS)
            .startingAt(SamplerConvention::firstOfTurings)
            .weightedBy("weight")),
    BEAST(new Rules("BEAST")
            .shownBy(SamplerConvention::isBeasts)
            .drops("(?i)sample|state|posterior|joint|likelihood|prior")
            .iterationIn("Sample", "state")
            .with(Habit.UNMARKED_BURN_IN)),
    MRBAYES(new Rules("MrBayes")
            .shownBy(names -> names.has("Gen") && (names.has("LnL") || names.has("lnLike")))
            .drops("Gen|LnL|LnPr|lnLike|lnPrior")
            .iterationIn("Gen")
            .with(Habit.UNMARKED_BURN_IN)),
    REVBAYES(
            new Rules("RevBayes")
                    .shownBy(names -> names.has("Iteration") && names.has("Posterior") && names.has("Likelihood"))
                    .drops("Replicate_ID|Posterior|Likelihood|Prior")
                    .chainIn("Replicate_ID")
                    .with(Habit.UNMARKED_BURN_IN)
                    .onRaggedRows(
                            "RevBayes writes rows of varying length when a vector changes its length. Log only variables of fixed length.")),
    COBAYA(new Rules("Cobaya")
            .shownBy(names -> names.first().equals("weight") && names.all().indexOf("minuslogpost") == 1)
            .drops("minuslogprior.*|chi2.*")
            .with(Habit.WEIGHT_FIRST)),
    /** Recognised by the .paramnames file beside it. */
    GETDIST(new Rules("GetDist").with(Habit.WEIGHT_FIRST)),
    /** Its parameters are named section--name. */
    COSMOSIS(new Rules("CosmoSIS")
            .shownBy(names -> names.first().contains("--") && (names.has("post") || names.has("like")))
            .drops("(old_)?(prior|like|post|weight|log_weight)|tempered_post")
            .weightedBy("weight", "log_weight")),
    /** Burn-in has negative iterations, and summaries have iterations near −1e9. */
    NONMEM(new Rules("NONMEM")
            .shownBy(names -> names.first().equals("ITERATION") && names.hasAny(List.of("MCMCOBJ", "SAEMOBJ", "OBJ")))
            .drops("MCMCOBJ")
            .with(Habit.DRAWS_FROM_ONE)),
    /** bayesmh writes a repeated draw once, with its count. R's read.csv puts an X before these names. */
    STATA(new Rules("Stata")
            .shownBy(names -> names.hasAny(List.of("_frequency", "X_frequency", "_logposterior", "X_logposterior")))
            .drops("X?_(chain|index|loglikelihood|logposterior|logprior|frequency)")
            .chainIn("_chain", "X_chain")
            .iterationIn("_index", "X_index")
            .weightedBy("_frequency", "X_frequency")),
    /** BayesTraits itself writes "Parmeters". */
    BAYESTRAITS(
            new Rules("BayesTraits")
                    .shownBy(names -> names.first().equals("Iteration") && names.has("Lh"))
                    .drops(
                            "Lh|Lh\\W+Prior|Harmonic.Mean|(Tree|Model).No|No.Off?.(Para?meters|Zero)|Model.[Ss]tring|Dep\\W+InDep")),
    /** Recognised by its HDF5 backend's attributes. */
    EMCEE(new Rules("emcee").with(Habit.UNMARKED_BURN_IN));

    /** What only some samplers do. */
    public enum Habit {
        /** The first named column is the weight, and the second the −log posterior. */
        WEIGHT_FIRST,
        /** Files begin at the chain's starting point, with nothing to mark the end of burn-in. */
        UNMARKED_BURN_IN,
        /** Only the rows with an iteration above 0 are draws. */
        DRAWS_FROM_ONE
    }

    public static final String LOG_WEIGHT = ".log_weight";
    /** The names of a long table's columns of parameter names, of values and of draws, the likeliest first. */
    public static final List<String> LONG_NAMES =
            List.of(".variable", "Parameter", "variable", "parameters", "param", "term", "name", "key", "Var2");

    public static final List<String> LONG_VALUES = List.of(".value", "value");
    public static final List<String> LONG_DRAWS =
            List.of(".draw", "draw", ".iteration", "iteration", "iterations", "iter", "sample", "step", "Var1");

    @SuppressWarnings("ImmutableEnumChecker") // The rules are complete when a constant receives them.
    private final Rules rules;

    SamplerConvention(Rules rules) {
        this.rules = rules;
    }

    /** The convention that a flag names, or else the one that the column names show. */
    public static SamplerConvention of(Optional<InputFormat> format, List<String> columns) {
        String named = format.map(InputFormat::name).orElse("");
        // A format that is not named like a convention is a way of storing tables, and says nothing of the sampler.
        SamplerConvention given = EnumUtils.getEnum(
                SamplerConvention.class,
                Map.of("CSV", "PLAIN", "MONTEPYTHON", "GETDIST").getOrDefault(named, named));
        if (given != null) {
            return given;
        }
        ColumnNames names = ColumnNames.of(columns);
        return Stream.of(values())
                .filter(known -> known.rules.sign.test(names))
                .findFirst()
                .orElse(PLAIN);
    }

    /** The sampler's name, or the empty string. */
    public String label() {
        return rules.label;
    }

    /** Whether a file with this convention was written by a sampler, and so is no user's own table. */
    public boolean isSamplers() {
        return this != PLAIN && this != LONG;
    }

    /** Whether each row holds one value of one parameter, and not a whole draw. */
    public boolean hasOneValueARow() {
        return this == LONG || this == CODA;
    }

    /** The column of weights that the sampler writes, or −1. */
    public int weightColumn(List<String> columns) {
        if (has(Habit.WEIGHT_FIRST)) {
            return columns.lastIndexOf("") + 1;
        }
        return rules.weights.stream()
                .mapToInt(columns::indexOf)
                .filter(column -> column > rules.start.applyAsInt(columns))
                .findFirst()
                .orElseGet(() -> columns.indexOf(LOG_WEIGHT));
    }

    public boolean has(Habit habit) {
        return rules.habits.contains(habit);
    }

    /** What to do about a row with too many or too few values. */
    public String raggedAdvice() {
        return rules.raggedAdvice;
    }

    List<String> chainNames() {
        return rules.chain;
    }

    List<String> iterationNames() {
        return rules.iteration;
    }

    public BitSet bookkeeping(List<String> columns) {
        BitSet marks = CommonBookkeeping.of(columns);
        marks.set(0, Math.min(columns.size(), has(Habit.WEIGHT_FIRST) ? weightColumn(columns) + 2 : 0));
        rules.own.ifPresent(own -> IntStream.range(Math.max(0, rules.start.applyAsInt(columns)), columns.size())
                .filter(c -> own.matcher(columns.get(c)).matches())
                .forEach(marks::set));
        return marks;
    }

    private static boolean isLong(ColumnNames names) {
        return names.hasAny(LONG_NAMES)
                && names.hasAny(LONG_VALUES)
                && (names.hasAny(LONG_DRAWS) || names.hasAny(List.of(".variable", "variable")));
    }

    private static boolean isBeasts(ColumnNames names) {
        List<String> counters = List.of("sample", "state");
        boolean posterior = names.hasAny(List.of("posterior", "joint"));
        boolean parts = names.hasAny(List.of("likelihood")) && names.hasAny(List.of("prior"));
        return counters.contains(names.first().toLowerCase(Locale.ROOT))
                ? posterior || parts
                : posterior && parts && names.hasAny(counters);
    }

    /** The index of Turing's first own column, or −1. Earlier columns are parameters, even one called step_size. */
    private static int firstOfTurings(List<String> columns) {
        int start = columns.containsAll(List.of("n_steps", "is_accept")) ? 0 : columns.size();
        while (start > 0
                && (columns.get(start - 1).matches(Rules.TURINGS)
                        || CommonBookkeeping.includes(columns.get(start - 1)))) {
            start--;
        }
        Set<String> openers = Set.of("lp", "n_steps", "logprior", "logjoint", "loglikelihood");
        return IntStream.range(start, columns.size())
                .filter(c -> openers.contains(columns.get(c)))
                .findFirst()
                .orElse(-1);
    }

    /** The names of a header, without the empty ones and those that we made up. */
    private record ColumnNames(List<String> all, Set<String> lowerCase) {
        static ColumnNames of(List<String> columns) {
            List<String> named = columns.stream()
                    .filter(name -> !name.isEmpty() && !Names.isNameless(name))
                    .toList();
            return new ColumnNames(
                    named,
                    named.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet()));
        }

        String first() {
            return all.isEmpty() ? "" : all.get(0);
        }

        boolean has(String name) {
            return all.contains(name);
        }

        /** In any case. */
        boolean hasAny(List<String> names) {
            return names.stream().anyMatch(name -> lowerCase.contains(name.toLowerCase(Locale.ROOT)));
        }
    }

    /** One row of the table of samplers. */
    private static final class Rules {
        static final String TURINGS =
                "lp|n_steps|is_accept|acceptance_rate|log_density|(max_)?hamiltonian_energy(_error)?|tree_depth"
                        + "|numerical_error|(nom_)?step_size|is_adapt|log(prior|likelihood|joint|evidence)|le|weight";

        private final String label;
        private Predicate<ColumnNames> sign = names -> false;
        private Optional<Pattern> own = Optional.empty();
        private ToIntFunction<List<String>> start = columns -> -1;
        private List<String> chain = List.of(".chain", "chain", "chain__");
        private List<String> iteration = List.of(".iteration", "iteration", "iter__", ".draw", "draw", "draw__");
        private List<String> weights = List.of();
        private String raggedAdvice = "Every row must have the same length, so mend or remove the line.";
        private final Set<Habit> habits = EnumSet.noneOf(Habit.class);

        Rules(String label) {
            this.label = label;
        }

        Rules shownBy(Predicate<ColumnNames> test) {
            sign = test;
            return this;
        }

        Rules drops(String regex) {
            own = Optional.of(Pattern.compile(regex));
            return this;
        }

        Rules startingAt(ToIntFunction<List<String>> firstOwnColumn) {
            start = firstOwnColumn;
            return this;
        }

        Rules chainIn(String... names) {
            chain = List.of(names);
            return this;
        }

        Rules iterationIn(String... names) {
            iteration = List.of(names);
            return this;
        }

        Rules weightedBy(String... names) {
            weights = List.of(names);
            return this;
        }

        Rules onRaggedRows(String advice) {
            raggedAdvice = advice;
            return this;
        }

        Rules with(Habit habit) {
            habits.add(habit);
            return this;
        }
    }
}
