package io.posteriorblocks.internal.input.array;

import io.posteriorblocks.internal.input.table.TableShape;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Some draws of the first few slices along one axis of an array. Chains are independent and have one distribution, so
 * slices that are correlated, or that differ in their location or their spread, are parameters.
 *
 * @param groups one group for each of the first few indexes along a third axis. A group holds the draws of each slice
 */
record Slices(List<double[][]> groups) {
    /** More slices and draws would show fainter signs, and delay every run on an array without names. */
    private static final int SLICES = 8;

    private static final int WINDOW = 200;

    /**
     * The draws come from this many windows, and the variation between windows gives a standard error that allows for
     * autocorrelation.
     */
    private static final int WINDOWS = 4;

    /** Among the 224 pairs that are tested, chance reaches this many standard errors once in a thousand arrays. */
    private static final double BEYOND_CHANCE = 5;

    /**
     * The threshold, in standard errors, for the difference between two slices. That standard error has only six
     * degrees of freedom, so chance reaches the threshold once in 300 arrays.
     */
    private static final double CLEAR_GAP = 8;

    /**
     * The first quarter of the draws is left out, since chains that converge from similar starts look correlated. The
     * third axis may be −1.
     */
    static Slices of(StoredArray array, int drawAxis, int axis, int thirdAxis) {
        long draws = array.shape()[drawAxis];
        long spacing = (draws - draws / 4) / WINDOWS;
        int window = (int) Math.min(WINDOW, spacing);
        long stride = array.stride(drawAxis);
        long[] offsets = LongStream.range(0, (long) WINDOWS * window)
                .map(k -> stride * (draws / 4 + k / window * spacing + k % window))
                .toArray();
        long[] slices = firstAlong(array, axis, SLICES);
        long[] thirds = thirdAxis < 0 ? new long[1] : firstAlong(array, thirdAxis, SLICES);
        long[] origins = LongStream.of(thirds)
                .flatMap(third -> LongStream.of(slices).map(slice -> third + slice))
                .toArray();
        double[][] series = array.sample(origins, offsets);
        return new Slices(Indexes.list(
                window < 2 || slices.length < 2 ? 0 : thirds.length,
                g -> Arrays.copyOfRange(series, g * slices.length, (g + 1) * slices.length)));
    }

    /** The first values along two axes, as {@link TableShape} looks at them. */
    static double[][] corner(StoredArray array, int rowAxis, int columnAxis) {
        return array.sample(
                firstAlong(array, rowAxis, TableShape.ROWS), firstAlong(array, columnAxis, TableShape.COLUMNS));
    }

    boolean areUnlike() {
        return differIn(window -> quantile(window, 0.5))
                || differIn(window -> Math.log(quantile(window, 0.75) - quantile(window, 0.25)))
                || areCorrelated();
    }

    /**
     * Whether any two slices are correlated. The test compares the signs of their increments, so neither heavy tails
     * nor autocorrelation mislead it. Equal values are not counted, since chains may be exact copies.
     */
    boolean areCorrelated() {
        return groups.stream()
                .anyMatch(slices -> ofPairs(slices.length, (a, b) -> agreement(slices[a], slices[b]))
                        .anyMatch(errors -> errors > BEYOND_CHANCE));
    }

    /** Three quarters of the pairs must differ, so that a stray chain or two modes still pass for chains. */
    private boolean differIn(ToDoubleFunction<double[]> figure) {
        return groups.stream().anyMatch(slices -> {
            int window = slices[0].length / WINDOWS;
            List<double[]> figures = Stream.of(slices)
                    .map(draws -> Indexes.numeric(
                            WINDOWS,
                            w -> figure.applyAsDouble(Arrays.copyOfRange(draws, w * window, (w + 1) * window))))
                    .toList();
            double[] gaps = ofPairs(slices.length, (a, b) -> {
                        double variance = StatUtils.variance(figures.get(a)) + StatUtils.variance(figures.get(b));
                        double gap = StatUtils.meanDifference(figures.get(a), figures.get(b));
                        return Math.abs(gap) / Math.sqrt(variance / WINDOWS);
                    })
                    .map(errors -> Double.isNaN(errors) ? 0 : errors)
                    .toArray();
            return quantile(gaps, 0.25) > CLEAR_GAP;
        });
    }

    /**
     * How far the signs of two series' increments agree or disagree, in standard errors. Successive increments of
     * independent draws share a draw, which raises the variance by up to a quarter.
     */
    private static double agreement(double[] one, double[] other) {
        double sum = 0;
        double moves = 0;
        for (int k = 1; k < one.length; k++) {
            double product = one[k] == other[k] ? 0 : Math.signum((one[k] - one[k - 1]) * (other[k] - other[k - 1]));
            sum += product;
            moves += Math.abs(product);
        }
        return Math.abs(sum) / Math.sqrt(1.25 * moves);
    }

    private static DoubleStream ofPairs(int count, ToDoubleBiFunction<Integer, Integer> figure) {
        return IntStream.range(0, count)
                .boxed()
                .flatMapToDouble(a -> IntStream.range(0, a).mapToDouble(b -> figure.applyAsDouble(a, b)));
    }

    /** Sorts {@code values} in place. */
    private static double quantile(double[] values, double share) {
        Arrays.sort(values);
        return values[(int) (share * (values.length - 1))];
    }

    private static long[] firstAlong(StoredArray array, int axis, int most) {
        long stride = array.stride(axis);
        return LongStream.range(0, Math.min(most, array.shape()[axis]))
                .map(k -> k * stride)
                .toArray();
    }
}
