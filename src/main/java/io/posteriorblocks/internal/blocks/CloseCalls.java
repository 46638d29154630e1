package io.posteriorblocks.internal.blocks;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.distance.Distances;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the decisions behind a cut of the tree that rounding could have turned. */
public record CloseCalls(Dendrogram tree, Distances distances) {
    /** Errors of single distances mostly cancel in a mean silhouette width, which is good to this. */
    private static final double WIDTH_ERROR = 1e-5;

    /** A phrase for the first close call in choosing among these candidates. */
    public Optional<String> among(List<BlockResult.Candidate> candidates) {
        return candidates.stream()
                .filter(BlockResult.Candidate::chosen)
                .findFirst()
                .flatMap(best -> candidates.stream()
                        .filter(other -> other.n() != best.n() && other.meanWidth() > best.meanWidth() - WIDTH_ERROR)
                        .findFirst()
                        .map(other -> "the silhouette widths of " + best.n() + " and " + other.n() + " blocks"));
    }

    /** The same for cutting at a height. */
    public Optional<String> atHeight(double height) {
        return IntStream.range(0, tree.heights().length).anyMatch(merge -> isClose(merge, height))
                ? Optional.of("--cut-height and the height of a merge")
                : Optional.empty();
    }

    /** The same for the merges that leave n clusters. Only one that moves a parameter to another cluster counts. */
    public Optional<String> inTree(int n, List<String> names) {
        int kept = tree.leaves() - n;
        int[] clusters = tree.cut(n);
        for (int merge = 0; merge < kept; merge++) {
            for (Dendrogram.Rival rival : tree.rivals().get(merge)) {
                if (clusters[rival.leaf()] != clusters[rival.other()] && isClose(merge, rival.distance())) {
                    return Optional.of("the distances from " + Words.quote(names.get(rival.leaf()))
                            + " to its own block and to that of " + Words.quote(names.get(rival.other())));
                }
            }
        }
        return kept > 0 && n > 1 && isClose(kept - 1, tree.heights()[kept])
                ? Optional.of("the heights of the merges just below and above the cut")
                : Optional.empty();
    }

    private boolean isClose(int merge, double distance) {
        double height = tree.heights()[merge];
        double error = distances.error(tree.rivals().get(merge).get(0).leaf(), height);
        return Math.max(height, distance) <= tree.ties().limit(Math.min(height, distance) + error);
    }
}
