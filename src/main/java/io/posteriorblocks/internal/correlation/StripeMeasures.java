package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.columns.ColumnClassifier;
import io.posteriorblocks.internal.trust.BinOpeners;
import io.posteriorblocks.internal.trust.ChainSums;
import io.posteriorblocks.internal.trust.ChainSurvey;
import io.posteriorblocks.internal.trust.RankCells;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.RowSample;
import io.posteriorblocks.internal.values.RowTally;
import java.io.Serializable;
import java.util.Iterator;

/**
 * What a task finds in all slices of one stripe.
 *
 * @param sample empty unless the rows have keys
 */
record StripeMeasures(ColumnStats stats, RowTally tally, RowSample sample, ChainSurvey survey) implements Serializable {
    /** The stripe is {@code width} of this many parameters. Its slices are given twice, since long chains take two passes. */
    static StripeMeasures of(
            Iterator<StripeSlice> slices, Iterator<StripeSlice> again, int width, ChainBins bins, int parameters) {
        RankCells cells = RankCells.of(bins, width, 1, () -> {
            BinOpeners openers = new BinOpeners(bins.count());
            again.forEachRemaining(slice -> openers.add(slice.chunk()));
            return openers;
        });
        ColumnStats stats = ColumnStats.empty(width);
        RowTally tally = new RowTally();
        RowSample sample = new RowSample(ColumnClassifier.SAMPLED_ROWS);
        ChainSums binned = new ChainSums(width, bins.count());
        while (slices.hasNext()) {
            DrawChunk chunk = slices.next().chunk();
            stats = stats.merge(ColumnStats.of(chunk));
            tally.add(chunk.tally());
            sample.add(chunk);
            binned.add(chunk, cells);
        }
        return new StripeMeasures(stats, tally, sample, ChainSurvey.of(binned, bins, parameters, 1));
    }
}
