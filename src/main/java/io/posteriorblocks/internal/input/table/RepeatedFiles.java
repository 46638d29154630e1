package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Warns of files that hold the same draws, such as a merged file beside its parts. */
final class RepeatedFiles {
    /**
     * This many columns are compared, in the first {@link #FILES} files and in as many of the largest. More would find
     * rarer copies, and delay the start on the driver.
     */
    private static final int COLUMNS = 6;

    private static final int FILES = 8;
    private static final Pattern MERGED =
            Pattern.compile("(?i)(?<![a-z])(all|merged|combined|pooled|joined)(?![a-z])[^/]*$");

    private RepeatedFiles() {}

    /** Compares the first rows of the first few files and of the largest few. */
    static void check(FileTable table, BlockOptions options, Messages messages) {
        List<TableHeader> headers = table.headers();
        if (headers.size() < 2 || headers.stream().allMatch(TableHeader::fragment)) {
            return;
        }
        List<String> names = IntStream.of(ParameterSelection.leading(headers.get(0), options, COLUMNS))
                .mapToObj(headers.get(0).columns()::get)
                .toList();
        IntStream largest = IntStream.of(Indexes.order(headers.size(), file -> (double) -table.bytes(file)))
                .limit(FILES);
        Map<String, Set<List<Float>>> seen = new LinkedHashMap<>();
        for (int file : IntStream.concat(IntStream.range(0, Math.min(FILES, headers.size())), largest)
                .distinct()
                .toArray()) {
            TableHeader header = headers.get(file);
            int[] columns = names.stream().mapToInt(header.columns()::indexOf).toArray();
            if (IntStream.of(columns).anyMatch(column -> column < 0)) {
                return;
            }
            Set<List<Float>> moves = moves(
                    table.firstRows(file, columns, FirstRows.affordable(header)).numbersFrom(0));
            for (Map.Entry<String, Set<List<Float>>> other : seen.entrySet()) {
                long shared = moves.stream().filter(other.getValue()::contains).count();
                if (shared
                        >= Math.max(3, Math.min(moves.size(), other.getValue().size()) / 20)) {
                    messages.warn(
                            Topic.REPEATED_FILES,
                            header.source() + " repeats draws of " + other.getKey()
                                    + ", so they count twice. Name either a merged file or its parts, and no copies.");
                    return;
                }
            }
            seen.put(header.source(), moves);
        }
        // A merged file may have lost its burn-in, and so begin beyond the rows that were compared.
        List<String> merged = headers.stream()
                .map(TableHeader::source)
                .filter(MERGED.asPredicate())
                .toList();
        if (merged.size() == 1 && headers.size() > 2) {
            messages.warn(
                    Topic.REPEATED_FILES,
                    merged.get(0)
                            + " is named like a merged copy of the other files. If it is one, its draws count twice, so name either it or them.");
        }
    }

    /**
     * Each pair of consecutive rows that differ and are not whole numbers. Two chains do not share such a pair by
     * chance.
     */
    private static Set<List<Float>> moves(double[][] rows) {
        return IntStream.range(1, rows.length)
                .filter(i -> !Arrays.equals(rows[i - 1], rows[i])
                        && DoubleStream.of(rows[i]).anyMatch(FirstRows::isFraction))
                .mapToObj(i -> DoubleStream.concat(DoubleStream.of(rows[i - 1]), DoubleStream.of(rows[i]))
                        .mapToObj(value -> (float) value)
                        .toList())
                .collect(Collectors.toSet());
    }
}
