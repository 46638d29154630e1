package io.posteriorblocks.internal.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What stands above the rows of a table: titles and a header, or neither.
 *
 * @param columns a name for every field of a row, the empty string for those that hold row names or nothing
 * @param firstRow the index in the sample of the first row of values
 * @param named false if the names are made up
 * @param hasSecondHeader whether the first row of values is really a second row of names
 */
record TextPreamble(List<String> columns, int firstRow, boolean named, boolean hasSecondHeader) {
    private static final Pattern INTEGER = Pattern.compile("[-+]?\\d{1,9}");

    static TextPreamble of(TextSample sample, char separator, Messages messages) {
        List<Fields> lines = sample.rows().stream()
                .map(row -> Fields.of(separator, row.bytes()))
                .toList();
        Fields typical = typical(lines);
        int words = 0;
        for (int i = 0; i < lines.size(); i++) {
            if (isWords(lines.get(i), typical, i)) {
                words = i + 1;
            } else if (lines.get(i).filled() > 1 || typical.filled() == 1) {
                // A lone number, such as a year, is a title if words follow it.
                break;
            }
        }
        int header = headerAmong(lines.subList(0, words), typical.filled(), separator);
        int firstRow = header >= 0 ? header + 1 : words;
        List<Fields> rows = lines.subList(firstRow, lines.size());
        int titles = header >= 0 ? header : words;
        if (titles > 0) {
            messages.note(Topic.TITLE_LINES, "Passed over " + Words.count(titles, "title line") + ".");
        }
        List<String> names = header >= 0
                ? lines.get(header).texts()
                : commented(sample.commentsBefore(firstRow), separator, typical.filled());
        if (header >= 0 && !lines.get(header).isQuoted(0) && names.stream().allMatch(TextPreamble::isInteger)) {
            messages.warn(
                    Topic.NUMERIC_HEADER,
                    "The first row holds distinct whole numbers, and was read as names: " + Words.list(names)
                            + ". If it is a draw, add a header.");
        }
        if (names.isEmpty()) {
            boolean rowNames = typical.count() > 1
                    && (!Numbers.isValue(typical.text(0)) || (typical.isQuoted(0) && !typical.isQuoted(1)));
            List<String> columns = new ArrayList<>(rowNames ? List.of("") : List.of());
            columns.addAll(Names.nameless(typical.filled() - columns.size()));
            return new TextPreamble(columns, firstRow, false, false);
        }
        return new TextPreamble(
                complete(names, typical, rows),
                firstRow,
                true,
                header >= 0 && rows.size() > 1 && isSecondHeader(names, rows.get(0), typical));
    }

    /**
     * Whether a row is a second header. Such a row holds no fractions, and either follows a header with duplicate names
     * or lacks the row number that the draws have.
     */
    private static boolean isSecondHeader(List<String> names, Fields row, Fields typical) {
        if (row.filled() < 2 || IntStream.range(0, row.count()).anyMatch(f -> isFraction(row.text(f)))) {
            return false;
        }
        List<String> named = names.stream().filter(name -> !name.isEmpty()).toList();
        boolean unnumbered =
                !Numbers.isNumeral(row.text(0)) && isInteger(typical.text(0)) && row.filled() == names.size();
        return typical.texts().stream().anyMatch(TextPreamble::isFraction)
                && (Set.copyOf(named).size() < named.size()
                        || (unnumbered && !row.texts().stream().allMatch(Numbers::isMissing)));
    }

    private static boolean isFraction(String text) {
        return Numbers.isNumeral(text) && !isInteger(text);
    }

    /** A row with the most common number of fields. It comes from the sample's second half, which has no titles. */
    private static Fields typical(List<Fields> lines) {
        Map<Integer, Long> counts =
                lines.stream().collect(Collectors.groupingBy(Fields::filled, Collectors.counting()));
        return Collections.max(
                lines.subList(lines.size() / 2, lines.size()),
                Comparator.comparingLong(line -> counts.getOrDefault(line.filled(), 0L)));
    }

