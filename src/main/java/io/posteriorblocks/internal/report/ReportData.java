package io.posteriorblocks.internal.report;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Distance;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.result.Summary;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Trace;
import io.posteriorblocks.internal.wording.Words;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * What the report's script draws from. Parameters are referred to by position.
 *
 * @param sizes how many blocks there are of each size
 * @param slowest the parameters with the largest forecast τ or, without a forecast, the least ESS
 */
record ReportData(
        int parameterCount,
        int blockCount,
        Map<Integer, Long> sizes,
        List<ParameterRows.Listed> rows,
        int[] slowest,
        boolean doubtful,
        List<Trace> traces,
        @Nullable Split split,
        @Nullable Changes changes,
        @Nullable Curve curve,
        @Nullable HeatMapGrid map,
        @Nullable TreeTop tree,
        BlockResult.@Nullable Forecast forecast) {
    /** This limit and the next three keep the figures legible, and the page below 5 MB. */
    private static final int MAX_BRANCHES = 60;

    private static final int SLOWEST = 10;
    private static final int MAX_CHANGES = 100;
    private static final int MAX_CURVE = 50_000;

    /** How the blocks divide the dependence. {@code inside} is a share of the r² of the pairs that reach {@code floor}. */
    record Split(@Nullable Double inside, double floor, List<CutPair> cut) {}

    record CutPair(int first, int second, double r) {}

    /** The first few parameters that moved or came, by position, and that went, by name. */
    record Changes(String summary, int[] moved, int[] added, List<String> removed) {}

    record Curve(int first, int chosen, double[] widths) {}

    record TreeTop(List<Branch> branches, List<BlockResult.Merge> merges, int cut, double line, String label) {}

    /** A subtree, with its first few parameters. */
    record Branch(int size, int[] some) {}

    static ReportData of(Result result, @Nullable Dependence dependence, BlockOptions options) {
        int[] clustered = result.clustered();
        Blocking blocking = result.choice().blocking();
        Dendrogram dendrogram = result.choice().tree();
        TreeTop tree =
                dendrogram == null ? null : top(dendrogram, result.choice().cut(), clustered, options);
        Split split = dependence == null ? null : split(dependence.map(), clustered);
        Changes changes = result.comparison()
                .map(comparison -> changes(comparison, result.names()))
                .orElse(null);
        int[] slowest = slowest(result);
        IntStream.Builder featured = IntStream.builder();
        List<Trace> traces = result.parameters().diagnostics().traces().stream()
                .filter(trace -> result.blockOf(trace.index() + 1).isPresent())
                .toList();
        IntStream.of(slowest).forEach(featured);
        traces.forEach(trace -> featured.add(trace.index() + 1));
        if (split != null) {
            split.cut().forEach(pair -> featured.add(pair.first()).add(pair.second()));
        }
        if (changes != null) {
            IntStream.of(ArrayUtils.addAll(changes.moved(), changes.added())).forEach(featured);
        }
        if (tree != null) {
            tree.branches().forEach(branch -> IntStream.of(branch.some()).forEach(featured));
        }
        return new ReportData(
                result.names().size(),
                blocking.count(),
                blocking.sizes()
                        .boxed()
                        .collect(Collectors.groupingBy(size -> size, TreeMap::new, Collectors.counting())),
                ParameterRows.of(
                        result,
                        dependence == null ? null : dependence.strongest(),
                        featured.build().toArray()),
                slowest,
                result.trust().verdict() == BlockResult.Verdict.DOUBTFUL,
                traces,
                split,
                changes,
                curve(result),
                HeatMapGrid.of(result, dependence),
                tree,
                result.forecast().orElse(null));
    }

    private static int[] slowest(Result result) {
        IntFunction<OptionalDouble> figure = result.forecast().isPresent() ? result::tau : result::ess;
        double sign = result.forecast().isPresent() ? -1 : 1;
        double[] keys = IntStream.rangeClosed(1, result.names().size())
                .mapToDouble(position -> (float) (sign * figure.apply(position).orElse(Double.NaN)))
                .toArray();
        double limit = DoubleStream.of(keys)
                .filter(Double::isFinite)
                .sorted()
                .limit(SLOWEST)
                .max()
                .orElse(Double.NaN);
        return IntStream.range(0, keys.length)
                .filter(i -> keys[i] <= limit)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> keys[i]))
                .limit(SLOWEST)
                .mapToInt(i -> i + 1)
                .toArray();
    }

    private static Split split(HeatMap map, int[] clustered) {
        return new Split(
                Json.orNull(map.shareInside()),
                map.floor(),
                map.cutPairs().stream()
                        .map(pair -> new CutPair(
                                clustered[pair.first()] + 1, clustered[pair.second()] + 1, pair.correlation()))
                        .toList());
    }

    private static Changes changes(BlockResult.Comparison comparison, List<String> names) {
        Function<List<String>, int[]> positions = some -> {
            Set<String> wanted = some.stream().limit(MAX_CHANGES).collect(Collectors.toSet());
            return IntStream.rangeClosed(1, names.size())
                    .filter(position -> wanted.contains(names.get(position - 1)))
                    .toArray();
        };
        return new Changes(
                Summary.comparison(comparison),
                positions.apply(comparison.moved()),
                positions.apply(comparison.added()),
                comparison.removed().stream()
                        .limit(MAX_CHANGES)
                        .map(ParameterRows::brief)
                        .toList());
    }

    /** Of a very long curve, the stretch around the chosen candidate. */
    private static @Nullable Curve curve(Result result) {
        int chosen = result.choice().cut();
        List<BlockResult.Candidate> shown = result.silhouette().stream()
                .filter(candidate -> candidate.n() > chosen - MAX_CURVE / 2)
                .limit(MAX_CURVE)
                .toList();
        double[] widths =
                Indexes.numeric(shown.size(), k -> Math.round(shown.get(k).meanWidth() * 1e5) / 1e5);
        return shown.isEmpty() ? null : new Curve(shown.get(0).n(), chosen, widths);
    }

    /** The highest merges. Branches stand for all below them, and are numbered first, from left to right. */
    private static TreeTop top(Dendrogram tree, int cut, int[] clustered, BlockOptions options) {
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
        IntFunction<int[]> firstFew =
                node -> Arrays.stream(leafAt, places[node], places[node] + Math.min(4, sizes[node]))
                        .map(leaf -> clustered[leaf] + 1)
                        .toArray();
        String distance = options.distance() == Distance.ROWS ? "between rows of 1 − |R|" : "1 − |r|";
        return new TreeTop(
                branches.stream()
                        .map(node -> new Branch(sizes[node], firstFew.apply(node)))
                        .toList(),
                IntStream.range(first, leaves - 1)
                        .mapToObj(m -> new BlockResult.Merge(
                                number.applyAsInt(tree.left()[m]), number.applyAsInt(tree.right()[m]), heights[m]))
                        .toList(),
                cut,
                line,
                Words.flag(options.linkage()) + " linkage, distance " + distance);
    }
}
