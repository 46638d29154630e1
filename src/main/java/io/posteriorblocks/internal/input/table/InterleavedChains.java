package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks in a file's first rows for interleaved chains. With N such chains, a row is more like the row N before it than
 * like any row between, so the autocorrelation peaks at lag N.
 */
public final class InterleavedChains {
    /** More columns and rows would show fainter peaks, and delay every run on a file without chain labels. */
    private static final int COLUMNS = 16;

    private static final int MOST_ROWS = 4096;
    private static final int FEWEST_ROWS = 24;

    /** Wide rows are read whole, so their number is bounded by this many values. */
    private static final int VALUES = 2_000_000;

    /** An autocorrelation is taken from at most this many pairs of rows. */
    private static final int PAIRS = 1000;

    /** A peak must stand this far above all earlier lags. Hamiltonian samplers can have a small peak of their own at lag 2. */
    private static final double PEAK = 0.15;

    private static final double PEAK_AT_TWO = 0.3;

    /** A peak must also stand this many standard errors above the earlier lags. */
    private static final double BEYOND_CHANCE = 4;

    private InterleavedChains() {}

    /** What to tell the user, if the first file shows several chains. */
    public static Optional<String> doubt(Table table, BlockOptions options) {
        TableHeader header = table.headers().get(0);
        int stepSize = header.find(List.of("stepsize__"));
        int[] columns = IntStream.concat(
                        IntStream.of(ParameterSelection.leading(header, options, COLUMNS)),
                        IntStream.of(stepSize).filter(c -> c >= 0))
                .toArray();
        FirstRows rows;
        try {
            rows = table.firstRows(
                    0,
                    columns,
                    Math.max(
                            FEWEST_ROWS,
                            Math.min(MOST_ROWS, VALUES / header.columns().size())));
        } catch (InvalidInputException fault) {
            // The pass that reads the draws reports this fault.
            return Optional.empty();
        }
        int parameters = columns.length - (stepSize < 0 ? 0 : 1);
        IntStream byStepSize = stepSize < 0 ? IntStream.empty() : period(rows.numbers(parameters)).stream();
        return IntStream.concat(byStepSize, turn(Indexes.list(parameters, rows::numbers)).stream())
                .mapToObj(chains -> "The rows look like " + Words.count(chains, "chain")
                        + " or walkers that are interleaved, but were read as one chain, which makes the figures too good. Give --chains interleaved:"
                        + chains + ", or interleaved:1 if they are one.")
                .findFirst();
    }

    /**
     * The period with which the step sizes repeat, if it is above 1. Each of Stan's chains has a step size of its own.
     */
    private static OptionalInt period(double[] values) {
        return IntStream.rangeClosed(1, values.length / 3)
                .filter(lag -> IntStream.range(lag, values.length).allMatch(row -> values[row] == values[row - lag]))
                .limit(1)
                .filter(lag -> lag > 1)
                .findFirst();
    }

    /** The lag at which the autocorrelation of the ranks peaks, in all columns together or else in one of them. */
    private static OptionalInt turn(List<double[]> columns) {
        List<double[]> each = columns.stream()
                .filter(InterleavedChains::isContinuous)
                .map(InterleavedChains::autocorrelations)
                .toList();
        if (each.isEmpty()) {
            return OptionalInt.empty();
        }
        double[] mean = new double[each.get(0).length];
        each.forEach(own -> Arrays.setAll(mean, lag -> mean[lag] + own[lag] / each.size()));
        int rows = columns.get(0).length;
        // The columns may be correlated, so their mean is taken to be no more exact than one of them.
        return Stream.concat(Stream.of(mean), each.stream())
                .flatMapToInt(own -> peak(own, rows).stream())
                .findFirst();
    }

    private static OptionalInt peak(double[] autocorrelations, int rows) {
        double earlier = 0;
        for (int lag = 2; lag + 1 < autocorrelations.length; lag++) {
            earlier = Math.max(earlier, Math.abs(autocorrelations[lag - 1]));
            double least =
                    Math.max(lag == 2 ? PEAK_AT_TWO : PEAK, BEYOND_CHANCE / Math.sqrt(Math.min(PAIRS, rows - lag)));
            if (autocorrelations[lag] > least + Math.max(earlier, Math.abs(autocorrelations[lag + 1]))) {
                return OptionalInt.of(lag);
            }
        }
        return OptionalInt.empty();
    }

    /** Two rare events of a discrete parameter would make a peak at their distance. */
    private static boolean isContinuous(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int quarter = values.length / 4;
        return values.length >= FEWEST_ROWS
                && IntStream.range(quarter, values.length).allMatch(k -> sorted[k - quarter] < sorted[k]);
    }

    /** This loop has a method of its own, so that the JIT compiler compiles it early. */
    private static void addMultiple(double factor, double[] values, int from, double[] sums) {
        for (int k = 0, count = Math.min(sums.length, values.length - from); k < count; k++) {
            sums[k] += factor * values[from + k];
        }
    }

    private static double[] autocorrelations(double[] values) {
        int n = values.length;
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        // The ranks are scaled to be uniform, with a mean of 0 and a variance of 1. The last row comes first.
        double[] ranks = Indexes.numeric(
                n, back -> Math.sqrt(12) * ((Arrays.binarySearch(sorted, values[n - 1 - back]) + 0.5) / n - 0.5));
        double[] found = new double[n / 2];
        for (int back = 0; back < Math.min(n, PAIRS); back++) {
            addMultiple(ranks[back], ranks, back, found);
        }
        Arrays.setAll(found, lag -> found[lag] / Math.min(PAIRS, n - lag));
        return found;
    }
}
