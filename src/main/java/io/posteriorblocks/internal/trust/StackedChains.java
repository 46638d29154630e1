package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.wording.Words;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Tests whether what was read as one chain is several equally long chains, one below the other. The parameters then
 * jump at each seam, where one chain ends and the next begins.
 */
public final class StackedChains {
    /** Each count of chains that is tried is one more chance of a false alarm, and few runs have more. */
    private static final int MAX_CHAINS = 32;

    /** Each chain must span this many bins. */
    private static final int LEAST_BINS = 20;

    /** The chance that the places of all seams stand out by accident. */
    private static final double FALSE_ALARM = 0.001;

    /** A seam's squared jump must be this many times what chance allows. */
    private static final double MARGIN = 3;

    private StackedChains() {}

    /**
     * Keeps, for each bin, the largest squared jump of any column into the bin's first draw, as a multiple of that
     * column's mean squared jump.
     */
    static void raiseJumps(double[] byBin, int[] bins, double[] draws) {
        double total = 0;
        for (int k = 1; k < draws.length; k++) {
            total += (draws[k] - draws[k - 1]) * (draws[k] - draws[k - 1]);
        }
        for (int k = 1; k < draws.length && total > 0; k++) {
            double jump = draws[k] - draws[k - 1];
            byBin[bins[k]] = Math.max(byBin[bins[k]], jump * jump * (draws.length / total));
        }
    }

    /** What to tell the user, if the jumps by bin show several chains. */
    public static Optional<String> doubt(double[] jumps, ChainBins layout) {
        long rows = Math.round(layout.draws() / (1 - layout.burnedIn()));
        return IntStream.iterate(
                        Math.min(MAX_CHAINS, jumps.length / LEAST_BINS), chains -> chains > 1, chains -> chains - 1)
                .filter(chains -> rows % chains == 0 && showSeams(jumps, layout, rows, chains))
                .mapToObj(chains -> "The parameters jump after every " + Words.count(rows / chains, "row") + ", as in "
                        + chains
                        + " chains that are stacked below each other, but the rows were read as one chain. Give --chains stacked:"
                        + chains + ", or stacked:1 if they are one.")
                .findFirst();
    }

    private static boolean showSeams(double[] jumps, ChainBins layout, long rows, int chains) {

        // The draws that follow a start may still be settling, so they do not show how large an ordinary jump is.
        int settling = Math.max(2, jumps.length / chains / 10);
        BitSet nearSeams = new BitSet();
        nearSeams.set(0, settling);
        DoubleStream.Builder seams = DoubleStream.builder();
        for (int chain = 1; chain < chains; chain++) {
            long rank = rows / chains * chain - (rows - layout.draws());
            int bin = (int) ((rank - 1) / layout.drawsPerBin()) + 1;
            if (rank > 0 && bin < jumps.length) {
                seams.add(jumps[bin]);
                nearSeams.set(bin, bin + settling);
            }
        }
        double[] atSeams = seams.build().sorted().toArray();
        double[] elsewhere = IntStream.range(0, jumps.length)
                .filter(bin -> !nearSeams.get(bin))
                .mapToDouble(bin -> jumps[bin])
                .sorted()
                .toArray();
        if (atSeams.length == 0) {
            return false;
        }
        double beyond = Math.min(0.1, Math.pow(FALSE_ALARM, 1.0 / atSeams.length));
        return atSeams[0] > MARGIN * elsewhere[(int) Math.ceil((1 - beyond) * (elsewhere.length - 1))];
    }
}
