package io.posteriorblocks.internal.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Names;
import java.util.Arrays;
import java.util.List;

/** Cuts a line into fields, each without its quotes and the spaces round it. One instance serves line after line. */
final class Fields {
    /** The separator that stands for any run of spaces and tabs. */
    static final char SPACES = ' ';

    /** The character that Java decodes invalid UTF-8 to. */
    static final char UNREADABLE = '\ufffd';

    private final byte separator;
    private final boolean[] stops = new boolean[256];
    private byte[] line = new byte[0];
    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private boolean[] quoted = new boolean[16];
    private int count;

    Fields(char separator) {
        this.separator = (byte) separator;
        stops[separator] = true;
        stops['\t'] |= separator == SPACES;
        stops['['] = true;
    }

    static Fields of(char separator, byte[] line) {
        return new Fields(separator).cut(line, 0, line.length);
    }

    Fields cut(byte[] bytes, int from, int to) {
        line = bytes;
        count = 0;
        int at = skipPadding(from, to);
        while (at < to || separator != SPACES) {
            int close = at < to && line[at] == '"' ? closingQuote(at + 1, to) : -1;
            int next;
            if (close >= 0) {
                add(skipPadding(at + 1, close), close, true);
                next = separator == SPACES ? close + 1 : skipPadding(close + 1, to);
            } else {
                next = fieldEnd(at, to);
                add(at, next, false);
            }
            if (next >= to) {
                break;
            }
            at = skipPadding(next + 1, to);
        }
        return this;
    }

    int count() {
        return count;
    }

    /** The count without the empty fields at the end. */
    int filled() {
        int last = count;
        while (last > 0 && isEmpty(last - 1)) {
            last--;
        }
        return last;
    }

    boolean isEmpty(int field) {
        return starts[field] == ends[field];
    }

    boolean startsWithLetter(int field) {
        return !isEmpty(field) && Character.isLetter(line[starts[field]]);
    }

    boolean isQuoted(int field) {
        return quoted[field];
    }

    String text(int field) {
        String text = new String(line, starts[field], ends[field] - starts[field], UTF_8);
        return quoted[field] ? text.replace(separator == SPACES ? "\\\"" : "\"\"", "\"") : text;
    }

    List<String> texts() {
        return Indexes.list(filled(), this::text);
    }

    /**
     * A field's value.
     *
     * @throws NumberFormatException if it is neither a number nor a missing value
     */
    double number(int field, Numbers numbers) {
        return numbers.parse(line, starts[field], ends[field]);
    }

    private int fieldEnd(int from, int to) {
        int at = from;
        while (true) {
            while (at < to && !stops[line[at] & 0xff]) {
                at++;
            }
            if (at == to || line[at] != '[') {
                return at;
            }
            // With quote = FALSE, R writes names such as x[1, 2] bare, so a separator in brackets ends no field.
            int close = at + 1;
            while (close < to && line[close] != ']' && line[close] != '[') {
                close++;
            }
            at = close < to && line[close] == ']' && at > from ? close : at + 1;
        }
    }

    /** The index of a field's closing quote, or −1. Inner quotes are escaped by write.table, and doubled in CSV. */
    private int closingQuote(int from, int to) {
        for (int at = from; at < to; at++) {
            boolean escape = separator == SPACES ? line[at] == '\\' : line[at] == '"';
            if (escape && at + 1 < to && line[at + 1] == '"') {
                at++;
            } else if (line[at] == '"') {
                int next = skipPadding(at + 1, to);
                if (next == to || (separator == SPACES ? next > at + 1 : line[next] == separator)) {
                    return at;
                }
            }
        }
        return -1;
    }

    private int skipPadding(int from, int to) {
        int at = from;
        while (at < to && isPadding(line[at])) {
            at++;
        }
        return at;
    }

    private boolean isPadding(byte b) {
        return b == ' ' || (b == '\t' && separator != '\t');
    }

    private void add(int from, int to, boolean inQuotes) {
        if (count == starts.length) {
            Names.checkCount(count, "A line of the input");
            starts = Arrays.copyOf(starts, count * 2);
            ends = Arrays.copyOf(ends, count * 2);
            quoted = Arrays.copyOf(quoted, count * 2);
        }
        int end = to;
        while (end > from && isPadding(line[end - 1])) {
            end--;
        }
        starts[count] = from;
        ends[count] = end;
        quoted[count++] = inQuotes;
    }
}
