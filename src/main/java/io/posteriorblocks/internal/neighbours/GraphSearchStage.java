package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.Cost;
import io.posteriorblocks.internal.blocks.BlockLimits;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.blocks.Rearrangement;
import io.posteriorblocks.internal.blocks.Splitter;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * Searches the graph of neighbours for blocks that mix well, from several starts, each in a task of its own.
 *
 * <p>A weighted sum of τ is linear in the links that are cut, so lowering it is a problem of graph partitioning. The search
 * begins with equal weights. Later rounds weigh the slow parameters more, which lowers the largest τ too.
 */
@SuppressWarnings("serial")
public final class GraphSearchStage {
    /** How full the grown starts make their blocks. The room lets the annealing shift their borders. */
    private static final double[] FILLS = {1, 0.95, 0.91};

    private static final int STARTS = FILLS.length + 1;
    private static final int ROUNDS = 4;

    /** How many edges a round of annealing visits for each unit. The next two bound the total from above and below. */
    private static final long VISITS_PER_UNIT = 30_000;

    private static final long MAX_VISITS = 30_000_000;
    private static final long MIN_VISITS_PER_UNIT = 300;

    /** With fewer visits, annealing at full heat would part tight groups and have no time to join them again. */
    private static final long MIN_VISITS_PER_UNIT_FOR_FULL_HEAT = 3000;

    private static final double REDUCED_HEAT = 0.25;

    private GraphSearchStage() {}

    /** The best blocking found. The number of cores does not change it. */
    public static Blocking search(SparkRun spark, NeighbourInverse neighbours, BlockLimits limits, Cost cost) {
        return spark.stage(Stage.SEARCH, () -> {
            Broadcast<CutCosts> costs = spark.broadcast(neighbours.costs());
            Broadcast<int[]> units = spark.broadcast(limits.units().labels());
            int min = limits.min();
            int max = limits.max();
            List<int[]> found = new ArrayList<>();
            JavaRDD<int[]> labels = spark.tasks(STARTS).map(start -> {
                var own = new BlockLimits(min, max, Blocking.of(units.value()));
                return improve(costs.value(), own, cost, start).labels();
            });
            spark.collect(labels, 4L * limits.units().items(), found::add);
            return found.stream()
                    .map(Blocking::of)
                    .map(blocking -> Map.entry(blocking, score(neighbours.tau(blocking), blocking, cost)))
                    .min(Map.Entry.comparingByValue())
                    .orElseThrow()
                    .getKey();
        });
    }

    private static Blocking improve(CutCosts costs, BlockLimits limits, Cost cost, int start) {
        Blocking units = limits.units();
        float[] weights = new float[units.items()];
        Arrays.fill(weights, 1);
        UnitGraph graph = UnitGraph.of(costs, units, weights);
        Blocking components = graph.components();
        Blocking best = start(graph, components, limits, cost, start);
        Blocking current = ofUnits(best, units);
        double bestScore = score(costs.tau(best), best, cost);
        // Under the whole cost, nothing is gained by parting a component that fits into a block.
        int[] active = IntStream.range(0, components.count())
                .mapToObj(components::members)
                .filter(members -> members.length > 1
                        && (cost == Cost.LOCAL || limits.min() > 1 || graph.sizeOf(members) > limits.max()))
                .flatMapToInt(IntStream::of)
                .toArray();
        long effort =
                Math.max(MIN_VISITS_PER_UNIT * active.length, Math.min(MAX_VISITS, VISITS_PER_UNIT * active.length));
        for (int round = 0; round < ROUNDS && active.length > 0; round++) {
            UnitGraph weighted = round == 0 ? graph : UnitGraph.of(costs, units, weights);
            boolean hot = round == 0 && effort >= MIN_VISITS_PER_UNIT_FOR_FULL_HEAT * active.length;
            current = new GraphAnnealing(weighted, current, limits.min(), limits.max(), cost, start * ROUNDS + round)
                    .run(active, round == 0 ? effort : effort / 4, hot ? 1 : REDUCED_HEAT);
            Blocking blocking = ofItems(current, units);
            double[] tau = costs.tau(blocking);
            if (score(tau, blocking, cost) < bestScore) {
                best = blocking;
                bestScore = score(tau, blocking, cost);
            }
            weighSlowOnes(weights, tau);
        }
        return best;
    }

    /** Start 0 merges clusters. The others grow blocks or, under the local cost, merge smaller clusters. */
    private static Blocking start(UnitGraph graph, Blocking components, BlockLimits limits, Cost cost, int start) {
        int max = limits.max();
        Blocking pieces;
        if (cost == Cost.LOCAL) {
            pieces = GraphStarts.merged(graph, components, Math.max(1, Math.min(max, start == 0 ? max : 1 << start)));
        } else {
            pieces = start == 0
                    ? GraphStarts.merged(graph, components, max)
                    : GraphStarts.grown(graph, components, max * FILLS[start - 1], max);
        }
        Blocking packed = ofItems(
                GraphStarts.packed(graph, pieces, cost == Cost.LOCAL ? limits.min() : max, max), limits.units());
        return Rearrangement.meet(packed, limits, Splitter.inOrder(), () -> (i, j) -> 0);
    }

    /** The norm of τ that {@link Cost#LOCAL} lowers, times the evaluations in a sweep. */
    private static double score(double[] tau, Blocking blocking, Cost cost) {
        double sum = 0;
        for (double time : tau) {
            sum += time * time * time * time;
        }
        return (cost == Cost.WHOLE ? blocking.count() : 1) * Math.sqrt(Math.sqrt(sum));
    }

    /** Moves the weights halfway to the derivative of that norm. */
    private static void weighSlowOnes(float[] weights, double[] tau) {
        double mean =
                DoubleStream.of(tau).map(time -> time * time * time).average().orElseThrow();
        for (int item = 0; item < tau.length; item++) {
            weights[item] = (float) (weights[item] + tau[item] * tau[item] * tau[item] / mean) / 2;
        }
    }

    private static Blocking ofUnits(Blocking ofItems, Blocking units) {
        return Blocking.of(Indexes.integer(units.count(), unit -> ofItems.labels()[units.members(unit)[0]]));
    }

    private static Blocking ofItems(Blocking ofUnits, Blocking units) {
        return Blocking.of(
                IntStream.of(units.labels()).map(unit -> ofUnits.labels()[unit]).toArray());
    }
}
