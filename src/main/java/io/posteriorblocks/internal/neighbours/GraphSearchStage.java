package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.Cost;
import io.posteriorblocks.internal.blocks.BlockLimits;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.blocks.SearchScope;
import io.posteriorblocks.internal.neighbours.PartSearch.Found;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Searches the graph of neighbours for blocks that mix well. The graph is cut into parts along the borders of some first
 * blocks, and each part is searched from several starts, each in a task of its own. A second sweep, over other parts, mends
 * the seams. The parts follow from the graph alone, so the number of cores does not change the blocks.
 */
@SuppressWarnings("serial")
public final class GraphSearchStage {
    /** The parameters in a part. On a grid, parts of half this size leave a score that is 1% worse than no parts do. */
    private static final int PART = 8192;

    /**
     * How many edges a round of annealing visits for each unit. {@link #MAX_VISITS} limits the total, but never to
     * fewer than {@link #MIN_VISITS_PER_UNIT} for each unit.
     */
    private static final long VISITS_PER_UNIT = 30_000;

    private static final long MAX_VISITS = 30_000_000;
    private static final long MIN_VISITS_PER_UNIT = 300;

    private final SparkRun spark;
    private final CutCosts costs;
    private final BlockLimits limits;
    private final Cost cost;

    private GraphSearchStage(SparkRun spark, CutCosts costs, BlockLimits limits, Cost cost) {
        this.spark = spark;
        this.costs = costs;
        this.limits = limits;
        this.cost = cost;
    }

    /** The best blocking found. */
    public static Blocking search(SparkRun spark, NeighbourInverse neighbours, BlockLimits limits, Cost cost) {
        SearchScope scope = SearchScope.of(limits, neighbours.unmovable());
        CutCosts costs = neighbours.costs().among(scope.searched());
        return scope.complete(spark.stage(Stage.SEARCH, () -> search(spark, costs, scope.limits(), cost, PART)));
    }

    static Blocking search(SparkRun spark, CutCosts costs, BlockLimits limits, Cost cost, int part) {
        UnitGraph graph = UnitGraph.of(costs, limits.units());
        Blocking components = graph.components();
        int active = Math.max(1, PartSearch.active(graph, components, limits, cost).length);
        long visits = Math.max(MIN_VISITS_PER_UNIT, Math.min(VISITS_PER_UNIT, MAX_VISITS / active));
        int parts = (limits.units().items() + part - 1) / part;
        var stage = new GraphSearchStage(spark, costs, limits, cost);
        Blocking first = PartSearch.start(graph, components, limits, Cost.WHOLE, 1);
        Blocking searched = stage.sweep(
                first,
                stage.parts(first, parts, part / 2),
                IntStream.range(0, PartSearch.FRESH_STARTS).toArray(),
                visits);
        return parts == 1
                ? searched
                : stage.sweep(
                        searched,
                        stage.parts(searched, parts, part * 2 / 5),
                        new int[] {PartSearch.PRESENT},
                        visits / 2);
    }

    /** Grows connected pieces from whole blocks, and deals them out, so that each part is like the whole graph, and can be judged by its own score. */
    private Blocking parts(Blocking blocks, int count, int piece) {
        UnitGraph graph = UnitGraph.of(costs, blocks);
        int most = Math.max(piece, limits.max());
        Blocking pieces = GraphStarts.grown(graph, graph.components(), most, most);
        int[] sizes = Indexes.integer(pieces.count(), each -> graph.sizeOf(pieces.members(each)));
        int[] loads = new int[count];
        Queue<Integer> lightest = new PriorityQueue<>(
                Comparator.<Integer>comparingInt(each -> loads[each]).thenComparingInt(each -> each));
        IntStream.range(0, count).forEach(lightest::add);
        int[] partOf = new int[sizes.length];
        for (int each : Indexes.order(sizes.length, k -> -sizes[k])) {
            partOf[each] = lightest.remove();
            loads[partOf[each]] += sizes[each];
            lightest.add(partOf[each]);
        }
        return blocks.joined(pieces).joined(Blocking.of(partOf));
    }

    /** Searches every part from each of the starts. The result is no worse than the present blocks. */
    private Blocking sweep(Blocking now, Blocking parts, int[] starts, long visits) {

        List<CutCosts> split = costs.split(parts, now);
        List<PartSearch> searches = Indexes.list(parts.count(), part -> {
            int[] units = limits.units().among(parts.members(part)).labels();
            return new PartSearch(
                    split.get(part),
                    limits.min(),
                    limits.max(),
                    units,
                    cost,
                    now.among(parts.members(part)).labels());
        });
        int tasks = searches.size() * starts.length;
        List<Found> found = new ArrayList<>();
        spark.collectEach(
                spark.parallelize(Indexes.list(tasks, task -> searches.get(task / starts.length)), List.of()),
                (long) Integer.BYTES * now.items() / parts.count(),
                (task, search) -> search.next().improve(starts[task % starts.length], visits),
                found::add);

        int[] labels = new int[now.items()];
        for (int part = 0, first = 0; part < parts.count(); first += parts.members(part++).length) {
            Found best = found.subList(part * starts.length, (part + 1) * starts.length).stream()
                    .reduce(PartSearch::better)
                    .orElseThrow();
            for (int place = 0; place < best.labels().length; place++) {
                labels[parts.members(part)[place]] = first + best.labels()[place];
            }
        }
        Blocking next = Blocking.of(labels);
        return PartSearch.score(costs, next, cost) <= PartSearch.score(costs, now, cost) ? next : now;
    }
}
