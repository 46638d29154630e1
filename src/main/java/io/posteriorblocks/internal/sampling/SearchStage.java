package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.Cost;
import io.posteriorblocks.internal.blocks.BlockLimits;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.blocks.SearchScope;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.tree.Dendrogram;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Searches for the blocking with the lowest forecast cost, from several starts, each in a task of its own. */
@SuppressWarnings("serial")
public final class SearchStage {
    /** Every executor holds R and Q whole. */
    public static final int MAX_PARAMETERS = 10_000;

    /**
     * Only the cheapest starts are improved: this many in a problem that is small enough for annealing, and fewer in a
     * larger one, where each takes longer.
     */
    private static final int STARTS_IF_SMALL = 12;

    private static final int STARTS_IF_LARGE = 4;

    private SearchStage() {}

    /** The best blocking found, which is no worse than any start. The number of cores does not change it. */
    public static Blocking search(SparkRun spark, DenseInverse dense, BlockLimits limits, Dendrogram tree, Cost cost) {
        SearchScope scope = SearchScope.of(limits, dense.unmovable());
        DenseInverse part = dense.among(scope.searched());
        Dendrogram own = scope.rest().length == 0
                ? tree
                : SearchStarts.treeOf(scope.searched().length, (i, j) -> part.correlation()[i][j]);
        return scope.complete(searchAll(spark, part, scope.limits(), own, cost));
    }

    private static Blocking searchAll(
            SparkRun spark, DenseInverse dense, BlockLimits limits, Dendrogram tree, Cost cost) {
        return spark.stage(Stage.SEARCH, () -> {
            List<Blocking> starts = cheapestFirst(dense, cost, SearchStarts.of(dense, limits, tree, cost));
            List<int[]> chosen = starts.stream()
                    .limit(tree.leaves() <= LocalSearch.SMALL ? STARTS_IF_SMALL : STARTS_IF_LARGE)
                    .map(Blocking::labels)
                    .toList();
            Supplier<SearchProblem> problem = spark.share(new SearchProblem(dense, limits, cost));
            List<Blocking> found = new ArrayList<>(starts.subList(0, 1));
            spark.tasks(chosen.size())
                    .map(t -> LocalSearch.improve(problem.get(), Blocking.of(chosen.get(t)), t))
                    .collect()
                    .forEach(labels -> found.add(Blocking.of(labels)));
            return cheapestFirst(dense, cost, found).get(0);
        });
    }

    /** Costs are compared as floats, so that equal ones keep their order whatever the rounding. */
    private static List<Blocking> cheapestFirst(MixingModel model, Cost cost, List<Blocking> blockings) {
        Map<Blocking, Float> costs = new LinkedHashMap<>();
        blockings.forEach(blocking -> costs.computeIfAbsent(blocking, b -> (float) model.objective(b, cost)));
        return costs.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }
}
