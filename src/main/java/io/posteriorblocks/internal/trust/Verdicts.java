package io.posteriorblocks.internal.trust;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BlockResult.Trust;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.ChainFindings;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Finding;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RunDoubt;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sums the parameters' diagnoses up in one verdict, with advice. */
public final class Verdicts {
    /** A reason names this many parameters, so that it stays one sentence. */
    private static final int NAMED = 5;

    /** The number of draws and the median bulk ESS must reach this. A correlation's standard error is then at most 0.07. */
    private static final double TYPICAL_ESS = 200;

    /** A start that is far off in more than this share of the parameters is not due to chance. */
    private static final double SHARED_START = 0.01;

    /**
     * Among many slow parameters, a few look unsettled or apart by chance, and advice for those would mislead. So the
     * verdict names a trouble only if its count of parameters exceeds this share of the count of the commonest trouble.
     */
    private static final double NAMED_SHARE = 0.25;

    /** The advice names a chain only if that chain stands apart in more than this share of the troubled parameters. */
    private static final double SAME_CHAIN_SHARE = 0.6;

    /**
     * A short run cannot reach the usual least ESS. Its forecast needs one effective draw in this many draws, and never
     * fewer than {@link #LEAST_ESS_OF_SHORT_RUN}.
     */
    private static final double DRAWS_PER_ESS_OF_SHORT_RUN = 5;

    private static final double LEAST_ESS_OF_SHORT_RUN = 10;

    /** The autocorrelation at lag 1 confirms a low bulk ESS if it implies an ESS below this many times the limit. */
    private static final double CONFIRMING_MARGIN = 1.5;

    /**
     * Among many parameters some have a low ESS by chance. So an ESS that is not confirmed must be this many times
     * below the limit.
     */
    private static final double UNCONFIRMED_MARGIN = 3;

    /** These troubles make correlations that the posterior does not have. */
    private static final Set<Class<?>> SPOILING =
            Set.of(Finding.Stuck.class, Finding.UnsettledStart.class, Finding.ChainsDisagree.class);

    /** The order in which a verdict names the troubles. Mending an earlier one often ends the later ones. */
    private static final List<Class<?>> ORDER = List.of(
            Finding.Stuck.class,
            Finding.UnsettledStart.class,
            Finding.ChainsDisagree.class,
            Finding.SpreadsDiffer.class,
            Finding.TooFewDraws.class);

    /** One parameter. Its finding is the diagnosis's own, or one that only all parameters together show. */
    private record Case(String name, Diagnosis diagnosis, Finding finding) {}

    private Verdicts() {}

    public static Trust of(Parameters parameters) {
        ChainFindings diagnostics = parameters.diagnostics();
        if (diagnostics.whyUnknown() != null) {
            return Trust.unknown(diagnostics.whyUnknown());
        }
        List<Case> cases = cases(parameters);
        if (cases.isEmpty()) {
            return Trust.unknown("No chain has the " + ChainBins.MIN_LENGTH + " draws that diagnostics need.");
        }
        List<List<Case>> troubled = byTrouble(cases, parameters.effectiveDraws());
        String reason = Stream.concat(
                        new TreeMap<>(diagnostics.doubts()).values().stream(),
                        prevailing(troubled).map(some -> advice(some, cases.size(), parameters)))
                .collect(Collectors.joining(" "));
        return new Trust(
                reason.isEmpty() ? BlockResult.Verdict.SOUND : BlockResult.Verdict.DOUBTFUL,
                reason,
                cases.stream()
                        .mapToDouble(one -> one.diagnosis().rhat())
                        .filter(Double::isFinite)
                        .max(),
                cases.stream().mapToDouble(one -> one.diagnosis().ess()).min(),
                OptionalDouble.of(median(cases, Diagnosis::ess)));
    }

