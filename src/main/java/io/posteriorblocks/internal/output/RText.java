package io.posteriorblocks.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes values as R source, in ASCII, so that it reads the same in any locale. R parses a call with many thousands of
 * arguments slowly, so numbers go into one string that R code decodes, and long vectors of strings are nested.
 */
record RText(Writer out) {
    private static final int MAX_ARGUMENTS = 100;

    /** Writes a list of integer vectors. */
    void positions(List<List<Integer>> vectors) throws IOException {
        out.write("read_positions(\"");
        for (List<Integer> vector : vectors) {
            out.write(vector.stream().map(Object::toString).collect(Collectors.joining(" ", "\n", "")));
        }
        out.write("\n\")");
    }

    /** Writes a list of symmetric matrices. {@code sizes} is R source for their numbers of rows. */
    void matrices(List<double[][]> matrices, String sizes) throws IOException {
        out.write("read_matrices(sizes = " + sizes + ", \"");
        for (double[][] matrix : matrices) {
            line(IntStream.range(0, matrix.length)
                    .boxed()
                    .flatMapToDouble(i -> Arrays.stream(matrix[i], 0, i + 1))
                    .toArray());
        }
        out.write("\n\")");
    }

    /** Writes a matrix from its rows. */
    void matrix(double[]... rows) throws IOException {
        out.write("read_rows(\"");
        for (double[] row : rows) {
            line(row);
        }
        out.write("\n\")");
    }

    private void line(double[] values) throws IOException {
        // Whole groups of three bytes need no padding in base 64.
        ByteBuffer bytes = ByteBuffer.allocate((values.length * Double.BYTES + 2) / 3 * 3);
        bytes.asDoubleBuffer().put(values);
        out.write('\n');
        out.write(Base64.getEncoder().encodeToString(bytes.array()));
    }

    /** Writes a character vector. */
    void strings(List<String> values) throws IOException {
        int piece = values.size() <= MAX_ARGUMENTS
                ? 1
                : Math.max(MAX_ARGUMENTS, (values.size() + MAX_ARGUMENTS - 1) / MAX_ARGUMENTS);
        out.write("c(");
        for (int from = 0; from < values.size(); from += piece) {
            if (piece == 1) {
                out.write((from == 0 ? "" : ", ") + string(values.get(from)));
            } else {
                out.write(from == 0 ? "" : ",\n  ");
                strings(values.subList(from, Math.min(values.size(), from + piece)));
            }
        }
        out.write(')');
    }

    private static String string(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            int c = text.codePointAt(at);
            if (c >= ' ' && c <= '~') {
                quoted.append(c == '"' || c == '\\' ? "\\" : "").append((char) c);
            } else {
                // R's strings cannot hold NUL or half of a surrogate pair.
                int held = c == 0 || Character.getType(c) == Character.SURROGATE ? 0xfffd : c;
                quoted.append(String.format(Locale.ROOT, held <= 0xffff ? "\\u%04x" : "\\U%08x", held));
            }
        }
        return quoted.append('"').toString();
    }
}
