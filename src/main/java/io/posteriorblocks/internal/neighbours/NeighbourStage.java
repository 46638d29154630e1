package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.correlation.CorrelationQueries;
import io.posteriorblocks.internal.correlation.Screening;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.correlation.Submatrix;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Estimates Q from a small regression for each parameter. Only the search for candidates takes n·p² operations. */
@SuppressWarnings("serial")
public final class NeighbourStage {

    /**
     * The χ² that a neighbour's neighbour must reach to become a regressor. There are few such candidates, so few reach
     * it by chance.
     */
    private static final double NEARBY_CHI_SQUARE = 10;

    /** A new regression whose residual variance is below this share of the old one's may lead to further neighbours. */
    private static final double IMPROVED_VARIANCE_RATIO = 0.9;

    /** Each round can uncover neighbours that the round before could not see, and takes a pass over the draws. */
    private static final int MAX_ROUNDS = 4;

    private NeighbourStage() {}

    public static NeighbourInverse estimate(
            SparkRun spark, CorrelationQueries correlations, Parameters parameters, ColumnKinds kinds) {
        Screening screening = Screening.of(parameters);
        StrongestCorrelations screened =
                spark.stage(Stage.CANDIDATES, () -> correlations.findStrongest(spark, screening));
        return spark.stage(Stage.NEIGHBOURS, () -> {
            LinkThreshold threshold = LinkThreshold.of(parameters, kinds.digits());
            BitSet detached = kinds.detached();
            int p = screened.size();
            // The largest χ² among p unrelated candidates is about 2·log p.
            double chiSquare = 2 * Math.log(p);
            List<double[]> first = correlations.solve(
                    spark,
                    Indexes.list(p, item -> Submatrix.of(screened.itemAndOthers(item))),
                    new FirstRegression(threshold.regressing(chiSquare), screening.floor(), detached));
            List<Regression> regressions =
                    new ArrayList<>(Indexes.list(p, item -> Regression.unpack(first.get(item), screened.count(item))));
            StrongestCorrelations strongest =
                    screened.corrected((item, rank) -> first.get(item)[rank], screening.floor());

            // A neighbour can have a weak correlation and a strong partial one. It is then near in the graph.
            NeighbourGraph graph = new NeighbourGraph(regressions);
            BitSet improved = new BitSet();
            improved.set(0, p);
            for (int round = 0; round < MAX_ROUNDS && !improved.isEmpty(); round++) {
                List<Submatrix> wanted = near(graph, improved);
                List<double[]> fitted =
                        correlations.solve(spark, wanted, threshold.regressing(Math.min(chiSquare, NEARBY_CHI_SQUARE)));
                improved.clear();
                for (int k = 0; k < fitted.size(); k++) {
                    int item = wanted.get(k).items()[0];
                    Regression again = Regression.unpack(fitted.get(k), 0);
                    improved.set(
                            item,
                            again.variance()
                                    < IMPROVED_VARIANCE_RATIO
                                            * regressions.set(item, again).variance());
                }
                graph = new NeighbourGraph(regressions);
            }
            return NeighbourInverse.of(threshold, strongest, graph, detached);
        });
    }

    /** The inverse of each block of Q. */
    public static List<double[][]> conditionalCorrelations(
            SparkRun spark, CorrelationQueries correlations, NeighbourInverse inverse, Blocking blocking) {
        List<BlockFactorisation> blocks = IntStream.range(0, blocking.count())
                .parallel()
                .mapToObj(block -> BlockFactorisation.of(blocking.members(block), inverse.graph(), inverse.threshold()))
                .toList();
        List<Submatrix> wanted =
                blocks.stream().flatMap(block -> block.regressions().stream()).toList();
        List<double[]> fitted =
                correlations.solve(spark, wanted, inverse.threshold().regressing(BlockFactorisation.CHI_SQUARE));
        int[] starts = Indexes.starts(blocking.sizes());
        return IntStream.range(0, blocks.size())
                .parallel()
                .mapToObj(block -> blocks.get(block).covariance(fitted.subList(starts[block], starts[block + 1])))
                .toList();
    }

    /** An item's neighbours and then theirs, the stronger links first. */
    private static int[] nearby(NeighbourGraph graph, int item) {
        int[] found = new int[StrongestCorrelations.KEPT];
        int direct = Math.min(found.length, graph.degree(item));
        Arrays.setAll(found, rank -> rank < direct ? graph.neighbour(item, rank) : item);
        int count = direct;
        for (int rank = 0, reached = -1; rank < found.length && count < found.length && reached != 0; rank++) {
            reached = 0;
            for (int k = 0; k < direct && count < found.length; k++) {
                if (rank < graph.degree(found[k])) {
                    reached++;
                    int other = graph.neighbour(found[k], rank);
                    if (other != item && !ArrayUtils.contains(found, other)) {
                        found[count++] = other;
                    }
                }
            }
        }
        return Arrays.copyOf(found, count);
    }

    /** The regressions to fit again: those of the parameters that have improved, or are near one that has. */
    private static List<Submatrix> near(NeighbourGraph graph, BitSet improved) {
        return IntStream.range(0, graph.size())
                .parallel()
                .filter(item -> graph.degree(item) > 0)
                .mapToObj(item -> Submatrix.of(item, nearby(graph, item), List.of()))
                .filter(regression -> IntStream.of(regression.items()).anyMatch(improved::get))
                .toList();
    }
}