    /**
     * Whether the run's troubles would make a forecast wrong. The forecast rests on the correlations alone, so it is
     * not spoiled by divergences, by a low tail ESS, or by a run that is merely short.
     */
    public static boolean spoilForecast(Parameters parameters) {
        double draws = parameters.effectiveDraws();
        List<List<Case>> troubled = byTrouble(cases(parameters), draws);
        return parameters.diagnostics().doubts().keySet().stream().anyMatch(doubt -> doubt != RunDoubt.DIVERGENCES)
                || prevailing(troubled)
                        .anyMatch(
                                some -> SPOILING.contains(some.get(0).finding().getClass()))
                || troubled.stream()
                        .flatMap(List::stream)
                        .anyMatch(one -> isTooSlowForForecast(one.diagnosis(), draws));
    }

    /** The least bulk ESS that supports a forecast. */
    static double essForForecast(double draws) {
        return Math.max(
                LEAST_ESS_OF_SHORT_RUN, Math.min(ConvergenceChecks.LEAST_ESS, draws / DRAWS_PER_ESS_OF_SHORT_RUN));
    }

    private static boolean isTooSlowForForecast(Diagnosis diagnosis, double draws) {
        double least = essForForecast(draws);
        boolean confirmed = Diagnosis.drawsByBartlett(draws, diagnosis.autocorrelation()) < CONFIRMING_MARGIN * least;
        return diagnosis.bulkEss() < (confirmed ? least : least / UNCONFIRMED_MARGIN);
    }

    /** The troubles that the verdict names. A stuck sampler is always among them. */
    private static Stream<List<Case>> prevailing(List<List<Case>> troubled) {
        int most = troubled.stream().mapToInt(List::size).max().orElse(0);
        return troubled.stream()
                .filter(some -> some.get(0).finding() instanceof Finding.Stuck || some.size() > NAMED_SHARE * most);
    }

    private static List<Case> cases(Parameters parameters) {
        List<Diagnosis> diagnoses = parameters.diagnostics().byPosition();
        return IntStream.of(parameters.clustered())
                .filter(i -> Double.isFinite(diagnoses.get(i).ess()))
                .mapToObj(i -> new Case(
                        parameters.names().get(i),
                        diagnoses.get(i),
                        diagnoses.get(i).finding()))
                .toList();
    }

    /** A list of parameters for each kind of trouble that occurs. */
    private static List<List<Case>> byTrouble(List<Case> cases, double draws) {
        boolean tooShort = Math.min(draws, median(cases, Diagnosis::bulkEss)) < TYPICAL_ESS;
        long suspects = cases.stream()
                .filter(one -> one.finding() instanceof Finding.SuspectStart)
                .count();
        Map<Class<?>, List<Case>> troubled = new TreeMap<>(Comparator.comparingInt(ORDER::indexOf));
        for (Case one : cases) {
            Finding finding = one.finding();
            if (finding instanceof Finding.SuspectStart start && suspects > SHARED_START * cases.size()) {
                finding = new Finding.UnsettledStart(start.percent());
            } else if (!finding.isTrouble()
                    && tooShort
                    && Math.min(draws, one.diagnosis().bulkEss()) < TYPICAL_ESS) {
                finding = new Finding.TooFewDraws();
            }
            if (finding.isTrouble()) {
                troubled.computeIfAbsent(finding.getClass(), kind -> new ArrayList<>())
                        .add(new Case(one.name(), one.diagnosis(), finding));
            }
        }
        return List.copyOf(troubled.values());
    }

