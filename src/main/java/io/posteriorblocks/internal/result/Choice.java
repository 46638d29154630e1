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
public record Choice(
        BlockResult.Method method,
        Blocking blocking,
        String reason,
        List<BlockResult.Candidate> candidates,
        @Nullable Dendrogram tree,
        int cut,
        double @Nullable [] widths) {

    /** Blocks that owe nothing to a tree. */
    public static Choice plain(BlockResult.Method method, Blocking blocking, String reason) {
        return new Choice(method, blocking, reason, List.of(), null, 0, null);
    }

    public Choice withBlocking(Blocking other, String why) {
        return new Choice(method, other, reason + why, candidates, tree, cut, widths);
    }

    public Choice withWidths(double[] others) {
        return new Choice(method, blocking, reason, candidates, tree, cut, others);
    }
}
