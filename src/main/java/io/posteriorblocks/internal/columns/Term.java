package io.posteriorblocks.internal.columns;

import io.posteriorblocks.internal.matrix.Basis;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * A column in some rows, or a function of such columns.
 *
 * @param sources the columns that it is made of. One may occur twice
 * @param errors for each source, how much each value changes if that source is off by the standard deviation of its rounding
 */
record Term(double[] values, int[] sources, double[][] errors) {
    /** A double that was computed in a few steps is exact to about this share of its size. */
    private static final double DOUBLE_ERROR = 1e-14;

    /** More digits than these are all that a double has. */
    private static final int MOST_DIGITS = 12;

    /** A stored column. Its values show how many digits, or how many decimals, they were written with, or that they are floats. */
    static Term stored(int column, double[] values) {
        int digits = 0;
        int decimals = Integer.MIN_VALUE;
        for (int row = 0; row < values.length && digits <= MOST_DIGITS; row++) {
            if (values[row] != 0) {
                int own = digitsOf(values[row]);
                digits = Math.max(digits, own);
                decimals = Math.max(decimals, own - 1 - magnitude(values[row]));
            }
        }
        boolean floats = true;
        for (double value : values) {
            floats &= Math.abs((float) value - value) <= DOUBLE_ERROR * Math.abs(value);
        }
        double[] errors = new double[values.length];
        for (int row = 0; row < values.length; row++) {
            double step =
                    digits > MOST_DIGITS ? 0 : Math.pow(10, Math.max(-decimals, magnitude(values[row]) + 1 - digits));
            // A float is seldom rounded only once, so its error is taken for a whole unit in the last place.
            double binary = floats ? Math.ulp((float) values[row]) : DOUBLE_ERROR * Math.abs(values[row]);
            errors[row] = Math.max(step / Math.sqrt(12), binary);
        }
        return new Term(values, new int[] {column}, new double[][] {errors});
    }

    /** The function of this term, unless it leaves the range of a double. */
    Optional<Term> map(DoubleUnaryOperator function, DoubleUnaryOperator slope) {
        double[] mapped = new double[values.length];
        double[] slopes = new double[values.length];
        for (int row = 0; row < values.length; row++) {
            mapped[row] = function.applyAsDouble(values[row]);
            slopes[row] = slope.applyAsDouble(values[row]);
            if (!(Math.abs(mapped[row]) < 1e100)) {
                return Optional.empty();
            }
        }
        return Optional.of(new Term(mapped, sources, errorsTimes(slopes)));
    }

    Optional<Term> log() {
        return map(Math::log, x -> 1 / x);
    }

    Optional<Term> logit() {
        return map(x -> Math.log(x / (1 - x)), x -> 1 / (x * (1 - x)));
    }

    /** This term, and its logarithm and logit where it has them. */
    Stream<Term> scales() {
        return Stream.of(Optional.of(this), log(), logit()).flatMap(Optional::stream);
    }

    /**
     * The standard deviations that this term could stand for: itself, and those that follow if it is a log standard
     * deviation, a variance or a precision.
     */
    Stream<Term> deviations() {
        return Stream.of(
                        Optional.of(this),
                        map(Math::exp, Math::exp),
                        map(Math::sqrt, x -> 0.5 / Math.sqrt(x)),
                        map(x -> 1 / Math.sqrt(x), x -> 0.5 / (x * Math.sqrt(x))))
                .flatMap(Optional::stream);
    }

    Term times(Term other) {
        return new Term(
                MathArrays.ebeMultiply(values, other.values),
                ArrayUtils.addAll(sources, other.sources),
                ArrayUtils.addAll(errorsTimes(other.values), other.errorsTimes(values)));
    }

    /** The values less their mean. */
    double[] centred() {
        double mean = 0;
        for (double value : values) {
            mean += (value - values[0]) / values.length;
        }
        double[] centred = new double[values.length];
        for (int row = 0; row < values.length; row++) {
            centred[row] = values[row] - values[0] - mean;
        }
        return centred;
    }

    /** The sum of the rounding errors' variances. */
    double noise() {
        return noiseOfSum(List.of(this), new double[] {1});
    }

    /** The same for a weighted sum of terms. The errors that they have from one source may cancel. */
    static double noiseOfSum(List<Term> terms, double[] weights) {
        Map<Integer, double[]> bySource = new TreeMap<>();
        for (int k = 0; k < weights.length; k++) {
            Term term = terms.get(k);
            for (int s = 0; s < term.sources.length; s++) {
                Basis.addTo(
                        bySource.computeIfAbsent(term.sources[s], any -> new double[term.values.length]),
                        weights[k],
                        term.errors[s]);
            }
        }
        double noise = 0;
        for (double[] own : bySource.values()) {
            noise += Basis.dot(own, own);
        }
        return noise;
    }

    /** The same, as a share of the values' sum of squares. */
    double noiseShare() {
        return noise() / Basis.dot(centred(), centred());
    }

    private double[][] errorsTimes(double[] factors) {
        double[][] scaled = new double[errors.length][];
        Arrays.setAll(scaled, s -> MathArrays.ebeMultiply(errors[s], factors));
        return scaled;
    }

    private static int digitsOf(double value) {
        double scaled = Math.abs(value) / Math.pow(10, magnitude(value));
        int digits = 1;
        for (; digits <= MOST_DIGITS && !(Math.abs(scaled - Math.rint(scaled)) <= DOUBLE_ERROR * scaled); digits++) {
            scaled *= 10;
        }
        return digits;
    }

    private static int magnitude(double value) {
        return (int) Math.floor(Math.log10(Math.max(Math.abs(value), Double.MIN_NORMAL)));
    }
}
