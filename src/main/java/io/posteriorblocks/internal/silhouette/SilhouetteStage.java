package io.posteriorblocks.internal.silhouette;

import io.posteriorblocks.internal.matrix.Tile;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.spark.Gather;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.spark.Tasks;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * Scores clusterings in executor tasks. A task takes some rows of one stripe and a run of candidates, and streams that
 * stripe's tiles. Rows are divided until their sums fit in memory, and candidates until every core has a task.
 */
@SuppressWarnings("serial")
public final class SilhouetteStage {
    /** The most candidates for which every item's width is collected. */
    private static final int MAX_DETAILED = 100;

    /** Items {@code from} to {@code to} of a stripe, in one run of candidates. */
    private record Task(int stripe, int from, int to, int run) implements Serializable {}

    private SilhouetteStage() {}

    /** Scores the cuts into {@code min} to {@code max} clusters, where 2 ≤ min ≤ max. */
    public static Silhouettes curve(SparkRun spark, DistributedMatrix distances, Dendrogram tree, int min, int max) {
        return spark.stage(Stage.SCORE_CANDIDATES, () -> {
            int stripes = distances.tiling().stripes();
            Tiling runs = Tiling.even(max - min + 1, (spark.sizes().cores() + stripes - 1) / stripes);
            List<NestedCuts> cuts = Indexes.list(
                    runs.stripes(), run -> NestedCuts.of(tree, min + runs.start(run), min + runs.end(run) - 1));
            return score(spark, distances, runs, cuts);
        });
    }

    /** Each item's width in one clustering into two or more clusters, whose labels run from 0. */
    public static double[] widths(SparkRun spark, DistributedMatrix distances, int[] labels) {
        return spark.stage(
                Stage.SCORE_BLOCKS,
                () -> score(spark, distances, Tiling.even(1, 1), List.of(NestedCuts.of(labels)))
                        .widths(0)
                        .orElseThrow());
    }

    private static Silhouettes score(SparkRun spark, DistributedMatrix distances, Tiling runs, List<NestedCuts> cuts) {
        Tiling tiling = distances.tiling();
        // With the items' widths in every candidate, the winner needs no second pass over the distances.
        boolean detailed = runs.size() <= MAX_DETAILED;
        List<Task> tasks = new ArrayList<>();
        for (int run = 0; run < cuts.size(); run++) {
            int most = Math.max(1, spark.sizes().batchValues() / cuts.get(run).finest());
            for (int stripe = 0; stripe < tiling.stripes(); stripe++) {
                Tiling parts = Tiling.even(tiling.width(stripe), (tiling.width(stripe) + most - 1) / most);
                for (int part = 0; part < parts.stripes(); part++) {
                    int start = tiling.start(stripe);
                    tasks.add(new Task(stripe, start + parts.start(part), start + parts.end(part), run));
                }
            }
        }
        JavaRDD<Tile> stripes = Gather.of(
                distances.tiles(),
                tasks.size(),
                t -> tiling.tilesOf(tasks.get(t).stripe()));
        JavaRDD<double[]> results = Tasks.map(stripes, (t, tiles) -> {
            Task task = tasks.get(t);
            var widths = new SilhouetteWidths(cuts.get(task.run()), task.from(), task.to());
            tiles.forEachRemaining(widths::add);
            return widths.scores(detailed ? runs.width(task.run()) : 0);
        });
        Iterator<Task> inOrder = tasks.iterator();
        Silhouettes all =
                new Silhouettes(new double[runs.size()], new double[detailed ? runs.size() : 0][tiling.size()]);
        spark.collect(
                results, (long) Double.BYTES * Math.max(tiling.size(), MAX_DETAILED * tiling.width(0)), scores -> {
                    Task task = inOrder.next();
                    int count = runs.width(task.run());
                    for (int c = 0, cut = runs.start(task.run()); c < count; c++, cut++) {
                        all.means()[cut] += scores[c] / tiling.size();
                        for (int item = task.from(); detailed && item < task.to(); item++) {
                            all.byItem()[cut][item] = scores[count + (item - task.from()) * count + c];
                        }
                    }
                });
        return all;
    }
}
