package io.posteriorblocks.internal.columns;

import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.values.SampledDimension;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Decides which columns a random walk can move, and how exactly each was stored. */
public final class ColumnClassifier {
    /** The rows in which curves are looked for. */
    public static final int SAMPLED_ROWS = 48;

    /** With fewer distinct rows, chance could fit a formula to the few digits of a file. */
    private static final int LEAST_ROWS = 24;

    /** With a larger standard deviation, whole numbers are continuous values that were printed with few digits. */
    public static final double WIDEST_COUNT = 1000;

    private ColumnClassifier() {}

    /** {@code sample} gives the sampled rows of a position, on the scale of {@code --transform}. */
    public static ColumnKinds classify(
            Parameters parameters, RowTally tally, IntFunction<double[]> sample, Optional<SampledDimension> dimension) {
        ColumnKinds found = ColumnKinds.unknown(parameters.names().size());
        ColumnKinds.Kind[] kinds = found.kinds();
        int[] clustered = parameters.clustered();
        dimension.ifPresent(
                stan -> BeyondMetric.of(stan, parameters).forEach(i -> kinds[i] = ColumnKinds.Kind.DERIVED));
        IntStream.of(clustered)
                .filter(i -> !tally.hasFractions(i) && parameters.deviations()[i] < WIDEST_COUNT)
                .forEach(i -> kinds[i] = ColumnKinds.Kind.DISCRETE);
        int[] continuous = IntStream.of(clustered)
                .filter(i -> kinds[i] == ColumnKinds.Kind.CONTINUOUS)
                .toArray();
        if (continuous.length < 2 || sample.apply(continuous[0]).length < LEAST_ROWS) {
            return found;
        }
        List<double[]> stored = IntStream.of(continuous)
                .parallel()
                .mapToObj(i -> asStored(sample.apply(i), parameters.scales().get(i)))
                .toList();
        IntStream.range(0, continuous.length)
                .parallel()
                .forEach(k -> found.rounding()[continuous[k]] =
                        rounding(Term.stored(k, stored.get(k)), continuous[k], parameters));
        new CurveSearch(
                        Indexes.subset(parameters.names(), continuous),
                        k -> parameters.scales().get(continuous[k]) != Transform.Scale.IDENTITY,
                        stored::get)
                .run().stream().forEach(k -> kinds[continuous[k]] = ColumnKinds.Kind.DERIVED);
        return found;
    }

    private static double[] asStored(double[] values, Transform.Scale scale) {
        return switch (scale) {
            case IDENTITY -> values;
            case LOG -> DoubleStream.of(values).map(Math::exp).toArray();
            case LOGIT ->
                DoubleStream.of(values).map(x -> 1 / (1 + Math.exp(-x))).toArray();
        };
    }

    private static double rounding(Term stored, int position, Parameters parameters) {
        Optional<Term> measured = switch (parameters.scales().get(position)) {
            case IDENTITY -> Optional.of(stored);
            case LOG -> stored.log();
            case LOGIT -> stored.logit();
        };
        double deviation = parameters.deviations()[position];
        return measured.map(term -> term.noise() / term.values().length / deviation / deviation)
                .filter(share -> share < 1)
                .orElse(0.0);
    }
}
