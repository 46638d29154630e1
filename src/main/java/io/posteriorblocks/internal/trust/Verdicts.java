package io.posteriorblocks.internal.trust;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BlockResult.Trust;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.ChainFindings;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Diagnosis.Trouble;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sums the parameters' diagnoses up in one verdict, with advice. */
public final class Verdicts {
    private static final int NAMED = 5;

    private record Case(String name, Diagnosis diagnosis) {}

    private Verdicts() {}

    public static Trust of(Parameters parameters) {
        ChainFindings diagnostics = parameters.diagnostics();
        if (diagnostics.whyUnknown() != null) {
            return Trust.unknown(diagnostics.whyUnknown());
        }
        List<Case> cases = IntStream.of(parameters.clustered())
                .mapToObj(i -> new Case(
                        parameters.names().get(i), diagnostics.byPosition().get(i)))
                .filter(one -> Double.isFinite(one.diagnosis().ess()))
                .toList();
        if (cases.isEmpty()) {
            return Trust.unknown("No chain has the " + ChainBins.MIN_LENGTH + " draws that diagnostics need.");
        }
        double[] ess = cases.stream()
                .mapToDouble(one -> one.diagnosis().ess())
                .sorted()
                .toArray();
        double median = (ess[(ess.length - 1) / 2] + ess[ess.length / 2]) / 2;
        double least = ConvergenceChecks.leastEss(parameters.effectiveDraws());
        // By chance, the least ESS of p like parameters is up to about 2·log(p / level) times below their median.
        double outlying = 3 * Math.log(ess.length / ConvergenceChecks.FALSE_ALARM);
        double tooLow = median < least ? least : Math.min(least, median / outlying);

        Map<Trouble, List<Case>> troubled = new EnumMap<>(Trouble.class);
        for (Case one : cases) {
            Trouble own = one.diagnosis().trouble();
            if (own != Trouble.NONE || one.diagnosis().ess() < tooLow) {
                Trouble likely = one.diagnosis().remedy().isEmpty() ? Trouble.TOO_FEW_DRAWS : Trouble.UNSETTLED_START;
                troubled.computeIfAbsent(own == Trouble.NONE ? likely : own, key -> new ArrayList<>())
                        .add(one);
            }
        }
        // Among many slow parameters, a few look unsettled or apart by chance. Advice for those would mislead.
        int most = troubled.values().stream().mapToInt(List::size).max().orElse(0);
        String reason = troubled.entrySet().stream()
                .filter(entry -> 4 * entry.getValue().size() > most)
                .map(entry -> advice(entry.getKey(), entry.getValue()))
                .collect(Collectors.joining(" "));
        return new Trust(
                troubled.isEmpty() ? BlockResult.Verdict.SOUND : BlockResult.Verdict.DOUBTFUL,
                reason,
                cases.stream().mapToDouble(one -> one.diagnosis().rhat()).max(),
                OptionalDouble.of(ess[0]),
                OptionalDouble.of(median));
    }

    private static String advice(Trouble trouble, List<Case> cases) {
        List<Case> worstFirst = cases.stream()
                .sorted(Comparator.comparingDouble(
                        one -> (float) one.diagnosis().ess()))
                .toList();
        Diagnosis worst = worstFirst.get(0).diagnosis();
        String who = Words.count(cases.size(), "parameter") + ", worst "
                + worstFirst.stream()
                        .limit(NAMED)
                        .map(one -> Words.quote(one.name()))
                        .collect(Collectors.joining(", ")) + " (R-hat " + Words.rounded(worst.rhat()) + ", ESS "
                + Words.rounded(worst.ess()) + ").";
        Stream<String> remedies = cases.stream().map(one -> one.diagnosis().remedy());
        return switch (trouble) {
            case UNSETTLED_START ->
                "The start has not settled for " + who + " Try --burn-in "
                        + remedies.max(Comparator.comparingInt(percent -> Integer.parseInt(percent.replace("%", ""))))
                                .orElseThrow()
                        + ".";
            case CHAINS_DISAGREE -> "The chains disagree on " + who + " " + chainAdvice(remedies.toList());
            case TOO_FEW_DRAWS, NONE ->
                "There are too few effective draws of " + who + " Run at least " + Words.number(longerBy(worst.ess()))
                        + " times as long.";
        };
    }

    private static String chainAdvice(List<String> furthest) {
        Map.Entry<String, Long> oftenest = Collections.max(
                furthest.stream()
                        .collect(Collectors.groupingBy(chain -> chain, TreeMap::new, Collectors.counting()))
                        .entrySet(),
                Map.Entry.comparingByValue());
        return oftenest.getValue() > 0.6 * furthest.size()
                ? "The one that stands apart is " + oftenest.getKey()
                        + ". Leave it out if it is stuck, or run all chains until they meet."
                : "No one chain stands apart. Look for several modes, start the chains from one mode, or run them until they meet.";
    }

    /** A low ESS is overestimated, since a chain cannot show a memory longer than itself. So the factor is generous. */
    private static long longerBy(double ess) {
        return (long) Math.max(2, Math.ceil(ConvergenceChecks.GOOD_ESS / ess));
    }
}
