package io.posteriorblocks.internal.input.text;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Parses the rows that start within a range of a text file. */
final class RowReader implements Split.Reader {
    private static final Pattern OTHER_MARK = Pattern.compile("[-+]?\\d[\\d\\h.,']*\\d");

    private static final Pattern SUMMARY =
            Pattern.compile("(?i)(count|mean|average|median|sum|(grand )?total|sd|stdev|std|min|max):?");

    private final TextLayout layout;
    private final long to;
    private final Batches batches;
    private final int[] numberSlots;

    private final int[] labelSlots;
    private final LineReader lines;
    private final Fields fields;
    private final Numbers numbers;
    private final PlainRows plain;
    private boolean done;

    RowReader(TextLayout layout, long from, long to, Batches batches) throws IOException {
        this.layout = layout;
        this.to = to;
        this.batches = batches;
        Projection projection = batches.projection();
        this.numberSlots = projection.numberSlots(layout.columns().size());
        this.labelSlots = projection.labelSlots(layout.columns().size());
        this.fields = new Fields(layout.dialect().separator());
        this.numbers = new Numbers(layout.dialect().mark());
        this.plain = new PlainRows(layout.dialect(), numberSlots, labelSlots);
        this.lines = layout.source().lines(from > layout.start() ? from - 1 : from);
        if (from > layout.start()) {
            // The line that the previous byte is in belongs to the previous split.
            lines.next();
        }
    }

    @Override
    public @Nullable Batch next() {
        return done ? null : layout.source().decode(this::read);
    }

    private Batch read() throws IOException {
        long[] offsets = new long[batches.rows()];
        Batch batch = batches.make(offsets.length, row -> layout.source().place(offsets[row]));
        int rows = 0;
        while (rows < offsets.length) {
            if (!lines.next() || lines.offset() >= to) {
                close();
                break;
            }
            if (!lines.isContent()) {
                continue;
            }
            offsets[rows] = lines.offset();
            String fault = plain.read(lines, batch, rows) ? null : parse(batch, rows);
            if (fault != null) {
                throw new InvalidInputException(batch.place(rows) + fault);
            }
            if (done) {
                break;
            }
            rows++;
        }
        batch.endAt(rows);
        return batch;
    }

    /** Stores the current line as a row, or drops it as a cut-off last row. Returns its fault, or null if it has none. */
    private @Nullable String parse(Batch batch, int row) throws IOException {
        fields.cut(lines.buffer(), lines.start(), lines.end());
        int width = numberSlots.length;
        boolean mayBeCut = layout.ending() != TextLayout.Ending.WHOLE;
        if (fields.count() < width || fields.filled() > width) {
            String fault = " has " + Words.count(fields.filled(), "value") + " where " + Words.number(width)
                    + " are expected: " + Words.quote(lines.text()) + ". "
                    + layout.raggedAdvice();
            return mayBeCut && fields.count() < width && !lines.nextContent() ? dropCutRow(batch) : fault;
        }
        boolean open = mayBeCut && !lines.isTerminated();
        // Whether a row is cut off must not depend on which columns are wanted, or two passes would see different rows.
        if (open
                && (layout.ending() == TextLayout.Ending.TERMINATED
                        || fields.isEmpty(width - 1)
                        || (layout.numericEnd() && isBeginningOfValue(fields.text(width - 1))))) {
            return dropCutRow(batch);
        }
        if (mayBeCut && numberSlots[0] < 0 && isSummary()) {
            return " is the row " + Words.quote(fields.text(0))
                    + ", which belongs to a summary and is no draw. Remove it.";
        }
        for (int column = 0; column < width; column++) {
            if (labelSlots[column] >= 0) {
                String label = fields.text(column);
                if (label.indexOf(Fields.UNREADABLE) >= 0) {
                    return ": " + Words.quote(label) + " is not UTF-8, as the first rows are. Save the file as UTF-8.";
                }
                batch.setLabel(labelSlots[column], row, label);
            }
            if (numberSlots[column] >= 0) {
                try {
                    batch.setNumber(numberSlots[column], row, fields.number(column, numbers));
                } catch (NumberFormatException e) {
                    return notANumber(column);
                }
            }
        }
        return null;
    }

    /** Whether the row's first field, in a column of row numbers, calls the row a mean, a total or the like. */
    private boolean isSummary() {
        return fields.startsWithLetter(0)
                && SUMMARY.matcher(fields.text(0)).matches()
                && layout.columns().get(0).matches("(?i)|\\.?(chain|iteration|draw)");
    }

    private static boolean isBeginningOfValue(String text) {
        return !Numbers.isValue(text)
                && Stream.of("0", "a", "f", "nf", "e", "ue", "rue", "se", "lse", "alse")
                        .anyMatch(rest -> Numbers.isValue(text.replace("\"", "") + rest));
    }

    private @Nullable String dropCutRow(Batch batch) {
        batch.warn("The last row of " + layout.source().file()
                + " is cut off, as in a chain that is still running, and was dropped.");
        close();
        return null;
    }

    private String notANumber(int column) {
        String text = fields.text(column);
        String mend = OTHER_MARK.matcher(text).matches() || Numbers.isNumeral(text)
                ? "The decimal mark was taken to be the "
                        + Words.flag(layout.dialect().mark())
                        + ", which --decimal overrides. Thousands separators are not read."
                : "Mend the value, or leave a column of text out with --exclude. If it tells posteriors apart, name it with --by.";
        return ", column " + Words.quote(layout.columns().get(column)) + ": " + Words.quote(text) + " is not a number. "
                + mend;
    }

    @Override
    public void close() {
        done = true;
        Uncheck.run(lines::close);
    }
}