    private static double median(List<Case> cases, ToDoubleFunction<Diagnosis> figure) {
        double[] sorted =
                cases.stream().map(Case::diagnosis).mapToDouble(figure).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    private static String advice(List<Case> cases, int diagnosed, Parameters parameters) {
        List<Case> worstFirst = cases.stream()
                .sorted(Comparator.comparing(Case::diagnosis, Diagnosis.WORST_FIRST))
                .toList();
        Diagnosis worst = worstFirst.get(0).diagnosis();
        String who = Words.count(cases.size(), "parameter") + ", worst "
                + worstFirst.stream()
                        .limit(NAMED)
                        .map(one -> Words.quote(one.name()))
                        .collect(Collectors.joining(", "));
        double rhat = Double.isNaN(worst.ranks().rhat())
                ? worst.rhat()
                : worst.ranks().rhat();
        String figures = who + (Double.isNaN(rhat) ? " (" : " (R-hat " + Words.rounded(rhat) + ", ")
                + (worst.leastEss() < worst.bulkEss() ? "tail " : "") + "ESS " + Words.rounded(worst.leastEss()) + ").";
        Finding first = cases.get(0).finding();
        if (first instanceof Finding.Stuck stuck) {
            return "The sampler is stuck: through half of " + stuck.chain() + " or more, it does not move "
                    + (cases.size() == diagnosed ? "any parameter" : who) + ". " + Parameters.IF_STUCK;
        }
        if (first instanceof Finding.UnsettledStart) {
            return "The start has not settled for " + figures + " Try --burn-in "
                    + Collections.max(each(cases, Finding.UnsettledStart.class, Finding.UnsettledStart::percent))
                    + "%.";
        }
        if (first instanceof Finding.ChainsDisagree) {
            return "The chains disagree on " + figures + " "
                    + chainAdvice(each(cases, Finding.ChainsDisagree.class, Finding.ChainsDisagree::chain));
        }
        if (first instanceof Finding.SpreadsDiffer) {
            return "The chains differ in their spread of " + figures + " "
                    + chainAdvice(each(cases, Finding.SpreadsDiffer.class, Finding.SpreadsDiffer::chain));
        }
        return "There are too few effective draws of " + figures + " " + moreDraws(parameters, worst.leastEss());
    }

    /** The weights or the copies are named as the cause if they cost more draws than the autocorrelation does. */
    private static String moreDraws(Parameters parameters, double ess) {
        double draws = parameters.effectiveDraws();
        String times = Words.number(longerBy(Math.min(draws, ess))) + " times as";
        boolean isCause = parameters.draws() / draws > Math.max(2, draws / ess);
        String worth = " the " + Words.count(parameters.draws(), "row") + " worth "
                + Words.count(Math.round(draws), "draw") + ". ";
        String runLonger = "Run at least " + times + " long.";
        return switch (parameters.diagnostics().rows().discount()) {
            case NESTED_SAMPLING ->
                "The weights of nested sampling leave" + worth + "Use at least " + times + " many live points.";
            case WEIGHTS ->
                isCause
                        ? "Their uneven weights leave" + worth + "Draw from nearer the posterior, or take at least "
                                + times + " many draws."
                        : runLonger;
            case COPIES ->
                isCause
                        ? "Their copies leave" + worth + "Give at least " + times
                                + " many distinct draws, or the weighted ones from before the resampling."
                        : runLonger;
            case NONE -> runLonger;
        };
    }

    private static <F extends Finding, T> List<T> each(List<Case> cases, Class<F> kind, Function<F, T> part) {
        return cases.stream().map(Case::finding).map(kind::cast).map(part).toList();
    }

    private static String chainAdvice(List<String> furthest) {
        Map.Entry<String, Long> oftenest = Collections.max(
                furthest.stream()
                        .collect(Collectors.groupingBy(chain -> chain, TreeMap::new, Collectors.counting()))
                        .entrySet(),
                Map.Entry.comparingByValue());
        return !oftenest.getKey().isEmpty() && oftenest.getValue() > SAME_CHAIN_SHARE * furthest.size()
                ? "The one that stands apart is " + oftenest.getKey()
                        + ". Leave it out if it is stuck, or run all chains until they meet."
                : "No one chain stands apart. Look for several modes, start the chains from one mode, or run them until they meet.";
    }

    /**
     * A low ESS is overestimated, since a chain cannot show autocorrelation at lags beyond its length. So the factor is
     * generous.
     */
    private static long longerBy(double ess) {
        return (long) Math.max(2, Math.ceil(ChanceLimits.GOOD_ESS / ess));
    }
}
