package io.posteriorblocks.internal.survey;

import io.posteriorblocks.internal.correlation.ColumnStats;
import io.posteriorblocks.internal.correlation.StripeSlice;
import io.posteriorblocks.internal.trust.BinnedDraws;
import io.posteriorblocks.internal.trust.ColumnDiagnoses;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.ColumnEvidence;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.RowSample;
import io.posteriorblocks.internal.values.RowTally;
import java.io.Serializable;
import java.util.Iterator;

/** All that the survey keeps of some columns, besides their moments. The totals of separate rows merge. */
final class ColumnTotals implements Serializable {
    private static final long serialVersionUID = 1L;

    private final BinnedDraws binned;
    private final RowSample sample = new RowSample(ColumnEvidence.SAMPLED_ROWS);
    private final RowTally tally = new RowTally();

    /** @param sample empty unless the rows have keys */
    record Measured(ColumnStats stats, RowTally tally, RowSample sample, ColumnDiagnoses diagnoses)
            implements Serializable {}

    ColumnTotals(int columns, ChainBins bins) {
        this.binned = new BinnedDraws(columns, bins);
    }

    /** Measures a stripe that is {@code width} of this many parameters, from all of its slices. */
    static Measured measure(Iterator<StripeSlice> slices, int width, ChainBins bins, int parameters) {
        ColumnTotals totals = new ColumnTotals(width, bins);
        ColumnStats stats = ColumnStats.empty(width);
        while (slices.hasNext()) {
            stats = stats.merge(ColumnStats.of(totals.add(slices.next().chunk())));
        }
        return totals.diagnose(stats, bins, parameters, 1);
    }

    /** Returns the chunk. */
    DrawChunk add(DrawChunk chunk) {
        binned.add(chunk);
        sample.add(chunk);
        tally.add(chunk.tally());
        return chunk;
    }

    /** The other must not be used afterwards. */
    void absorb(ColumnTotals other) {
        binned.absorb(other.binned);
        sample.add(other.sample);
        tally.add(other.tally);
    }

    Measured diagnose(ColumnStats stats, ChainBins bins, int parameters, int threads) {
        var draws = new ColumnDiagnoses.Draws(
                binned,
                bins,
                Indexes.numeric(stats.columns(), stats::deviation),
                Indexes.numeric(stats.columns(), stats::least),
                Indexes.numeric(stats.columns(), stats::most),
                stats.effectiveRows() / stats.rows(),
                parameters);
        return new Measured(stats, tally, sample, ColumnDiagnoses.of(draws, threads));
    }
}
