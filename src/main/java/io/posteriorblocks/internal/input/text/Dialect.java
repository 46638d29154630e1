package io.posteriorblocks.internal.input.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.posteriorblocks.DecimalMark;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** How a table's fields are separated and its numbers spelled. */
record Dialect(char separator, DecimalMark mark) implements Serializable {
    /** This many rows vote, so that two odd rows cannot decide the separator. */
    private static final int ROWS_CONSULTED = 5;

    private static final Pattern MAYBE_GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

    /** The separator that most of the sample's last rows use. Those rows are draws, even if titles come first. */
    static char separatorOf(TextSample sample) {
        List<TextSample.Row> rows = sample.rows();
        List<Character> votes = new ArrayList<>();
        for (TextSample.Row row : rows.subList(Math.max(rows.size() / 2, rows.size() - ROWS_CONSULTED), rows.size())) {
            char vote = separatorOf(row.bytes(), rows);
            // A line of one field shows no separator.
            if (Fields.of(vote, row.bytes()).count() > 1) {
                votes.add(vote);
            }
        }
        return votes.isEmpty()
                ? separatorOf(rows.get(0).bytes(), rows)
                : Collections.max(votes, Comparator.comparingInt(vote -> Collections.frequency(votes, vote)));
    }

    private static char separatorOf(byte[] line, List<TextSample.Row> rows) {
        // Quoted names may hold any separator.
        String bare = new String(line, ISO_8859_1)
                .replaceAll("\"[^\"]*\"|\\[[^\\[\\]]*]", "x")
                .strip();
        if (bare.contains(";")) {
            return ';';
        }
        List<String> words = Fields.of(Fields.SPACES, bare.getBytes(ISO_8859_1)).texts();
        boolean looseCommas = words.stream().anyMatch(word -> word.startsWith(",") || word.endsWith(","));
        long values = words.stream().filter(Numbers::isValue).count();
        if (bare.contains("\t") && !looseCommas) {
            // MontePython mixes tabs and spaces. Under a header of tabs, though, a space belongs to its field.
            int width = Fields.of('\t', line).filled();
            boolean mixed = words.size() > width && values == words.size();
            return mixed && rows.stream().noneMatch(row -> isTabbedNames(row, width)) ? Fields.SPACES : '\t';
        }
        if (bare.contains(",") && (looseCommas || values < Math.max(2, words.size() - 1))) {
            return ',';
        }
        return bare.contains("|") ? '|' : Fields.SPACES;
    }

    private static boolean isTabbedNames(TextSample.Row row, int width) {
        Fields fields = Fields.of('\t', row.bytes());
        return fields.filled() == width && !Numbers.isValue(fields.text(width - 1));
    }

    /** The decimal mark that the rows use. Rows whose commas could also separate thousands are refused. */
    static DecimalMark markOf(TextSource source, char separator, List<TextSample.Row> rows) {
        // The first field may be a row's label, such as 1.1 or 1,1, so it decides only if no other field does.
        return markShown(source, separator, rows, 1, Integer.MAX_VALUE)
                .or(() -> markShown(source, separator, rows, 0, 1))
                .orElse(separator == ';' ? DecimalMark.COMMA : DecimalMark.POINT);
    }

    private static Optional<DecimalMark> markShown(
            TextSource source, char separator, List<TextSample.Row> rows, int fromField, int toField) {
        String doubtful = null;
        long doubtfulAt = 0;
        for (TextSample.Row row : rows) {
            Fields fields = Fields.of(separator, row.bytes());
            for (int f = fromField; f < Math.min(toField, fields.count()); f++) {
                String text = fields.text(f);
                if (text.contains(".") && Numbers.isNumeral(text)) {
                    return Optional.of(DecimalMark.POINT);
                }
                if (text.contains(",") && Numbers.isNumeral(text)) {
                    if (separator == ';' || !MAYBE_GROUPED.matcher(text).matches()) {
                        return Optional.of(DecimalMark.COMMA);
                    }
                    doubtful = text;
                    doubtfulAt = row.offset();
                }
            }
        }
        if (doubtful != null) {
            throw new InvalidInputException(
                    source.place(doubtfulAt) + ": " + Words.quote(doubtful) + " is ambiguous. "
                            + "If the comma is a decimal mark, add --decimal comma. If it separates thousands, save the file without.");
        }
        return Optional.empty();
    }

    @Override
    public String toString() {
        String fields = switch (separator) {
            case ',' -> "CSV";
            case ';' -> "semicolon-separated text";
            case '\t' -> "tab-separated text";
            case '|' -> "bar-separated text";
            default -> "space-separated text";
        };
        return mark == DecimalMark.COMMA ? fields + " with decimal commas" : fields;
    }
}
