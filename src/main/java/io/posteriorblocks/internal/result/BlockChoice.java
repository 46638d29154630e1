package io.posteriorblocks.internal.result;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.tree.Dendrogram;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of the clustered parameters, and how they were chosen.
 *
 * @param reason a phrase that completes "N blocks, …"
 * @param cut the number of clusters at which the tree was cut, before any limits; 0 if it was not
 * @param widths each clustered parameter's silhouette width
 */
public record BlockChoice(
        BlockResult.Method method,
        Blocking blocking,
        String reason,
        List<BlockResult.Candidate> candidates,
        @Nullable Dendrogram tree,
        int cut,
        double @Nullable [] widths) {

    /** Blocks that are no cut of the tree, if there is one. */
    public static BlockChoice of(
            BlockResult.Method method, Blocking blocking, String reason, @Nullable Dendrogram tree) {
        return new BlockChoice(method, blocking, reason, List.of(), tree, 0, null);
    }

    /** The n clusters of a tree. {@code where} completes "from cutting the tree …". */
    public static BlockChoice cut(Dendrogram tree, int n, String where, List<BlockResult.Candidate> candidates) {
        String reason = "from cutting the tree " + where;
        return new BlockChoice(
                BlockResult.Method.HIERARCHICAL, Blocking.of(tree.cut(n)), reason, candidates, tree, n, null);
    }

    /** Silhouette widths belong to one blocking, so they are dropped when the blocks change. */
    public BlockChoice rearranged(Blocking limited) {
        return limited.equals(blocking)
                ? this
                : new BlockChoice(
                        method,
                        limited,
                        reason + "; then rearranged to meet the size limits and groups",
                        candidates,
                        tree,
                        cut,
                        null);
    }

    public BlockChoice withWidths(double[] others) {
        return new BlockChoice(method, blocking, reason, candidates, tree, cut, others);
    }
}
