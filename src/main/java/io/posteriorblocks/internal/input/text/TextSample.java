package io.posteriorblocks.internal.input.text;

import io.posteriorblocks.InvalidInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The beginning of a text file, from which its layout is recognised.
 *
 * @param comments the # lines among the first few rows
 * @param rows the first lines that are neither blank nor comments
 */
record TextSample(List<Comment> comments, List<Row> rows) {
    /**
     * More rows settle more doubts about a dialect, and delay the start. So the sample ends at this many rows once it
     * exceeds {@link #ENOUGH_BYTES}, and at three rows once it exceeds {@link #MAX_BYTES}.
     */
    private static final int MIN_ROWS = 12;

    private static final int MAX_ROWS = 200;
    private static final int ENOUGH_BYTES = 1 << 17;
    private static final int MAX_BYTES = 1 << 26;

    /** A line, where it starts, and where the next one does. */
    record Row(byte[] bytes, long offset, long nextOffset) {}

    /** A # line, and how many rows come before it. */
    record Comment(String text, int afterRows) {}

    /** The comments above a row. */
    List<String> commentsBefore(int row) {
        return comments.stream()
                .filter(comment -> comment.afterRows() <= row)
                .map(Comment::text)
                .toList();
    }

    static TextSample of(TextSource source) throws IOException {
        List<Comment> comments = new ArrayList<>();
        List<Row> rows = new ArrayList<>();
        long bytes = 0;
        try (LineReader lines = source.lines()) {
            while (rows.size() < (bytes > MAX_BYTES ? 3 : bytes > ENOUGH_BYTES ? MIN_ROWS : MAX_ROWS) && lines.next()) {
                if (lines.isContent()) {
                    rows.add(new Row(lines.bytes(), lines.offset(), lines.nextOffset()));
                    bytes += lines.end() - lines.start();
                } else if (rows.size() < MIN_ROWS && lines.isComment() && lines.offset() < MAX_BYTES) {
                    comments.add(new Comment(lines.text(), rows.size()));
                }
            }
        }
        if (rows.isEmpty()) {
            throw new InvalidInputException(source.file() + " is empty: it has no header and no rows.");
        }
        return new TextSample(comments, rows);
    }
}
