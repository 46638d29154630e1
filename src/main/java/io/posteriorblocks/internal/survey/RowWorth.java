package io.posteriorblocks.internal.survey;

import io.posteriorblocks.internal.correlation.ColumnStats;
import io.posteriorblocks.internal.trust.ColumnDiagnoses;
import io.posteriorblocks.internal.trust.NestedSampling;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.RowFacts.Discount;
import io.posteriorblocks.internal.values.RowTally;

/**
 * How many independent draws the rows are worth at most, given their weights and their copies.
 *
 * @param repeats the chance that two draws of the chains are copies that are not consecutive, as after resampling; or 0
 *     if such copies are rare
 */
record RowWorth(double draws, Discount discount, double repeats, boolean isResampled) {
    /** Draws are said to repeat if each has this many copies on average. Fewer cost less than a tenth of the draws. */
    private static final double RESAMPLED = 1.1;

    static RowWorth of(ColumnStats stats, ColumnDiagnoses diagnosed, RowTally tally) {
        double weighted = stats.effectiveRows();
        double distinct = weighted * diagnosed.copies().worth();
        double repeats = 1 + distinct * diagnosed.repeats() > RESAMPLED ? diagnosed.repeats() : 0;
        // The tally counts the copies of rows that have no order.
        double draws = Diagnosis.withRepeats(distinct, repeats) / tally.meanCopies();
        Discount discount = Discount.NONE;
        if (NestedSampling.isShownBy(diagnosed)) {
            discount = Discount.NESTED_SAMPLING;
        } else if (draws < (1 - 1e-9) * stats.rows()) {
            discount = weighted / stats.rows() < draws / weighted ? Discount.WEIGHTS : Discount.COPIES;
        }
        return new RowWorth(draws, discount, repeats, repeats > 0 || tally.meanCopies() > RESAMPLED);
    }

    Diagnosis applyTo(Diagnosis diagnosis) {
        return discount == Discount.NESTED_SAMPLING ? diagnosis.withoutOrder(draws) : diagnosis.withRepeats(repeats);
    }
}
