package io.posteriorblocks.internal.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Spells values as R source, in ASCII, so that it reads the same in any locale. R parses a call with many thousands of
 * arguments slowly, so long vectors of numbers are scanned from text, and long vectors of strings come in pieces.
 */
final class RText {
    private static final int SHORT = 100;
    private static final int NUMBERS_A_LINE = 8;

    private RText() {}

    static String integers(List<Integer> values) {
        return values.size() <= SHORT
                ? values.stream().map(value -> value + "L").collect(Collectors.joining(", ", "c(", ")"))
                : "scan(what = integer(), quiet = TRUE, text = \""
                        + lines(values.size(), i -> values.get(i).toString()) + "\")";
    }

    static String strings(List<String> values) {
        if (values.size() <= SHORT) {
            return values.stream().map(RText::string).collect(Collectors.joining(", ", "c(", ")"));
        }
        int piece = Math.max(SHORT, (values.size() + SHORT - 1) / SHORT);
        return IntStream.iterate(0, from -> from < values.size(), from -> from + piece)
                .mapToObj(from -> strings(values.subList(from, Math.min(values.size(), from + piece))))
                .collect(Collectors.joining(",\n  ", "c(", ")"));
    }

    /** A call of the function that {@link #SYMMETRIC} defines. */
    static String symmetric(double[][] matrix) {
        double[] upper = IntStream.range(0, matrix.length)
                .boxed()
                .flatMapToDouble(i -> Arrays.stream(matrix[i], 0, i + 1))
                .toArray();
        return "symmetric(" + matrix.length + ", \"" + lines(upper.length, i -> NumberOutput.toString(upper[i], true))
                + "\")";
    }

    static final String SYMMETRIC = """
            # A symmetric matrix from its upper triangle, column by column.
            symmetric <- function(size, text) {
              m <- matrix(0, size, size)
              m[upper.tri(m, diag = TRUE)] <- scan(text = text, quiet = TRUE)
              m[lower.tri(m)] <- t(m)[lower.tri(m)]
              m
            }
            """;

    static String string(String text) {
        StringBuilder out = new StringBuilder("\"");
        // R's strings cannot hold NUL or half of a surrogate pair.
        text.codePoints()
                .map(c -> c == 0 || Character.getType(c) == Character.SURROGATE ? 0xfffd : c)
                .forEach(c -> {
                    if (c == '"' || c == '\\') {
                        out.append('\\').append((char) c);
                    } else if (c >= ' ' && c <= '~') {
                        out.append((char) c);
                    } else {
                        out.append(String.format(Locale.ROOT, c <= 0xffff ? "\\u%04x" : "\\U%08x", c));
                    }
                });
        return out.append('"').toString();
    }

    private static String lines(int count, IntFunction<String> values) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            text.append(i == 0 ? "" : i % NUMBERS_A_LINE == 0 ? "\n  " : " ").append(values.apply(i));
        }
        return text.toString();
    }
}
