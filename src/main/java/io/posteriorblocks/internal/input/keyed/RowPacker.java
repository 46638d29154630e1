package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.WorkSizes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Groups the rows of one partition by their keys. It collects rows across batches, so that the groups are large even if
 * the rows are in random order.
 */
final class RowPacker {
    /** About what a group of rows takes in memory beside its bytes. */
    private static final int BYTES_OF_A_GROUP = 200;

    private final int partition;
    private final List<RowLayout> layouts;
    private final long maxBytes;
    private final Map<List<String>, PackedRows> groups = new LinkedHashMap<>();
    private long bytes;
    private int file;

    /** @param layouts one for each file */
    RowPacker(int partition, List<RowLayout> layouts, WorkSizes sizes) {
        this.partition = partition;
        this.layouts = layouts;
        this.maxBytes = sizes.taskBytes() / 2;
    }

    /** The groups of one key keep the order of its rows. */
    Iterator<PackedRows> pack(Iterator<Batch> batches) {
        return Iterators.flatMap(
                Iterators.until(() -> batches.hasNext() ? add(batches.next()) : groups.isEmpty() ? null : flush()),
                List::iterator);
    }

    /** Gives the groups that are complete. */
    private List<PackedRows> add(Batch batch) {
        List<PackedRows> complete = new ArrayList<>(batch.file() == file ? List.of() : flush());
        file = batch.file();
        RowLayout layout = layouts.get(file);

        for (int row = 0; row < batch.rows(); row++) {

            PackedRows group =
                    groups.computeIfAbsent(layout.key(batch, row), key -> new PackedRows(key, file, partition));
            bytes += (group.rows() == 0 ? BYTES_OF_A_GROUP : 0) + group.add(batch, row, layout);
            if (bytes > maxBytes) {
                complete.addAll(flush());
            }
        }
        return complete;
    }

    private List<PackedRows> flush() {
        List<PackedRows> complete =
                groups.values().stream().map(PackedRows::trimmed).toList();
        groups.clear();
        bytes = 0;
        return complete;
    }
}
