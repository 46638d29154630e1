package io.posteriorblocks.internal.input.keyed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.FirstRows;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the packed rows of one partition back into batches. A column that was packed as numbers can be read as labels, and the reverse. */
final class RowUnpacker {
    /**
     * What to read. The lists have an entry for each file of the posterior.
     *
     * @param files the index of each of those files in the whole table
     * @param partitioned whether the posterior's rows are in several partitions
     */
    @SuppressWarnings("serial")
    record Plan(
            int[] files,
            List<String> sources,
            List<OwnColumns> columns,
            List<Projection> projections,
            int batchRows,
            boolean partitioned)
            implements Serializable {}

    private final Plan plan;
    private final String place;
    private final Iterator<PackedRows> groups;

    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private @Nullable Batches batches;
    private int file;
    private long rowsBefore;

    RowUnpacker(Plan plan, int partition, Iterator<PackedRows> groups) {
        this.plan = plan;
        this.place = plan.partitioned ? ", part " + (partition + 1) + " of the posterior" : ", the posterior's rows";
        this.groups = groups;
    }

    /** The next rows of one file, or null at the end. */
    @Nullable
    Batch next() {
        if (batches != null) {
            batches.release();
            batches = null;
        }
        if (!hasRow()) {
            return null;
        }
        int own = file;
        OwnColumns columns = plan.columns.get(own);
        IntPredicate isLabel = column -> Arrays.binarySearch(columns.ofLabel(), column) >= 0;
        Projection asked = plan.projections.get(own);
        int[] fromNumbers = Indexes.which(asked.labels().length, slot -> !isLabel.test(asked.labels()[slot]));
        int[] fromLabels = Indexes.which(asked.numbers().length, slot -> isLabel.test(asked.numbers()[slot]));
        Projection both = asked.plus(
                IntStream.of(fromNumbers).map(slot -> asked.labels()[slot]),
                IntStream.of(fromLabels).map(slot -> asked.numbers()[slot]));
        batches = new Batches(both, plan.batchRows);
        Batch batch = batches.make(plan.batchRows, plan.sources.get(own) + place, rowsBefore)
                .fromFile(own);
        Arrays.fill(batch.values(), 0, batch.start(both.numbers().length), Double.NaN);
        Filler filler = new Filler(batch, columns, both);
        for (; filler.row < plan.batchRows && hasRow() && file == own; filler.row++) {
            PackedRows.readRow(bytes, columns.layout(), filler);
        }
        batch.endAt(filler.row);
        rowsBefore += batch.rows();
        for (int slot : fromNumbers) {
            int number = filler.numberSlots[asked.labels()[slot]];
            for (int row = 0; row < batch.rows(); row++) {
                double value = batch.number(number, row);
                batch.setLabel(slot, row, Double.isNaN(value) ? "" : Words.exact(value));
            }
        }
        for (int slot : fromLabels) {
            int label = filler.labelSlots[asked.numbers()[slot]];
            for (int row = 0; row < batch.rows(); row++) {
                batch.setNumber(slot, row, FirstRows.number(batch.label(label, row)));
            }
        }
        return batch;
    }

    private boolean hasRow() {
        if (!bytes.hasRemaining() && groups.hasNext()) {
            PackedRows rows = groups.next();
            bytes = rows.open();
            file = Arrays.binarySearch(plan.files, rows.file());
        }
        return bytes.hasRemaining();
    }

    /** Puts the cells that a projection asks for into a batch. */
    private static final class Filler implements PackedRows.Reader {
        private final Batch batch;
        private final OwnColumns columns;
        private final int[] numberSlots;
        private final int[] labelSlots;
        private int row;

        Filler(Batch batch, OwnColumns columns, Projection projection) {
            this.batch = batch;
            this.columns = columns;
            this.numberSlots = projection.numberSlots(columns.names().size());
            this.labelSlots = projection.labelSlots(columns.names().size());
        }

        @Override
        public void numbers(int firstSlot, int count, ByteBuffer bytes, int offset) {
            for (int k = 0; k < count; k++) {
                set(columns.ofNumber()[firstSlot + k], bytes, offset + k * Double.BYTES);
            }
        }

        @Override
        public void label(int slot, int length, ByteBuffer utf8, int offset) {
            int target = labelSlots[columns.ofLabel()[slot]];
            if (target >= 0) {
                batch.setLabel(target, row, new String(utf8.array(), utf8.arrayOffset() + offset, length, UTF_8));
            }
        }

        @Override
        public void array(int index, int length, ByteBuffer bytes, int offset) {
            for (int k = 0; k < length; k++) {
                set(columns.ofArray()[index] + k, bytes, offset + k * Double.BYTES);
            }
        }

        private void set(int column, ByteBuffer bytes, int offset) {
            if (numberSlots[column] >= 0) {
                batch.setNumber(numberSlots[column], row, bytes.getDouble(offset));
            }
        }
    }
}
