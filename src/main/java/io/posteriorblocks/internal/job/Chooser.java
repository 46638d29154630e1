package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.GroupBy;
import io.posteriorblocks.Objective;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.blocks.Candidates;
import io.posteriorblocks.internal.blocks.Limits;
import io.posteriorblocks.internal.blocks.Rearrangement;
import io.posteriorblocks.internal.blocks.Splitter;
import io.posteriorblocks.internal.distance.DistanceStage;
import io.posteriorblocks.internal.input.Parameters;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.result.Choice;
import io.posteriorblocks.internal.sampling.SearchStage;
import io.posteriorblocks.internal.silhouette.SilhouetteStage;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.tree.NearestNeighbourChain;
import io.posteriorblocks.internal.wording.Remarks;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chooses the blocks by the method that the options name, and brings them within the limits. */
record Chooser(Cluster cluster, BlockOptions options, Parameters parameters, Remarks remarks) {
    /** One block with more than this share of the parameters is hardly a blocking. */
    private static final double LOPSIDED = 0.5;

    private static final int SMALL_BLOCK = 10;

    Choice sequential() {
        int p = parameters.clustered().length;
        int n = Candidates.of(options.blocks(), p, remarks).min();
        Choice choice = Choice.plain(
                BlockResult.Method.SEQUENTIAL, Blocking.sequential(p, n), "consecutive in position, " + whyThisMany(n));
        return adjusted(choice, Rearrangement.meetInOrder(choice.blocking(), limits()));
    }

    Choice fromCorrelation(Posterior posterior) {
        Limits limits = limits();
        Optional<Blocking> named = options.groupBy().map(part -> Blocking.byName(parameters.clusteredNames(), part));
        if (named.isPresent() && options.maxSize().isEmpty()) {
            Choice choice = Choice.plain(BlockResult.Method.GROUPED, named.get(), byName());
            return adjusted(choice, Rearrangement.meet(named.get(), limits, Splitter.inOrder(), posterior::collected));
        }
        DistributedMatrix distances = DistanceStage.of(cluster, posterior.distributed(), options.distance());
        Dendrogram tree = link(distances);
        Choice choice;
        if (options.objective() == Objective.MIXING) {
            Blocking best = SearchStage.search(cluster, posterior.gaussian(), limits, tree);
            choice = new Choice(
                    BlockResult.Method.MIXING,
                    best,
                    "the lowest forecast cost found with at most " + Words.count(limits.max(), "parameter")
                            + " a block",
                    List.of(),
                    tree,
                    0,
                    null);
        } else {
            choice = named.map(blocking ->
                            new Choice(BlockResult.Method.GROUPED, blocking, byName(), List.of(), tree, 0, null))
                    .orElseGet(() -> cut(distances, tree));
            choice = adjusted(
                    choice, Rearrangement.meet(choice.blocking(), limits, Splitter.down(tree), posterior::collected));
        }
        warnIfLopsided(choice);
        return choice.blocking().count() < 2
                ? choice
                : choice.withWidths(SilhouetteStage.widths(
                        cluster, distances, choice.blocking().labels()));
    }

    private Dendrogram link(DistributedMatrix distances) {
        SymmetricMatrix collected =
                cluster.stages().run("collect", "Collecting the distances", () -> distances.collect(cluster));
        return cluster.stages()
                .run("tree", "Building the tree", () -> NearestNeighbourChain.link(collected, options.linkage()));
    }

    private Choice cut(DistributedMatrix distances, Dendrogram tree) {
        if (options.cutHeight().isPresent()) {
            double height = options.cutHeight().getAsDouble();
            return cut(
                    tree, tree.clustersAt(height), "from cutting the tree at height " + Words.exact(height), List.of());
        }
        Candidates range = Candidates.of(options.blocks(), tree.leaves(), remarks);
        if (!range.scored()) {
            return cut(tree, range.min(), "from cutting the tree " + whyThisMany(range.min()), List.of());
        }
        double[] means = SilhouetteStage.curve(cluster, distances, tree, range.min(), range.max());
        int n = range.choose(means, tree.leaves(), remarks);
        return cut(
                tree,
                n,
                "from cutting the tree at N = " + n + ", which has the largest mean silhouette width ("
                        + Words.rounded(means[n - range.min()]) + ") of " + range.min() + " to " + range.max(),
                IntStream.rangeClosed(range.min(), range.max())
                        .mapToObj(c -> new BlockResult.Candidate(c, means[c - range.min()], c == n))
                        .toList());
    }

    private static Choice cut(Dendrogram tree, int n, String reason, List<BlockResult.Candidate> candidates) {
        return new Choice(BlockResult.Method.HIERARCHICAL, Blocking.of(tree.cut(n)), reason, candidates, tree, n, null);
    }

    private static Choice adjusted(Choice choice, Blocking limited) {
        return limited.equals(choice.blocking())
                ? choice
                : choice.withBlocking(limited, "; then rearranged to meet the size limits and groups");
    }

    private void warnIfLopsided(Choice choice) {
        int largest = choice.blocking().sizes().max().orElseThrow();
        int p = choice.blocking().items();
        if (choice.method() == BlockResult.Method.HIERARCHICAL
                && options.maxSize().isEmpty()
                && largest > LOPSIDED * p
                && largest > SMALL_BLOCK) {
            remarks.warn("One block holds " + Words.number(largest) + " of the " + Words.count(p, "parameter")
                    + ", and large blocks are hard to sample. --max-size splits it.");
        }
    }

    private String whyThisMany(int n) {
        return "with N = " + n
                + (options.blocks().isPresent() ? " from --blocks" : ", the default of floor(sqrt(p)) and at least 2");
    }

    private String byName() {
        return "one for each " + (options.groupBy().orElseThrow() == GroupBy.VARIABLE ? "variable" : "first index");
    }

    private Limits limits() {
        return Limits.of(options, parameters.names(), parameters.clustered());
    }
}
