package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.NonFinite;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.RowSample;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns batches into chunks: drops burn-in, checks weights, transforms, and applies the policy for values that are not
 * finite. A batch holds the parameters first, and then the weight.
 *
 * @param names of the parameters. Only a message needs them, and a task would take long to unpack a million
 * @param scales of the parameters that are transformed
 * @param weight the name of the weights, or null
 * @param divergenceSlots for each file, the slot of the column that marks divergences, or −1
 * @param logShift the largest log weight, which keeps their exponentials finite; NaN if the weights are no logarithms
 */
record RowFilter(
        int size,
        SerializedValue<String[]> names,
        NonFinite nonFinite,
        @Nullable String weight,
        double logShift,
        Map<Integer, Transform.Scale> scales,
        int[] divergenceSlots,
        DrawOrder order)
        implements Serializable {
    /** How many digits the draws were written with is judged from at most this many evenly spaced columns. */
    private static final int COLUMNS_FOR_DIGITS = 9;

    /** What a reading is for. */
    enum Purpose {
        DRAWS,
        /** The draws, each with a hash of its values as its key. */
        KEYED_DRAWS,
        /** The draws with their keys, where the tally also counts the draws that repeat. */
        RESAMPLED_DRAWS
    }

    Iterator<DrawChunk> chunks(int partition, Iterator<Batch> batches, Purpose purpose) {
        Map<Chains.FileChain, Long> rowsSeen = new HashMap<>();
        int iterationSlot = size + (weight == null ? 0 : 1);
        return Iterators.map(
                batches, batch -> chunk(batch, order.place(batch, partition, iterationSlot, rowsSeen), purpose));
    }

    private DrawChunk chunk(Batch batch, DrawOrder.Places places, Purpose purpose) {
        RowTally tally = new RowTally();
        tally.warn(batch.warnings());
        int[] wanted = Indexes.which(batch.rows(), row -> places.bins()[row] != DrawOrder.BURN_IN);
        int[] faults = nonFinite == NonFinite.SET_ASIDE ? null : firstFaults(batch);
        int[] kept = new int[batch.rows()];
        double[] weights = new double[batch.rows()];
        int count = 0;
        for (int row : wanted) {
            weights[count] = weight == null ? 1 : weight(batch, row, weight);
            if (weights[count] == 0) {
                tally.countWeightless();
            } else if (faults == null || faults[row] < 0) {
                kept[count++] = row;
            } else if (nonFinite == NonFinite.DROP_DRAWS) {
                tally.countNonFinite();
            } else {
                throw new InvalidInputException(batch.place(row) + ", column " + Words.quote(names.open()[faults[row]])
                        + ": " + spell(batch.number(faults[row], row))
                        + " is not finite. Mend it, or use --non-finite set-aside or drop-draws.");
            }
        }
        int[] rows = Arrays.copyOf(kept, count);
        for (int slot = 0; slot < size; slot += 1 + size / COLUMNS_FOR_DIGITS) {
            for (int row : rows) {
                tally.countDigits(batch.number(slot, row));
            }
        }
        for (int slot = 0; slot < size; slot++) {
            tally.noteFractions(slot, batch.values(), batch.start(slot), rows);
        }
        int divergence = divergenceSlots[batch.file()];
        tally.countDivergences(IntStream.of(rows)
                .filter(row -> divergence >= 0 && batch.number(divergence, row) > 0)
                .count());
        scales.forEach((slot, scale) -> Scales.apply(scale, batch, slot, rows, () -> names.open()[slot]));
        for (int slot = 0; count < batch.rows() && slot < size; slot++) {
            for (int row = 0; row < count; row++) {
                batch.setNumber(slot, row, batch.number(slot, rows[row]));
            }
        }
        boolean keyed = purpose == Purpose.KEYED_DRAWS || purpose == Purpose.RESAMPLED_DRAWS;
        long[] keys = keyed ? RowSample.keys(batch.values(), size, batch.start(1), count) : new long[0];
        if (purpose == Purpose.RESAMPLED_DRAWS) {
            tally.countCopies(keys);
        }
        boolean[] opensBin = new boolean[count];
        IntStream.range(0, count).forEach(k -> opensBin[k] = places.opensBin()[rows[k]]);
        return new DrawChunk(
                size,
                count,
                batch.values(),
                batch.start(1),
                weight == null ? null : Arrays.copyOf(weights, count),
                IntStream.of(rows).map(row -> places.bins()[row]).toArray(),
                opensBin,
                keys,
                tally,
                row -> batch.place(rows[row]));
    }

    private double weight(Batch batch, int row, String column) {
        double given = batch.number(size, row);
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
        for (int slot = size - 1; slot >= 0; slot--) {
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
