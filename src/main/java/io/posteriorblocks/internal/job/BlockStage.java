package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.distance.DistanceStage;
import io.posteriorblocks.internal.distance.Distances;
import io.posteriorblocks.internal.matrix.Entries;
import io.posteriorblocks.internal.neighbours.GraphSearchStage;
import io.posteriorblocks.internal.neighbours.NeighbourStage;
import io.posteriorblocks.internal.result.BlockChoice;
import io.posteriorblocks.internal.sampling.SearchStage;
import io.posteriorblocks.internal.silhouette.SilhouetteStage;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.tree.TreeStage;
import io.posteriorblocks.internal.wording.Remarked;
import java.util.Optional;
import java.util.function.BiFunction;

/** Chooses the blocks by the route's method. */
record BlockStage(SparkRun spark, BlockOptions options, Posterior posterior, BlockRules rules) {
    Remarked<BlockChoice> choose(Route.Method method, Optional<ChosenInverse> estimate) {
        return switch (method) {
            case SEQUENTIAL -> rules.sequential();
            case BY_NAME -> rules.withinLimits(rules.byName(options.groupBy().orElseThrow(), null), this::closeness);
            case TREE -> withTree(this::cutWithinLimits);
            case SEARCH -> estimate.orElseThrow().match(this::searchDense, this::searchGraph);
        };
    }

    private Remarked<BlockChoice> searchDense(ChosenInverse.Dense dense) {
        return withTree((tree, distances) -> Remarked.of(rules.searched(
                SearchStage.search(spark, dense.inverse(), rules.limits(), tree, options.cost()), tree)));
    }

    private Remarked<BlockChoice> searchGraph(ChosenInverse.FromNeighbours neighbours) {
        Blocking best = GraphSearchStage.search(spark, neighbours.inverse(), rules.limits(), options.cost());
        return Remarked.of(rules.searched(best, null));
    }

    /** Builds the tree, chooses blocks with it, and gives each parameter its silhouette width. */
    private Remarked<BlockChoice> withTree(BiFunction<Dendrogram, Distances, Remarked<BlockChoice>> method) {
        Distances distances =
                DistanceStage.of(spark, posterior.matrix().get(), options.distance(), options.precision());
        Dendrogram tree = TreeStage.of(spark, distances.matrix(), options.linkage());
        return method.apply(tree, distances)
                .map(choice -> choice.widths() != null || choice.blocking().count() == 1
                        ? choice
                        : choice.withWidths(SilhouetteStage.widths(
                                spark, distances.matrix(), choice.blocking().labels())));
    }

    private Remarked<BlockChoice> cutWithinLimits(Dendrogram tree, Distances distances) {
        Remarked<BlockChoice> cut = cut(tree, distances.matrix());
        return cut.and(rules.checkMargins(cut.value(), tree, distances))
                .then(choice -> rules.withinLimits(choice, this::closeness));
    }

    /** Blocks by name, or a cut of the tree. Only a range of candidates needs the silhouette to choose. */
    private Remarked<BlockChoice> cut(Dendrogram tree, DistributedMatrix distances) {
        if (options.groupBy().isPresent()) {
            return Remarked.of(rules.byName(options.groupBy().get(), tree));
        }
        if (options.cutHeight().isPresent()) {
            return Remarked.of(rules.cutAtHeight(tree, options.cutHeight().getAsDouble()));
        }
        return rules.candidates()
                .then(range -> range.scored()
                        ? rules.bestCut(
                                tree, range, SilhouetteStage.curve(spark, distances, tree, range.min(), range.max()))
                        : Remarked.of(rules.cutInto(tree, range.min())));
    }

    /** The correlation by which small blocks find their partners: all of it, or the strongest where there is no matrix. */
    private Entries closeness() {
        return switch (posterior.form()) {
            case MATRIX -> PosteriorStage.collect(spark, posterior);
            case DRAWS ->
                NeighbourStage.candidates(spark, posterior.correlations(), posterior.parameters())
                        .asEntries();
        };
    }
}
