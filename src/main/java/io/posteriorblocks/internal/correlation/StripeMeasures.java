package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.trust.BinSums;
import io.posteriorblocks.internal.trust.ConvergenceChecks;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.RowTally;
import java.io.Serializable;
import java.util.Iterator;

/** What a task finds in all slices of one stripe. */
record StripeMeasures(ColumnStats stats, RowTally tally, Diagnosis[] diagnoses) implements Serializable {
    /** The stripe is {@code width} of this many parameters. */
    static StripeMeasures of(Iterator<StripeSlice> slices, int width, ChainBins bins, int parameters) {
        ColumnStats stats = ColumnStats.empty(width);
        RowTally tally = new RowTally();
        BinSums binned = new BinSums(width, bins.count());
        while (slices.hasNext()) {
            DrawChunk chunk = slices.next().chunk();
            stats = stats.merge(ColumnStats.of(chunk));
            tally.add(chunk.tally());
            binned.add(chunk);
        }
        return new StripeMeasures(stats, tally, ConvergenceChecks.diagnose(binned, bins, parameters));
    }
}
