package io.posteriorblocks.internal.survey;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.correlation.ColumnStats;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.survey.ColumnTotals.Measured;
import io.posteriorblocks.internal.trust.ColumnDiagnoses;
import io.posteriorblocks.internal.trust.StackedChains;
import io.posteriorblocks.internal.trust.WildValues;
import io.posteriorblocks.internal.values.ChainFindings;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowFacts;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.values.RunDoubt;
import io.posteriorblocks.internal.values.UnclusteredReason;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts together what the tasks have measured of the parameters, and says what stands out. */
final class SurveyFindings {
    /** A note suggests at most this many transforms, so that it fits on two lines. */
    private static final int SUGGESTED = 6;

    private SurveyFindings() {}

    /** The stripes are consecutive runs of parameters, and the first has the tally of the rows. */
    static Parameters parameters(DistributedDraws draws, List<Measured> stripes, Messages messages) {
        ColumnDiagnoses diagnosed =
                ColumnDiagnoses.join(stripes.stream().map(Measured::diagnoses).toList());
        RowTally tally = stripes.get(0).tally();
        tally.report(messages);
        ColumnStats first = stripes.get(0).stats();
        if (first.rows() < 2) {
            throw new InvalidInputException(draws.description() + " gives " + Words.count(first.rows(), "draw")
                    + ", and a correlation needs at least 2. "
                    + messages.remarks().stream().map(Remark::text).distinct().collect(Collectors.joining(" ")));
        }
        int size = draws.names().size();
        RowWorth worth = RowWorth.of(first, diagnosed, tally);
        double effectiveDraws = worth.draws();
        List<Diagnosis> diagnoses =
                diagnosed.diagnoses().stream().map(worth::applyTo).toList();
        boolean nested = worth.discount() == RowFacts.Discount.NESTED_SAMPLING;
        @Nullable UnclusteredReason[] reasons = new UnclusteredReason[size];
        ValueRange[] ranges = new ValueRange[size];
        boolean[] nearEdge = new boolean[size];
        int i = 0;
        for (Measured stripe : stripes) {
            ColumnStats stats = stripe.stats();
            for (int c = 0; c < stats.columns(); c++, i++) {
                reasons[i] = stats.reason(c);
                ranges[i] = new ValueRange(stats.least(c), stats.mean(c), stats.most(c), stats.deviation(c));
                nearEdge[i] = draws.scales().get(i) != Transform.Scale.IDENTITY
                        || ranges[i].nearEdge(effectiveDraws, diagnoses.get(i).ess(), size);
            }
        }
        Parameters parameters = new Parameters(
                draws.names(),
                reasons,
                Indexes.numeric(size, k -> ranges[k].mean()),
                Indexes.numeric(size, k -> ranges[k].deviation()),
                nearEdge,
                first.rows(),
                effectiveDraws,
                draws.scales(),
                new ChainFindings(
                        diagnoses,
                        draws.bins().whyUnordered(),
                        Double.NaN,
                        nested ? Map.of() : doubts(draws, diagnosed, tally, first.rows(), messages),
                        nested ? List.of() : diagnosed.traces(),
                        new RowFacts(nested ? 0 : draws.bins().chains().size(), worth.discount())));
        suggestTransforms(parameters, ranges, messages);
        parameters.reportSetAside(draws.description(), messages);
        diagnosed.copies().warn(draws.bins().chains(), messages);
        if (worth.isResampled()) {
            messages.warn(
                    Topic.REPEATED_DRAWS,
                    "Draws repeat, as they do after resampling, so the " + Words.count(first.rows(), "row")
                            + " are worth " + Words.count(Math.round(effectiveDraws), "draw")
                            + ", and count for that."
                            + (draws.bins().count() > 0 ? " Autocorrelation may lower the ESS further." : ""));
        }
        if (draws.bins().isThinned() && !nested) {
            messages.note(
                    Topic.THINNED_RANKS,
                    "The verdict and the rank-based diagnostics are from one draw in "
                            + Words.number(draws.bins().drawsPerBin()) + ". The bulk and tail ESS are those of these "
                            + Words.count(draws.bins().count(), "draw") + ", and the whole run's may be higher.");
        }
        return parameters;
    }

    private static Map<RunDoubt, String> doubts(
            DistributedDraws draws, ColumnDiagnoses diagnosed, RowTally tally, long rows, Messages messages) {
        Map<RunDoubt, String> doubts = new TreeMap<>(draws.origin().doubts());
        if (draws.origin().mayBeStacked()) {
            StackedChains.doubt(diagnosed.jumps(), draws.bins())
                    .ifPresent(text -> doubts.putIfAbsent(RunDoubt.LOST_CHAINS, text));
        }
        List<WildValues> wild =
                WildValues.beyondChance(diagnosed.wild(), draws.names().size());
        if (!wild.isEmpty()) {
            doubts.put(RunDoubt.WILD_ROWS, WildRowStage.describe(wild, draws));
        }
        String diverged =
                "The sampler diverged in " + Words.number(tally.divergences()) + " of " + Words.count(rows, "draw");
        if ((double) tally.divergences() / rows > draws.origin().maxDivergent()) {
            doubts.put(
                    RunDoubt.DIVERGENCES,
                    diverged
                            + ", so it may have missed a part of the posterior. Raise its target acceptance rate (adapt_delta), or reparameterise the model.");
        } else if (tally.divergences() > 0) {
            messages.note(Topic.DIVERGENCES_ALLOWED, diverged + ", which --max-divergent allows.");
        }
        return doubts;
    }

    /** Suggests a scale for a whole variable only where all of its elements could take it. */
    private static void suggestTransforms(Parameters parameters, ValueRange[] ranges, Messages messages) {
        List<String> names = parameters.names();
        Map<String, Transform.Scale> skewed = new LinkedHashMap<>();
        for (int i : parameters.clustered()) {
            if (parameters.scales().get(i) == Transform.Scale.IDENTITY) {
                ranges[i]
                        .betterScale()
                        .ifPresent(scale -> skewed.merge(
                                Names.variable(names.get(i)), scale, (a, b) -> a == b ? a : Transform.Scale.LOGIT));
            }
        }
        for (int i = 0; i < ranges.length && !skewed.isEmpty(); i++) {
            ValueRange range = ranges[i];
            skewed.computeIfPresent(
                    Names.variable(names.get(i)), (variable, scale) -> range.allows(scale) ? scale : null);
        }
        if (!skewed.isEmpty()) {
            String flags = skewed.entrySet().stream()
                    .limit(SUGGESTED)
                    .map(entry ->
                            " --transform " + Words.quote(new Transform(entry.getValue(), entry.getKey()).toString()))
                    .collect(Collectors.joining());
            messages.note(
                    Topic.SKEWED_PARAMETERS,
                    "Some parameters look bounded and skewed. A random walk may mix faster with" + flags
                            + (skewed.size() > SUGGESTED ? " and more." : "."));
        }
    }
}
