package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.internal.input.table.ArrayField;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;

/** What one posterior's rows show: how many rows each file has, and the length of each array, by the array's name. */
@SuppressWarnings("serial")
record RowContents(Map<Integer, Long> rowsByFile, Map<String, Integer> lengths) implements Serializable {
    RowContents() {
        this(new TreeMap<>(), new HashMap<>());
    }

    static RowContents of(Iterator<PackedRows> groups, StoredRows stored) {
        RowContents found = new RowContents();
        groups.forEachRemaining(rows -> {
            found.rowsByFile.merge(rows.file(), (long) rows.rows(), Long::sum);
            RowLayout layout = stored.layouts().get(rows.file());
            for (ByteBuffer bytes = rows.open(); !layout.arrays().isEmpty() && bytes.hasRemaining(); ) {
                PackedRows.readRow(
                        bytes,
                        layout,
                        (index, length, elements, offset) ->
                                found.noteLength(layout.arrays().get(index).name(), length));
            }
        });
        return found;
    }

    void absorb(RowContents other) {
        other.rowsByFile.forEach((file, rows) -> rowsByFile.merge(file, rows, Long::sum));
        other.lengths.forEach(this::noteLength);
    }

    long rows() {
        return rowsByFile.values().stream().reduce(0L, Long::sum);
    }

    /** A missing array has the length 0. */
    private void noteLength(String array, int length) {
        int first = length == 0 ? 0 : lengths.computeIfAbsent(array, any -> length);
        if (first != length) {
            throw ArrayField.ragged("a row of the posterior", array, length, first);
        }
    }
}
