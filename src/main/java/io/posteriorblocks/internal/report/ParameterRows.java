package io.posteriorblocks.internal.report;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.result.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that the page lists. That is all of them while they fit into its budget. Beyond that, it is first the blocks
 * that the page points at, and then the others in order.
 */
final class ParameterRows {
    /** With the figures and the script, the page then stays below 5 MB. */
    private static final int BUDGET = 3_400_000;

    /** The most bytes of a row besides its name and its links, and those of one link. */
    private static final int ROW_BYTES = 58;

    private static final int LINK_BYTES = 12;
    private static final int MIN_LINKS = 4;

    /** Of a block that the page points at, this many members come first. */
    private static final int MATES = 100;

    /** The bytes that a name may take, where the names together would take half of the budget. */
    private static final int SHORT_NAME = 60;

    /**
     * One parameter, written as an array. {@code block} is 0 if it has none.
     *
     * @param links the position of each of its strongest partners, followed by their correlation in hundredths
     */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Listed(
            int position,
            String name,
            int block,
            @Nullable Double width,
            @Nullable Double tau,
            @Nullable Double rhat,
            @Nullable Double ess,
            @Nullable String reason,
            int[] links) {}

    private ParameterRows() {}

    /** {@code featured} are positions that must be listed. */
    static List<Listed> of(Result result, @Nullable StrongestCorrelations strongest, int[] featured) {
        List<String> names = result.names();
        int[] clustered = result.clustered();
        int longest =
                names.stream().mapToLong(ParameterRows::bytes).sum() <= BUDGET / 2 ? Integer.MAX_VALUE : SHORT_NAME;
        int links = Math.max(MIN_LINKS, Math.min(StrongestCorrelations.KEPT, (BUDGET / 2 / names.size()) / LINK_BYTES));
        IntStream mates = IntStream.of(featured)
                .flatMap(position -> result.blockOf(position).stream())
                .flatMap(block -> result.blocks().get(block - 1).positions().stream()
                        .limit(MATES)
                        .mapToInt(position -> position));
        Stream<Integer> rest = Stream.concat(
                result.blocks().stream().flatMap(block -> block.positions().stream()),
                result.unclustered().stream().map(BlockResult.Unclustered::position));
        Map<Integer, Listed> rows = new TreeMap<>();
        int spent = 0;
        for (int position : Stream.concat(
                        IntStream.concat(IntStream.of(featured), mates).boxed(), rest)
                .toList()) {
            if (spent >= BUDGET || rows.containsKey(position)) {
                continue;
            }
            int item = Arrays.binarySearch(clustered, position - 1);
            int[] partners = strongest == null || item < 0
                    ? new int[0]
                    : IntStream.range(0, Math.min(links, strongest.count(item)))
                            .flatMap(rank -> IntStream.of(
                                    clustered[strongest.other(item, rank)] + 1,
                                    Math.round(100 * strongest.correlation(item, rank))))
                            .toArray();
            Listed row = new Listed(
                    position,
                    shorten(names.get(position - 1), longest),
                    result.blockOf(position).orElse(0),
                    rounded(result.width(position), 1000),
                    rounded(result.tau(position), 10),
                    rounded(result.rhat(position), 1000),
                    rounded(result.ess(position), 1),
                    result.parameters().reasonAt(position - 1),
                    partners);
            rows.put(position, row);
            spent += ROW_BYTES + bytes(row.name()) + LINK_BYTES * partners.length / 2;
        }
        return List.copyOf(rows.values());
    }

    /** A name for a place where there are few. */
    static String brief(String name) {
        return shorten(name, 2 * SHORT_NAME);
    }

    private static @Nullable Double rounded(OptionalDouble value, double scale) {
        return value.isEmpty() ? null : Math.round(value.getAsDouble() * scale) / scale;
    }

    /** The most bytes that a name takes in the page. */
    private static int bytes(String name) {
        return name.chars()
                .map(c -> c == '<' || c < ' ' ? 6 : c == '"' || c == '\\' ? 2 : c < 128 ? 1 : 3)
                .sum();
    }

    /** Keeps both ends, since the index is at the far one. */
    private static String shorten(String name, int longest) {
        if (bytes(name) <= longest) {
            return name;
        }
        int[] points = name.codePoints().toArray();
        int each = Math.max(1, (int) ((long) points.length * longest / bytes(name) / 2) - 2);
        return new String(points, 0, each) + "…" + new String(points, points.length - each, each);
    }
}
