package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.ChainLayout;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Divides rows that have one label into the chains that they really are. The rows' times are evenly spaced.
 *
 * @param byRow whether a row's time is its place among the rows, whatever its iteration
 * @param starts for stacked chains, how many rows come before each, and then the number of rows; otherwise empty
 */
record ChainDivision(boolean byRow, double first, long step, int count, long[] starts) implements Serializable {
    static final ChainDivision NONE = new ChainDivision(false, 0, 1, 1, new long[0]);

    static ChainDivision atRows(long[] starts) {
        return new ChainDivision(true, 0, 1, starts.length - 1, starts);
    }

    /** The division that {@code --chains} asks for. An iteration column gives the order if it counts through all rows. */
    static ChainDivision of(ChainLayout layout, Chains.Chain chain) {
        ChainTimes times = chain.times();
        if (times.count() % layout.count() != 0 || layout.count() > DrawOrder.MAX_CHAINS) {
            throw new InvalidInputException(
                    "--chains " + layout + " cannot divide the " + Words.count(times.count(), "draw")
                            + " of " + chain.name() + " into at most " + Words.count(DrawOrder.MAX_CHAINS, "chain")
                            + " of equal length. Check the number, or add a chain column.");
        }
        long[] starts = layout.order() == ChainLayout.Order.INTERLEAVED
                ? new long[0]
                : LongStream.rangeClosed(0, layout.count())
                        .map(k -> k * times.count() / layout.count())
                        .toArray();
        return times.evenStep() > 0
                ? new ChainDivision(false, times.at(0), times.evenStep(), layout.count(), starts)
                : new ChainDivision(true, 0, 1, layout.count(), starts);
    }

    /** The chain that the row with this time belongs to. */
    int partAt(double time) {
        if (count == 1) {
            return 0;
        }
        long rank = (long) (time - first) / step;
        int found = Arrays.binarySearch(starts, 0, Math.min(count, starts.length), rank);
        return starts.length == 0 ? Math.floorMod(rank, count) : found >= 0 ? found : Math.max(0, -found - 2);
    }

    /** The times of one chain, among this many rows. */
    ChainTimes timesOf(int part, long rows) {
        return starts.length == 0
                ? ChainTimes.evenly(first + (double) part * step, step * count, rows / count)
                : ChainTimes.evenly(first + (double) starts[part] * step, step, starts[part + 1] - starts[part]);
    }
}
