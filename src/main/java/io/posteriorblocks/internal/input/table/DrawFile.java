package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A recognised file: its header, and how to cut it up.
 *
 * @param bytes a size in bytes that measures the work of reading the whole file
 */
public record DrawFile(TableHeader header, long bytes, Cutter cutter) {
    /** More rows than a sampler makes in months. A header that claims more is damaged. */
    private static final long MAX_ROWS = 10_000_000_000L;

    private static final int MAX_CHAINS = 1_000_000;
    /** Only constant or unwritten values compress to more values a byte than this. */
    private static final int MAX_VALUES_PER_BYTE = 1000;
    /** A file of any size may declare this many values. */
    private static final int ALWAYS_PLAUSIBLE = 1_000_000;

    /** Cuts a file into splits. */
    @FunctionalInterface
    public interface Cutter {
        /**
         * The splits, in the file's order.
         *
         * @param bytes the size to aim at, where the format allows a choice
         * @param maxValues the most values that a split may hold at once
         */
        List<Split> cut(long bytes, int maxValues);
    }

    /** Starts reading the rows {@code from} to {@code from + count}. Tasks carry it, with all that it captures. */
    public interface RangeOpener extends Serializable {
        Split.Reader open(long from, int count, Batches batches);
    }

    /**
     * Cuts rows into equal ranges that each fit in one batch. A task that reads about {@code bytes} gets a whole number
     * of ranges.
     */
    public static List<Split> ranges(long rows, int columns, long bytes, int maxValues, RangeOpener range) {
        double perTask = Math.ceil((double) bytes / Double.BYTES / Math.max(1, columns));
        double tasks = Math.ceil(rows / perTask);
        int perRange = Math.max(1, maxValues / Math.max(1, columns));
        // Every task gets the same number of ranges.
        long ranges = (long) Math.min((double) rows, tasks * Math.ceil(Math.ceil(rows / tasks) / perRange));
        List<Split> splits = new ArrayList<>();
        for (long next = 0, left = ranges; left > 0; left--) {
            long from = next;
            int size = (int) ((rows - from) / left);
            splits.add(
                    new Split((long) size * columns * Double.BYTES, size, batches -> range.open(from, size, batches)));
            next += size;
        }
        return splits;
    }

    public static long checkRows(long rows, Object source) {
        if (rows < 0 || rows > MAX_ROWS) {
            throw new InvalidInputException(source + " claims " + Words.count(rows, "row") + ", and the limit is "
                    + Words.number(MAX_ROWS) + " a file. Check that it is intact.");
        }
        return rows;
    }

    /** Refuses a declared shape that the limits, the memory or the file's own size rule out. */
    public static void checkShape(StoredFile file, long chains, long draws, double parameters) {
        double values = (double) Math.max(1, chains) * Math.max(1, draws) * (parameters + 1);
        if (values > Math.max(ALWAYS_PLAUSIBLE, MAX_VALUES_PER_BYTE * (double) file.length()) || chains > MAX_CHAINS) {
            throw new InvalidInputException(file + " declares "
                    + (chains == 1 ? "" : Words.count(chains, "chain") + " of ") + Words.count(draws, "draw") + " of "
                    + Words.count((long) parameters, "parameter") + " in " + Words.count(file.length(), "byte")
                    + ". The limits are "
                    + Words.count(MAX_CHAINS, "chain") + " and " + Words.count(MAX_VALUES_PER_BYTE, "value")
                    + " a byte. Check that it is intact, and that its values were written.");
        }
        Names.checkCount((long) parameters, file.toString());
        checkRows(chains * draws, file);
    }

    /** Refuses a part of a file that must be decoded whole, and is too large for that. */
    public static int checkBuffer(double bytes, StoredFile file, String part) {
        Damage.unless(bytes >= 0, "a part has a negative size");
        long limit = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);
        if (bytes > limit) {
            throw new InvalidInputException(
                    file + " declares " + Words.number((long) bytes) + " bytes for " + part
                            + ". The limit is 1 GB, or an eighth of the memory if that is less. Write it in smaller pieces, or raise the memory.");
        }
        return (int) bytes;
    }

    public DrawFile withHeader(TableHeader newHeader) {
        return new DrawFile(newHeader, bytes, cutter);
    }

    /** The same file with each batch changed as it is read. */
    public DrawFile amended(TableHeader newHeader, Amendment amendment) {
        UnaryOperator<Split> amend = split -> new Split(
                split.bytes(),
                split.rows(),
                batches -> split.open(batches)
                        .peek(batch -> Optional.ofNullable(batch).ifPresent(amendment)));
        return new DrawFile(
                newHeader,
                bytes,
                (size, most) -> cutter.cut(size, most).stream().map(amend).toList());
    }

    /** A change to batches, which tasks can carry. */
    public interface Amendment extends Consumer<Batch>, Serializable {}
}
