package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.internal.input.table.ArrayField;
import io.posteriorblocks.internal.input.table.TableHeader;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What a pass over one posterior's rows shows: the files that have any, the columns with values, and the lengths of the arrays. */
@SuppressWarnings("serial")
record RowContents(Map<Integer, Long> rowsByFile, Set<String> valued, Map<String, Integer> lengths)
        implements Serializable {
    RowContents() {
        this(new TreeMap<>(), new HashSet<>(), new HashMap<>());
    }

    static RowContents of(Iterator<PackedRows> groups, StoredRows stored) {
        RowContents found = new RowContents();
        IdentityHashMap<RowLayout, Scan> scans = new IdentityHashMap<>();
        groups.forEachRemaining(rows -> {
            found.rowsByFile.merge(rows.file(), (long) rows.rows(), Long::sum);
            RowLayout layout = stored.layouts().get(rows.file());
            Scan scan = scans.computeIfAbsent(
                    layout, any -> new Scan(found, stored.headers().get(rows.file()), layout, new BitSet()));
            for (ByteBuffer bytes = rows.open(); bytes.hasRemaining(); ) {
                PackedRows.readRow(bytes, layout, scan);
            }
        });
        scans.forEach((layout, scan) -> scan.slots.stream()
                .forEach(slot -> found.valued.add(
                        scan.header.columns().get(layout.projection().numbers()[slot]))));
        return found;
    }

    void absorb(RowContents other) {
        other.rowsByFile.forEach((file, rows) -> rowsByFile.merge(file, rows, Long::sum));
        valued.addAll(other.valued);
        other.lengths.forEach(this::noteLength);
    }

    long rows() {
        return rowsByFile.values().stream().reduce(0L, Long::sum);
    }

    private void noteLength(String array, int length) {
        Integer first = lengths.putIfAbsent(array, length);
        if (first != null && first != length) {
            throw ArrayField.ragged("a row of the posterior", array, length, first);
        }
    }

    private record Scan(RowContents found, TableHeader header, RowLayout layout, BitSet slots)
            implements PackedRows.Reader {
        @Override
        public void numbers(int firstSlot, int count, ByteBuffer bytes, int offset) {
            slots.set(firstSlot, firstSlot + count);
        }

        @Override
        public void label(int slot, int length, ByteBuffer utf8, int offset) {
            // A column of labels is kept, whether or not it has any.
        }

        @Override
        public void array(int index, int length, ByteBuffer bytes, int offset) {
            if (length > 0) {
                found.noteLength(layout.arrays().get(index).name(), length);
            }
        }
    }
}
