package io.posteriorblocks.internal.input.text;

import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.input.table.TableHeader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Where the rows of a text file are, and how to parse them.
 *
 * @param start the offset of the first row
 * @param end the offset after the last row, or Long.MAX_VALUE
 * @param numericEnd whether the last column holds numbers, so that a word's beginning there may be a cut-off NaN or Inf
 * @param raggedAdvice what to do about a row of another length
 */
@SuppressWarnings("serial")
record TextLayout(
        TextSource source,
        Dialect dialect,
        List<String> columns,
        long start,
        long end,
        Ending ending,
        boolean numericEnd,
        String raggedAdvice)
        implements Serializable {

    /** About how much larger numbers are once unzipped. */
    private static final int GZIP_RATIO = 3;

    /** What the last row may look like. */
    enum Ending {
        /** Every row is whole. */
        WHOLE,
        /** A short or unparsable last row was cut off. People's files often lack the last line end. */
        MAY_BE_CUT,
        /** The sampler ends every line, so a row without a line end was cut off too, perhaps inside a number. */
        TERMINATED
    }

    long bytes() {
        return source.gzip()
                ? source.file().length() * GZIP_RATIO
                : source.file().length();
    }

    DrawFile file(TableHeader header) {
        return new DrawFile(header, bytes(), (size, maxValues) -> splits(size));
    }

    private List<Split> splits(long size) {
        if (!source.isSplittable()) {
            return List.of(split(start, end, bytes()));
        }
        List<Split> splits = new ArrayList<>();
        for (long from = start; from < Math.min(end, source.file().length()); from += size) {
            splits.add(split(
                    from,
                    Math.min(end, from + size),
                    Math.min(size, source.file().length() - from)));
        }
        return splits;
    }

    /** The rows that start between two offsets. */
    Split split(long from, long to, long bytes) {
        return new Split(bytes, batches -> source.decode(() -> new RowReader(this, from, to, batches)));
    }
}
