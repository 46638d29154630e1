package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One standardised parameter as a linear function of a few others.
 *
 * @param regressors the chosen variables, by their names in the {@link SubsetRegression}
 * @param strengths each regressor's squared partial correlation
 * @param variance of the residual, corrected for the fit; 0 if the function is exact
 */
record Regression(int[] regressors, double[] coefficients, double[] strengths, double variance) {
    static final Regression NONE = new Regression(new int[0], new double[0], new double[0], 1);

    boolean isExact() {
        return variance == 0;
    }

    /** An exact function if what is left is the rounding of the item and its regressors, without the terms that only fit that. */
    Regression withoutRounding(int item, double[] rounding) {
        double noise = rounding[item]
                + IntStream.range(0, regressors.length)
                        .mapToDouble(k -> coefficients[k] * coefficients[k] * rounding[regressors[k]])
                        .sum();
        if (isExact() || !ColumnKinds.isRounding(variance, noise)) {
            return this;
        }
        int[] needed = Indexes.which(regressors.length, k -> strengths[k] > 0.5);
        return needed.length == 0
                ? this
                : new Regression(
                        Indexes.integer(needed.length, k -> regressors[needed[k]]),
                        Indexes.numeric(needed.length, k -> coefficients[needed[k]]),
                        Indexes.numeric(needed.length, k -> strengths[needed[k]]),
                        0);
    }

    /** One array, which travels from a task much faster than this record would. */
    double[] pack() {
        int count = regressors.length;
        double[] packed = Arrays.copyOf(coefficients, 3 * count + 1);
        System.arraycopy(strengths, 0, packed, count, count);
        for (int k = 0; k < count; k++) {
            packed[2 * count + k] = regressors[k];
        }
        packed[3 * count] = variance;
        return packed;
    }

    /** The packed regression fills the array from an index on. */
    static Regression unpack(double[] packed, int from) {
        int count = (packed.length - from) / 3;
        int[] regressors = new int[count];
        for (int k = 0; k < count; k++) {
            regressors[k] = (int) packed[from + 2 * count + k];
        }
        return new Regression(
                regressors,
                Arrays.copyOfRange(packed, from, from + count),
                Arrays.copyOfRange(packed, from + count, from + 2 * count),
                packed[packed.length - 1]);
    }
}
