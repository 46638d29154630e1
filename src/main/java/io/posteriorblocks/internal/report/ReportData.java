package io.posteriorblocks.internal.report;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Distance;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.wording.Words;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the report's script draws from. Parameters are referred to by 0-based position. */
final class ReportData {
    private static final int MAX_BRANCHES = 60;

    /** The characters that all names together may take, so that the page stays small whatever they are. */
    private static final int NAME_BUDGET = 2_400_000;

    private static final int MIN_NAME = 24;

    private ReportData() {}

    static Object of(Result result, @Nullable HeatMap map, BlockOptions options) {
        int count = result.names().size();
        int[] clustered = result.parameters().clustered();
        int longest = result.names().stream().mapToLong(ReportData::weight).sum() <= NAME_BUDGET
                ? Integer.MAX_VALUE
                : Math.max(MIN_NAME, NAME_BUDGET / count);
        Dendrogram tree = result.choice().tree();
        return Json.object(
                "names", result.names().stream().map(name -> shorten(name, longest)),
                "block",
                        IntStream.rangeClosed(1, count)
                                .map(position -> result.blockOf(position).orElse(0)),
                "width",
                        result.choice().widths() == null
                                ? null
                                : IntStream.rangeClosed(1, count)
                                        .mapToObj(position -> rounded(result.width(position), 1000)),
                "tau",
                        result.forecast().isEmpty()
                                ? null
                                : IntStream.rangeClosed(1, count)
                                        .mapToObj(position -> rounded(result.tau(position), 10)),
                "reasons", result.unclustered().stream().map(u -> List.of(u.position() - 1, u.reason())),
                "curve",
                        result.silhouette().isEmpty()
                                ? null
                                : Json.object(
                                        "first", result.silhouette().get(0).n(),
                                        "chosen", result.choice().cut(),
                                        "widths",
                                                result.silhouette().stream()
                                                        .map(c -> rounded(OptionalDouble.of(c.meanWidth()), 100_000))),
                "map",
                        map == null
                                ? null
                                : Json.object(
                                        "cells", map.cells(),
                                        "signed", map.isSigned(),
                                        "order", IntStream.of(map.order()).map(item -> clustered[item]),
                                        "values", Base64.getEncoder().encodeToString(map.hundredths()),
                                        "cut",
                                                map.cutPairs().stream()
                                                        .map(pair -> List.of(
                                                                clustered[pair.first],
                                                                clustered[pair.second],
                                                                pair.correlation))),
                "tree", tree == null ? null : top(tree, result.choice().cut(), clustered, options),
                "forecast",
                        result.forecast()
                                .map(f -> Json.object(
                                        "cost",
                                        f.cost(),
                                        "maxTau",
                                        f.maxTau(),
                                        "slowest",
                                        f.slowest(),
                                        "sequential",
                                        f.sequential(),
                                        "componentwise",
                                        f.componentwise(),
                                        "single",
                                        f.singleBlock()))
                                .orElse(null));
    }

    /** The highest merges. Branches stand for all below them, and are numbered first, from left to right. */
    private static Object top(Dendrogram tree, int cut, int[] clustered, BlockOptions options) {
        int leaves = tree.leaves();
        int shown = Math.min(leaves, MAX_BRANCHES);
        int[] places = tree.places();
        int[] sizes = tree.sizes();
        int[] leafAt = new int[leaves];
        IntStream.range(0, leaves).forEach(leaf -> leafAt[places[leaf]] = leaf);
        List<Integer> branches = IntStream.of(tree.cut(shown))
                .distinct()
                .boxed()
                .sorted(Comparator.comparingInt(node -> places[node]))
                .toList();
        int first = leaves - shown;
        IntUnaryOperator number =
                node -> node >= leaves + first ? node - leaves - first + shown : branches.indexOf(node);
        double[] heights = tree.heights();
        // The line lies midway between the last merge that is kept and the first that is undone.
        double line = options.cutHeight()
                .orElse(cut < 2 ? 0 : (heights[leaves - cut] + (cut == leaves ? 0 : heights[leaves - cut - 1])) / 2);
        return Json.object(
                "branches",
                branches.stream()
                        .map(node -> Json.object(
                                "size",
                                sizes[node],
                                "some",
                                Arrays.stream(leafAt, places[node], places[node] + Math.min(4, sizes[node]))
                                        .map(leaf -> clustered[leaf]))),
                "merges",
                IntStream.range(first, leaves - 1)
                        .mapToObj(m -> List.of(
                                number.applyAsInt(tree.left()[m]), number.applyAsInt(tree.right()[m]), heights[m])),
                "cut",
                cut,
                "line",
                line,
                "label",
                Words.flag(options.linkage()) + " linkage, "
                        + (options.distance() == Distance.ROWS
                                ? "distance between rows of 1 − |R|"
                                : "distance 1 − |r|"));
    }

    private static @Nullable Double rounded(OptionalDouble value, double scale) {
        return value.isEmpty() ? null : Math.round(value.getAsDouble() * scale) / scale;
    }

    /** The most bytes that a name takes in the page. */
    private static int weight(String name) {
        return name.chars()
                .map(c -> c == '<' || c < ' ' ? 6 : c == '"' || c == '\\' ? 2 : c < 128 ? 1 : 3)
                .sum();
    }

    /** Keeps both ends, since the index is at the far one. */
    private static String shorten(String name, int longest) {
        if (weight(name) <= longest) {
            return name;
        }
        int[] points = name.codePoints().toArray();
        int each = Math.max(1, (int) ((long) points.length * longest / weight(name) / 2) - 2);
        return new String(points, 0, each) + "…" + new String(points, points.length - each, each);
    }
}
