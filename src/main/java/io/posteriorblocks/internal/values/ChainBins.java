package io.posteriorblocks.internal.values;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts each half of each chain into bins of consecutive draws. The diagnostics keep sums by bin, so their memory does not
 * follow the number of draws. The bins depend only on the chains' lengths and the number of parameters.
 *
 * @param chains each chain's name, for people
 * @param halfStarts the first bin of each half of each chain, and then the number of bins
 * @param draws the length of all chains together
 * @param drawsABin the most draws in a bin
 * @param burnedIn the share of the draws that {@code --burn-in} has dropped already
 * @param whyUnordered why the draws have no usable order and no bins, or null
 */
public record ChainBins(
        List<String> chains,
        int[] halfStarts,
        long draws,
        double drawsABin,
        double burnedIn,
        @Nullable String whyUnordered)
        implements Serializable {
    /** A shorter chain has no variance in each half, and gets no bins. */
    public static final int MIN_LENGTH = 4;

    /** With fewer bins the ESS would be too rough. */
    private static final int MIN_BINS = 1024;

    private static final int MAX_BINS = 8192;

    /** Few parameters get more bins, up to this many sums in all. Most small runs then have one draw a bin. */
    private static final int SUMS = 1 << 20;

    public static ChainBins unordered(String why) {
        return new ChainBins(List.of(), new int[1], 0, 0, 0, why);
    }

    public static ChainBins of(List<String> chains, long[] lengths, int parameters, double burnedIn) {
        int budget = Math.max(MIN_BINS, Math.min(MAX_BINS, SUMS / parameters));
        double drawsABin = Math.ceil((double) LongStream.of(lengths).sum() / budget);
        int[] starts = new int[2 * lengths.length + 1];
        for (int half = 0; half < 2 * lengths.length; half++) {
            long draws = lengths[half / 2] < MIN_LENGTH ? 0 : lengths[half / 2] / 2;
            starts[half + 1] = starts[half] + (int) Math.ceil(draws / drawsABin);
        }
        return new ChainBins(chains, starts, LongStream.of(lengths).sum(), drawsABin, burnedIn, null);
    }

    public int count() {
        return halfStarts[halfStarts.length - 1];
    }

    /** Whether no bin holds several draws. That is so too where there are no bins. */
    public boolean holdOneDrawEach() {
        return count() == 0 || drawsABin == 1;
    }

    /** The rank of the first draw of each of a chain's bins. The middle draw of an odd length belongs to no bin. */
    public long[] firstRanks(int chain, long length) {
        int bins = halfStarts[2 * chain + 1] - halfStarts[2 * chain];
        long half = length / 2;
        return IntStream.range(0, 2 * bins)
                .mapToLong(bin -> bin / bins * (length - half) + bin % bins * half / bins)
                .toArray();
    }
}
