package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.values.ChainFindings;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.values.UnclusteredReason;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Remarked;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts together what the tasks have measured of the parameters. */
final class ParameterStage {
    private static final int SUGGESTED = 6;

    private ParameterStage() {}

    /** The stripes are consecutive runs of parameters, and the first has the tally of the rows. */
    static Remarked<Parameters> of(DistributedDraws draws, List<StripeMeasures> measured) {
        List<ColumnStats> stripes = measured.stream().map(StripeMeasures::stats).toList();
        List<Diagnosis> diagnoses = measured.stream()
                .flatMap(stripe -> Stream.of(stripe.diagnoses()))
                .toList();
        RowTally tally = measured.get(0).tally();
        List<Remark> remarks = new ArrayList<>(draws.remarks());
        remarks.addAll(tally.remarks());
        ColumnStats first = stripes.get(0);
        if (first.rows() < 2) {
            throw new InvalidInputException(draws.description() + " gives " + Words.count(first.rows(), "draw")
                    + ", and a correlation needs at least 2. "
                    + remarks.stream().map(Remark::text).collect(Collectors.joining(" ")));
        }
        int size = draws.names().size();
        Parameters parameters = new Parameters(
                draws.names(),
                new UnclusteredReason[size],
                new double[size],
                new double[size],
                first.rows(),
                first.effectiveRows(),
                draws.scales(),
                tally.digits(),
                new ChainFindings(diagnoses, draws.bins().whyUnordered()));
        ValueRange[] ranges = new ValueRange[size];
        int position = 0;
        for (ColumnStats stripe : stripes) {
            for (int c = 0; c < stripe.columns(); c++, position++) {
                parameters.reasons()[position] = stripe.reason(c);
                parameters.deviations()[position] = stripe.deviation(c);
                ranges[position] = stripe.range(c);
                parameters.means()[position] = ranges[position].mean();
            }
        }
        suggestTransforms(parameters, ranges).ifPresent(remarks::add);
        remarks.addAll(parameters.warningsOfSetAside(draws.description()));
        return new Remarked<>(parameters, remarks);
    }

    /** Suggests a scale for a whole variable only where all of its elements could take it. */
    private static Optional<Remark> suggestTransforms(Parameters parameters, ValueRange[] ranges) {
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
        String flags = skewed.entrySet().stream()
                .limit(SUGGESTED)
                .map(entry -> " --transform " + Words.quote(new Transform(entry.getValue(), entry.getKey()).toString()))
                .collect(Collectors.joining());
        String text = "Some parameters look bounded and skewed. A random walk may mix faster with" + flags
                + (skewed.size() > SUGGESTED ? " and more." : ".");
        return Optional.of(Remark.note(text)).filter(any -> !skewed.isEmpty());
    }
}
