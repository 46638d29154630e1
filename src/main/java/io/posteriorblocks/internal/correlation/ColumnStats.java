package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.UnclusteredReason;
import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each column's weighted mean and centred sum of squares. The statistics of separate rows merge into those of all
 * rows, by the formulas of Chan, Golub and LeVeque (1979).
 *
 * <p>A mean is stored as one of the column's values plus an offset, so a spread of 1 around 10⁹ loses no digits.
 * Deviations are stored in a unit that is a power of two near their size, so that 10⁻²⁰⁰ can be squared. For columns
 * of ordinary size that unit is 1.
 */
public final class ColumnStats implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The exponent of a column that has not varied. */
    private static final int NONE = -10_000;

    /**
     * The units in the last place over which rounding can spread a constant. A double may also have been printed with
     * 15 digits.
     */
    private static final int ROUNDED_DOUBLE_STEPS = 64;

    private static final int ROUNDED_FLOAT_STEPS = 8;

    /**
     * Units are whole powers of 2²⁵⁶, up to the exponent {@link #MAX_EXPONENT}. With such coarse steps, merged rows
     * seldom need a conversion.
     */
    private static final int EXPONENT_STEP = 256;

    private static final int MAX_EXPONENT = 768;

    private final long rows;
    private final double weight;
    private final double weightSquares;
    private final double[] origins;
    private final double[] offsets;
    private final double[] squares;
    private final double[] least;
    private final double[] most;
    private final int[] exponents;

    private ColumnStats(int columns, long rows, double weight, double weightSquares) {
        this.rows = rows;
        this.weight = weight;
        this.weightSquares = weightSquares;
        this.origins = new double[columns];
        this.offsets = new double[columns];
        this.squares = new double[columns];
        this.least = new double[columns];
        this.most = new double[columns];
        this.exponents = new int[columns];
    }

    public static ColumnStats empty(int columns) {
        return new ColumnStats(columns, 0, 0, 0);
    }

    public static ColumnStats of(DrawChunk chunk) {
        double[] weights = chunk.weightsOrOnes();
        ColumnStats stats = new ColumnStats(
                chunk.parameters(),
                chunk.rows(),
                DoubleStream.of(weights).sum(),
                DoubleStream.of(weights).map(w -> w * w).sum());
        for (int c = 0; chunk.rows() > 0 && c < chunk.parameters(); c++) {
            stats.measure(c, chunk.values(), c * chunk.stride(), weights);
        }
        return stats;
    }

    private void measure(int c, double[] values, int start, double[] weights) {
        origins[c] = values[start];
        double low = values[start];
        double high = low;
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            double value = values[start + k];
            sum += weights[k] * (value - values[start]);
            if (value < low) {
                low = value;
            } else if (value > high) {
                high = value;
            }
        }
        exponents[c] = exponentOf(high - low);
        double scale = scale(c);
        double origin = origins[c] * scale;
        if (scale != 1) {
            sum = IntStream.range(0, weights.length)
                    .mapToDouble(k -> weights[k] * (values[start + k] * scale - origin))
                    .sum();
        }
        double offset = sum / weight;
        double total = 0;
        for (int k = 0; k < weights.length; k++) {
            double deviation = values[start + k] * scale - origin - offset;
            total += weights[k] * deviation * deviation;
        }
        least[c] = low;
        most[c] = high;
        offsets[c] = offset;
        squares[c] = total;
    }

    public ColumnStats merge(ColumnStats other) {
        if (rows == 0 || other.rows == 0) {
            return rows == 0 ? other : this;
        }
        ColumnStats all = new ColumnStats(
                columns(), rows + other.rows, weight + other.weight, weightSquares + other.weightSquares);
        double between = gapWeight(other);
        for (int c = 0; c < columns(); c++) {
            all.origins[c] = origins[c];
            all.least[c] = Math.min(least[c], other.least[c]);
            all.most[c] = Math.max(most[c], other.most[c]);
            all.exponents[c] = Math.max(
                    Math.max(exponents[c], other.exponents[c]), exponentOf(Math.abs(other.origins[c] - origins[c])));
            double gap = gap(other, all, c);
            double mine = conversion(all, c);
            double theirs = other.conversion(all, c);
            all.offsets[c] = offsets[c] * mine + gap * (other.weight / all.weight);
            all.squares[c] = squares[c] * mine * mine + other.squares[c] * theirs * theirs + between * gap * gap;
        }
        return all;
    }

    /** The other's mean of column c minus this mean, in the units of {@code all}. */
    double gap(ColumnStats other, ColumnStats all, int c) {
        double scale = all.scale(c);
        return (other.origins[c] * scale - origins[c] * scale)
                + (other.offsets[c] * other.conversion(all, c) - offsets[c] * conversion(all, c));
    }

    /** The weight with which the gap between two means enters the merged sums of products. */
    double gapWeight(ColumnStats other) {
        return weight / (weight + other.weight) * other.weight;
    }

    /** The factor that converts a deviation of column c to the units of {@code all}, which includes these rows. */
    double conversion(ColumnStats all, int c) {
        return exponents[c] == all.exponents[c] ? 1 : Math.scalb(1.0, exponents[c] - all.exponents[c]);
    }

    /** Whether sums of products over these rows need no conversion to the units of {@code all}. */
    boolean sharesUnitsWith(ColumnStats all) {
        return rows == 0
                || IntStream.range(0, columns())
                        .allMatch(c -> exponents[c] == all.exponents[c] || exponents[c] == NONE || !isFinite(c));
    }

    /** What {@link #centre} needs of some columns, next to each other so that a column's costs one cache miss. */
    double[] centrings(int[] columns, IntToDoubleFunction factor) {
        double[] centrings = new double[4 * columns.length];
        for (int i = 0; i < columns.length; i++) {
            int c = columns[i];
            centrings[4 * i] = scale(c);
            centrings[4 * i + 1] = origins[c] * scale(c);
            centrings[4 * i + 2] = offsets[c];
            centrings[4 * i + 3] = factor.applyAsDouble(c);
        }
        return centrings;
    }

    /**
     * Turns some of a column's draws into deviations from the mean, times the factor and the square roots of the weights.
     *
     * @param i the column's place in {@code centrings}
     * @param roots the square roots of the chunk's weights, or null
     * @param from the place of the first of {@code values} in its chunk
     */
    static void centre(double[] values, int size, double[] centrings, int i, double @Nullable [] roots, int from) {
        double scale = centrings[4 * i];
        double origin = centrings[4 * i + 1];
        double offset = centrings[4 * i + 2];
        double factor = centrings[4 * i + 3];
        for (int k = 0; k < size; k++) {
            values[k] = (values[k] * scale - origin - offset) * factor;
        }
        for (int k = 0; roots != null && k < size; k++) {
            values[k] *= roots[from + k];
        }
    }

    static double @Nullable [] roots(DrawChunk chunk) {
        double[] weights = chunk.weights();
        return weights == null ? null : DoubleStream.of(weights).map(Math::sqrt).toArray();
    }

    public int columns() {
        return origins.length;
    }

    public long rows() {
        return rows;
    }

    /** Kish's effective sample size. */
    public double effectiveRows() {
        return weightSquares > 0 && Double.isFinite(weightSquares) ? weight / weightSquares * weight : (double) rows;
    }

    /** Why a column has no correlations, or null if it has. Equal values deviate by exactly 0. */
    public @Nullable UnclusteredReason reason(int c) {
        return !isFinite(c)
                ? UnclusteredReason.NON_FINITE
                : squares[c] == 0 || variesByRounding(c) ? UnclusteredReason.CONSTANT : null;
    }

    /**
     * Whether a column has a finite variance above 0. More rows may still show that it varies by more than rounding.
     */
    boolean varies(int c) {
        return isFinite(c) && squares[c] > 0;
    }

    /** Whether the values differ only in the last bits of a double, or of a float. Whole numbers are exact. */
    private boolean variesByRounding(int c) {
        double size = Math.max(Math.abs(least[c]), Math.abs(most[c]));
        double range = most[c] - least[c];
        if (least[c] == Math.rint(least[c]) && most[c] == Math.rint(most[c])) {
            return false;
        }
        return range <= ROUNDED_DOUBLE_STEPS * Math.ulp(size)
                || (range <= ROUNDED_FLOAT_STEPS * Math.ulp((float) size) && isFloat(least[c]) && isFloat(most[c]));
    }

    /** Whether it is a float, or the shortest text of one. */
    private static boolean isFloat(double value) {
        return (float) value == value || Double.parseDouble(Float.toString((float) value)) == value;
    }

    /** The columns that have correlations. */
    public int[] usable() {
        return Indexes.which(columns(), c -> reason(c) == null);
    }

    /** The factor that gives a centred column unit length. */
    double inverseLength(int c) {
        return 1 / Math.sqrt(squares[c]);
    }

    public double deviation(int c) {
        return Math.sqrt(squares[c] / weight * rows / (rows - 1.0)) / scale(c);
    }

    public double mean(int c) {
        return origins[c] + offsets[c] / scale(c);
    }

    public double least(int c) {
        return least[c];
    }

    public double most(int c) {
        return most[c];
    }

    private boolean isFinite(int c) {
        return Double.isFinite(squares[c]);
    }

    private double scale(int c) {
        return exponents[c] == NONE || exponents[c] == 0 ? 1 : Math.scalb(1.0, -exponents[c]);
    }

    private static int exponentOf(double spread) {
        int exponent = Math.floorDiv(Math.getExponent(spread) + EXPONENT_STEP / 2, EXPONENT_STEP) * EXPONENT_STEP;
        return spread == 0 ? NONE : Math.max(-MAX_EXPONENT, Math.min(MAX_EXPONENT, exponent));
    }
}
