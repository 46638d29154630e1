package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.NonFinite;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns batches into chunks: drops burn-in, checks weights, transforms, and applies the policy for values that are not finite. A
 * batch holds the parameters first, and then the weight.
 *
 * @param weight the name of the weights, or null
 * @param logShift the largest log weight, which keeps their exponentials finite; NaN if the weights are no logarithms
 */
record RowFilter(
        List<String> names,
        NonFinite nonFinite,
        @Nullable String weight,
        double logShift,
        List<Transform.Scale> scales,
        DrawOrder order)
        implements Serializable {
    /** The digits of the draws are judged by at most this many evenly spaced columns. */
    private static final int COLUMNS_FOR_DIGITS = 9;

    Iterator<DrawChunk> chunks(int partition, Iterator<Batch> batches) {
        Map<Chains.FileChain, Long> rowsSeen = new HashMap<>();
        int iterationSlot = names.size() + (weight == null ? 0 : 1);
        return Iterators.map(batches, batch -> chunk(batch, order.place(batch, partition, iterationSlot, rowsSeen)));
    }

    private DrawChunk chunk(Batch batch, int[] places) {
        RowTally tally = new RowTally();
        tally.warn(batch.warnings());
        int[] faults = nonFinite == NonFinite.SET_ASIDE ? null : firstFaults(batch);
        int[] kept = new int[batch.rows()];
        double[] weights = new double[batch.rows()];
        int count = 0;
        for (int row = 0; row < batch.rows(); row++) {
            if (places[row] == DrawOrder.BURN_IN) {
                continue;
            }
            weights[count] = weight == null ? 1 : weight(batch, row, weight);
            if (weights[count] == 0) {
                tally.countWeightless();
            } else if (faults == null || faults[row] < 0) {
                kept[count++] = row;
            } else if (nonFinite == NonFinite.DROP_DRAWS) {
                tally.countNonFinite();
            } else {
                throw new InvalidInputException(batch.place(row) + ", column " + Words.quote(names.get(faults[row]))
                        + ": " + spell(batch.number(faults[row], row))
                        + " is not finite. Mend it, or use --non-finite set-aside or drop-draws.");
            }
        }
        int[] rows = Arrays.copyOf(kept, count);
        for (int slot = 0; slot < names.size(); slot += 1 + names.size() / COLUMNS_FOR_DIGITS) {
            for (int row : rows) {
                tally.countDigits(batch.number(slot, row));
            }
        }
        for (int slot = 0; slot < names.size(); slot++) {
            if (scales.get(slot) != Transform.Scale.IDENTITY) {
                Scales.apply(scales.get(slot), batch, slot, rows, names.get(slot));
            }
            for (int row = 0; count < batch.rows() && row < count; row++) {
                batch.setNumber(slot, row, batch.number(slot, rows[row]));
            }
        }
        return new DrawChunk(
                names.size(),
                count,
                batch.values(),
                batch.start(1),
                weight == null ? null : Arrays.copyOf(weights, count),
                IntStream.of(rows).map(row -> places[row]).toArray(),
                tally);
    }

    private double weight(Batch batch, int row, String column) {
        double given = batch.number(names.size(), row);
        double value = Double.isNaN(logShift) ? given : Math.exp(given - logShift);
        if (!Double.isFinite(value) || value < 0) {
            throw new InvalidInputException(batch.place(row) + ", column " + Words.quote(column) + ": " + spell(given)
                    + " is no weight. Weights are finite and not negative.");
        }
        return value;
    }

    /** For each row, the first parameter that is not finite, or −1. */
    private int[] firstFaults(Batch batch) {
        int[] faults = Indexes.rep(-1, batch.rows());
        for (int slot = names.size() - 1; slot >= 0; slot--) {
            for (int row = 0; row < faults.length; row++) {
                if (!Double.isFinite(batch.number(slot, row))) {
                    faults[row] = slot;
                }
            }
        }
        return faults;
    }

    private static String spell(double value) {
        return Double.isNaN(value) ? "NA or NaN" : Words.exact(value);
    }
}
