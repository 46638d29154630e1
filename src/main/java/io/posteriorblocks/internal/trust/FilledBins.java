package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The bins that hold draws, numbered anew from 0, and the chains that can be diagnosed.
 *
 * @param bins each one's number in the layout
 * @param halfStarts the first of them in each half of each chain, and then their count
 * @param efficiency see {@link BinSums#weightEfficiency}
 */
record FilledBins(
        ChainBins layout,
        int[] bins,
        long[] rows,
        double[] weights,
        int[] halfStarts,
        int[] chains,
        double efficiency) {

    static FilledBins of(BinSums all, ChainBins layout) {
        int[] bins = Indexes.which(layout.count(), bin -> all.rows(bin) > 0);
        long[] rows = IntStream.of(bins).mapToLong(all::rows).toArray();
        int[] starts = IntStream.of(layout.halfStarts())
                .map(bin -> Arrays.binarySearch(bins, bin))
                .map(found -> found >= 0 ? found : -found - 1)
                .toArray();
        IntPredicate hasVariance =
                half -> Arrays.stream(rows, starts[half], starts[half + 1]).sum() > 1;
        int[] chains = Indexes.which(
                layout.chains().size(), chain -> hasVariance.test(2 * chain) && hasVariance.test(2 * chain + 1));
        double[] weights = IntStream.of(bins).mapToDouble(all::weight).toArray();
        return new FilledBins(layout, bins, rows, weights, starts, chains, all.weightEfficiency());
    }

    FilledBins keeping(IntPredicate chain) {
        return new FilledBins(
                layout,
                bins,
                rows,
                weights,
                halfStarts,
                IntStream.of(chains).filter(chain).toArray(),
                efficiency);
    }

    int start(int chain) {
        return halfStarts[2 * chain];
    }

    int end(int chain) {
        return halfStarts[2 * chain + 2];
    }

    long draws(int chain) {
        return Arrays.stream(rows, start(chain), end(chain)).sum();
    }

    /** The two halves of each chain, after this share of its bins. */
    SplitChains split(double share) {
        int[][] halves = IntStream.of(chains)
                .boxed()
                .flatMap(chain -> {
                    int end = end(chain);
                    int first = Math.min(end - 2, start(chain) + (int) (share * (end - start(chain))));
                    int middle = share == 0 ? halfStarts[2 * chain + 1] : (first + end) / 2;
                    return Stream.of(new int[] {first, middle}, new int[] {middle, end});
                })
                .toArray(int[][]::new);
        return new SplitChains(halves, rows, weights, efficiency);
    }
}