    /** Whether a line is a title or a header. A draw with one stray word counts as a draw, and is refused later. */
    private static boolean isWords(Fields line, Fields typical, int index) {
        List<String> texts = line.texts();
        List<String> usual = typical.texts();
        List<String> numerals = texts.stream().filter(Numbers::isNumeral).toList();
        if (numerals.isEmpty() && usual.stream().noneMatch(Numbers::isNumeral)) {
            return index == 0 && !texts.stream().allMatch(Numbers::isValue);
        }
        long words = IntStream.range(0, texts.size())
                .filter(f -> !Numbers.isValue(texts.get(f))
                        && (texts.size() == 1 || f >= usual.size() || Numbers.isValue(usual.get(f))))
                .count();
        boolean integers = numerals.stream().allMatch(TextPreamble::isInteger);
        boolean fractionsBelow = usual.stream().anyMatch(TextPreamble::isFraction);
        if (words > 0) {
            return words > numerals.size() || (integers && fractionsBelow) || texts.size() < usual.size() - 1;
        }
        // Columns may be named by numbers: pandas counts from 0, and R quotes them.
        int last = texts.size() - 1;
        boolean quotedAlone =
                last >= 0 && last < usual.size() && line.isQuoted(last) && !typical.isQuoted(usual.size() - 1);
        // Years or ages are distinct whole numbers, which a draw of continuous parameters is not.
        boolean distinct = numerals.size() > 2
                && numerals.size() == Set.copyOf(numerals).size()
                && usual.stream().filter(TextPreamble::isInteger).count()
                        <= Math.max(texts.size() - numerals.size(), usual.size() / 10);
        return index == 0 && (quotedAlone || (integers && fractionsBelow && (distinct || countsUp(numerals))));
    }

    private static boolean isInteger(String text) {
        return INTEGER.matcher(text).matches();
    }

    private static boolean countsUp(List<String> integers) {
        int first = integers.size() < 2 ? -1 : Integer.parseInt(integers.get(0));
        return (first == 0 || first == 1)
                && IntStream.range(0, integers.size()).allMatch(i -> Integer.parseInt(integers.get(i)) == first + i);
    }

    /**
     * The header's index, or −1. If two lines have a field for every column, the first is the header, and the second is
     * read as a draw and refused later. In space-separated text the last is the header, as a title may have that many
     * words.
     */
    private static int headerAmong(List<Fields> lines, int width, char separator) {
        int header = -1;
        for (int i = 0; i < lines.size(); i++) {
            boolean settled = header >= 0 && lines.get(header).filled() >= width && separator != Fields.SPACES;
            long names = lines.get(i).texts().stream()
                    .filter(text -> !text.isEmpty())
                    .count();
            // One word is a title, unless the table has but one column besides its row names.
            boolean alone = (width <= 2 && lines.get(i).filled() == width)
                    || (width == 2 && lines.get(i).isQuoted(0));
            if (!settled && (names > 1 || alone)) {
                header = i;
            }
        }
        return header;
    }

    /** The names on a # line, as Cobaya and numpy.savetxt write them, or none. */
    private static List<String> commented(List<String> comments, char separator, int width) {
        if (comments.isEmpty()) {
            return List.of();
        }
        for (String comment : List.of(comments.get(comments.size() - 1), comments.get(0))) {
            byte[] line = comment.replace('\u00a0', ' ')
                    .strip()
                    .replaceFirst("^#+", "")
                    .getBytes(UTF_8);
            for (char candidate : new char[] {separator, Fields.SPACES, ','}) {
                List<String> names = Fields.of(candidate, line).texts();
                if (names.size() == width && names.stream().noneMatch(Numbers::isNumeral)) {
                    return names;
                }
            }
        }
        return List.of();
    }

    /** Adds the column of row names that write.table leaves out of its header, and names columns that lack a name. */
    private static List<String> complete(List<String> names, Fields typical, List<Fields> rows) {
        List<String> columns = new ArrayList<>(names.stream().map(Numbers::trim).toList());
        // If the first name is a counter's and the second value a fraction, the rows are too long and have no row
        // names.
        boolean counted = typical.count() > 1
                && names.get(0).matches("(?i)iteration|gen|sample|state")
                && isFraction(typical.text(1));
        if (!rows.isEmpty() && typical.filled() == names.size() + 1 && isRowName(typical) && !counted) {
            columns.add(0, "");
        }
        int leading = 0;
        while (leading < columns.size() - 1 && isUnused(leading, columns, rows)) {
            leading++;
        }
        // This is what pandas calls a first column with an empty header, once it has read it.
        if (columns.get(leading).equals("Unnamed: 0")) {
            columns.set(leading, "");
        }
        for (int c = leading + 1; c < columns.size(); c++) {
            if (columns.get(c).isEmpty() && !isUnused(c, columns, rows)) {
                columns.set(c, Names.namelessAt(c));
            }
        }
        return columns;
    }

    private static boolean isRowName(Fields row) {
        return row.isQuoted(0) || isInteger(row.text(0)) || !Numbers.isValue(row.text(0));
    }

    private static boolean isUnused(int column, List<String> columns, List<Fields> rows) {
        return columns.get(column).isEmpty()
                && rows.stream().allMatch(row -> column >= row.count() || row.isEmpty(column));
    }
}
