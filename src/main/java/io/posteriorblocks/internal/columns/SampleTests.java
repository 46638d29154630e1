package io.posteriorblocks.internal.columns;

import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.values.ColumnEvidence;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.ColumnKinds.Reason;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Finding;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.stat.StatUtils;

/** Classifies the columns by a few rows of their values, as those were written before any {@code --transform}. */
final class SampleTests {
    /** With fewer distinct rows, chance could fit a formula to the few digits of a file. */
    private static final int LEAST_ROWS = 24;

    /** With a larger standard deviation, a random walk could move whole numbers as if they were continuous. */
    private static final double WIDEST_COUNT = 1000;

    /** Samplers print six digits, so from this size on they print continuous values as whole numbers. */
    private static final double ALL_DIGITS_WHOLE = 1e5;

    /** A grid has at most this many points in the sample. Continuous values that were rounded mostly have more. */
    private static final int GRID_POINTS = 20;

    /**
     * The draws count as stored in full if every column's rounding is this many times below the limit of
     * {@link Digits#FULL}. That takes about eight digits.
     */
    private static final double FINE_ROUNDING_MARGIN = 100;

    private SampleTests() {}

    /** The kinds by position. Of columns that determine each other, one in {@code sampled} is not the derived one. */
    static ColumnKinds classify(Parameters parameters, ColumnEvidence evidence, BitSet sampled) {
        // A supplied matrix has no rows, and a run that needs no kinds samples none.
        if (evidence.sample().isEmpty()) {
            return evidence.known();
        }
        int size = parameters.names().size();
        int[] clustered = parameters.clustered();
        List<double[]> written = Indexes.list(
                size,
                i -> asWritten(evidence.sample().get(i), parameters.scales().get(i)));
        boolean hasEnoughRows = written.get(0).length >= LEAST_ROWS;
        Reason[] reasons = evidence.known().reasons().clone();
        double[] errors = new double[size];
        double[] rounding = new double[size];
        evidence.dimension()
                .ifPresent(stan ->
                        GeneratedQuantities.of(stan, parameters).forEach(i -> reasons[i] = Reason.GENERATED_QUANTITY));
        IntStream.of(clustered).parallel().forEach(i -> {
            if (!evidence.fractional().get(i)
                    && isCount(written.get(i), evidence.known().digits())) {
                reasons[i] = Reason.WHOLE_NUMBERS;
            } else if (hasEnoughRows && reasons[i] == Reason.NONE) {
                Term stored = Term.stored(i, written.get(i));
                errors[i] = Math.sqrt(stored.noise() / stored.values().length);
                // A parameter that stands still in its chains has few values too.
                boolean stuck = parameters.diagnostics().byPosition().get(i).finding() instanceof Finding.Stuck;
                reasons[i] = !stuck && isOnGrid(written.get(i), errors[i]) ? Reason.VALUES_ON_A_GRID : Reason.NONE;
                rounding[i] = reasons[i] == Reason.NONE ? roundingShare(stored, i, parameters) : 0;
            }
        });

        int[] continuous =
                IntStream.of(clustered).filter(i -> reasons[i] == Reason.NONE).toArray();
        if (hasEnoughRows && continuous.length > 1) {
            List<String> names = Indexes.subset(parameters.names(), continuous);
            List<double[]> values = Indexes.subset(written, continuous);
            Reason[] found = new FormulaSearch(
                            names,
                            k -> sampled.get(continuous[k]),
                            k -> parameters.scales().get(continuous[k]) != Transform.Scale.IDENTITY,
                            values::get)
                    .run();
            new VariableSums(names, values, k -> errors[continuous[k]]).mark(found);
            IntStream.range(0, found.length).forEach(k -> reasons[continuous[k]] = found[k]);
        }
        double coarsest = NumberUtils.max(rounding);
        boolean fine = coarsest > 0 && coarsest < Digits.FULL.residual() / FINE_ROUNDING_MARGIN;
        return new ColumnKinds(
                reasons, rounding, fine ? Digits.FULL : evidence.known().digits());
    }

    private static double[] asWritten(double[] values, Transform.Scale scale) {
        return switch (scale) {
            case IDENTITY -> values;
            case LOG -> DoubleStream.of(values).map(Math::exp).toArray();
            case LOGIT ->
                DoubleStream.of(values).map(x -> 1 / (1 + Math.exp(-x))).toArray();
        };
    }

    private static boolean isCount(double[] wholeNumbers, Digits digits) {
        return Math.sqrt(StatUtils.variance(wholeNumbers)) < WIDEST_COUNT
                && (digits == Digits.FULL || Math.abs(StatUtils.mean(wholeNumbers)) < ALL_DIGITS_WHOLE);
    }

    /** Whether a few values are whole steps apart, and the step is coarser than their last digit. */
    private static boolean isOnGrid(double[] values, double error) {
        double[] points = DoubleStream.of(values)
                .distinct()
                .limit(GRID_POINTS + 1)
                .sorted()
                .toArray();
        if (points.length < 2 || points.length > GRID_POINTS) {
            return false;
        }
        double[] gaps = Indexes.numeric(points.length - 1, k -> points[k + 1] - points[k]);
        double step = NumberUtils.min(gaps);
        // The rounding error is the last digit over √12.
        return step > 2 * Math.sqrt(12) * error
                && DoubleStream.of(gaps).allMatch(gap -> Math.abs(gap / step - Math.rint(gap / step)) < 0.01);
    }

    private static double roundingShare(Term stored, int position, Parameters parameters) {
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
