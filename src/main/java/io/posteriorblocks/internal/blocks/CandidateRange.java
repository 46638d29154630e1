package io.posteriorblocks.internal.blocks;

import io.posteriorblocks.BlockCount;
import io.posteriorblocks.internal.tree.Ties;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Words;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The numbers of blocks to try, once p is known.
 *
 * @param scored whether the silhouette chooses among them
 */
public record CandidateRange(int min, int max, boolean scored) {
    /** Clamps what the user asked for, with a warning. */
    public static CandidateRange of(Optional<BlockCount> asked, int p, Messages messages) {
        if (asked.isEmpty()) {
            int n = Math.max(2, (int) Math.sqrt(p));
            return new CandidateRange(n, n, false);
        }
        BlockCount count = asked.get();
        // A silhouette needs a block with two members.
        boolean scored = count.isRange() && p > 2;
        int top = scored ? p - 1 : p;
        CandidateRange clamped = new CandidateRange(
                Math.max(2, Math.min(top, count.min())), Math.max(2, Math.min(top, count.max())), scored);
        if (count.isRange() && !scored) {
            messages.warn("Two parameters have no silhouette to choose by, so they make 2 blocks.");
        } else if (!count.isAuto() && (clamped.min != count.min() || clamped.max != count.max())) {
            messages.warn("--blocks " + count + " was clamped to "
                    + (scored ? clamped.min + ":" + clamped.max : clamped.min) + ": with " + Words.count(p, "parameter")
                    + ", " + (scored ? "candidates run" : "the number runs") + " from 2 to " + top + ".");
        }
        return clamped;
    }

    /** The candidate with the largest mean width, the smallest on a tie. */
    public int choose(double[] meanWidths, int p, Ties ties, Messages messages) {
        double best = DoubleStream.of(meanWidths).max().orElseThrow();
        int n = min
                + IntStream.range(0, meanWidths.length)
                        .filter(c -> ties.limit(meanWidths[c]) >= best)
                        .findFirst()
                        .orElseThrow();
        if ((n == min && min > 2) || (n == max && max < p - 1)) {
            messages.warn("The best number of blocks, " + n + ", is at the "
                    + (n == max && max < p - 1 ? "upper" : "lower") + " end of the range " + min + ":" + max
                    + ". A wider range, or --blocks auto, may find a better one.");
        }
        return n;
    }
}
