package io.posteriorblocks.internal.input.netcdf;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The variables of an HDF5 file as a table with one row for each chain and draw. The first two columns are the chain
 * and the draw, and the variables' elements follow.
 *
 * @param chains the chains' labels
 * @param drawNumbers the draws' coordinates, or null to count from 0
 */
@SuppressWarnings("serial")
record DrawGrid(
        StoredFile file, List<DrawVariable> variables, List<String> chains, int draws, double @Nullable [] drawNumbers)
        implements Serializable {
    static final String KIND = "HDF5";
    static final List<String> LEADING = List.of(".chain", ".draw");

    /** Some draws of some chains. */
    record Box(int firstChain, int chains, int firstDraw, int draws) {}

    DrawFile asFile(TableHeader header) {
        int width = header.columns().size();
        // A variable is decoded beside the batch, so a batch gets half the room.
        return new DrawFile(
                header,
                (long) chains.size() * draws * width * Double.BYTES,
                (bytes, maxValues) -> splits(width, bytes, maxValues / 2));
    }

    /** A split holds whole chains if they fit, and otherwise a part of one. */
    private List<Split> splits(int width, long bytes, int maxValues) {
        if ((long) draws * width <= Math.min(maxValues, bytes / Double.BYTES)) {
            return DrawFile.ranges(
                    draws == 0 ? 0 : chains.size(),
                    draws * width,
                    bytes,
                    maxValues,
                    (from, count, batches) -> open(new Box((int) from, count, 0, draws), batches));
        }
        return IntStream.range(0, chains.size())
                .mapToObj(chain -> DrawFile.ranges(
                        draws,
                        width,
                        bytes,
                        maxValues,
                        (from, count, batches) -> open(new Box(chain, 1, (int) from, count), batches)))
                .flatMap(List::stream)
                .toList();
    }

    private Split.Reader open(Box box, Batches batches) {
        int needed = (int) batches.needed(box.draws());
        Box part = needed < box.draws() ? new Box(box.firstChain(), 1, box.firstDraw(), needed) : box;
        return Split.Reader.once(() -> file.decode(KIND, () -> read(part, batches)));
    }

    private Batch read(Box box, Batches batches) throws IOException {
        IntFunction<String> chain = row -> chains.get(box.firstChain() + row / box.draws());
        IntToDoubleFunction draw = row -> {
            int position = box.firstDraw() + row % box.draws();
            return drawNumbers == null ? position : drawNumbers[position];
        };
        Batch batch = batches.make(
                box.chains() * box.draws(),
                row -> file + ", chain " + chain.apply(row) + ", draw " + Words.exact(draw.applyAsDouble(row)));
        batch.derive(0, row -> Double.NaN, chain);
        batch.derive(1, draw);
        if (IntStream.of(batches.projection().numbers()).allMatch(column -> column < LEADING.size())) {
            return batch;
        }
        int[] slots = batches.projection()
                .numberSlots(LEADING.size()
                        + (int) variables.stream()
                                .mapToDouble(DrawVariable::elements)
                                .sum());
        try (Hdf5File hdf = new Hdf5File(file)) {
            int next = LEADING.size();
            for (DrawVariable variable : variables) {
                int first = next;
                next += (int) variable.elements();
                if (Arrays.stream(slots, first, next).anyMatch(slot -> slot >= 0)) {
                    variable.read(hdf, box, element -> slots[first + element], batch);
                }
            }
        }
        return batch;
    }
}
