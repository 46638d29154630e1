package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.correlation.CorrelationQueries;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.neighbours.RegressionList.Request;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.special.Erf;

/** Estimates Q from a small regression for each parameter. Only the search for candidates takes n·p² operations. */
public final class NeighbourStage {
    /** The floor on |r| lets about this many unrelated parameters into a list. A true neighbour below it looks like them. */
    private static final double BY_CHANCE = 4;

    /** What a neighbour's neighbour must reach. There are few of those, so chance alone seldom does. */
    private static final double NEARBY_CHI_SQUARE = 10;

    /** A new regression whose residual variance is below this share of the old one's may lead to further neighbours. */
    private static final double IMPROVED_VARIANCE_RATIO = 0.9;

    /** Each round can uncover neighbours, or derived columns, that the round before could not see. */
    private static final int MAX_ROUNDS = 4;

    private NeighbourStage() {}

    /** Each parameter's strongest correlations. */
    public static StrongestCorrelations candidates(
            SparkRun spark, CorrelationQueries correlations, Parameters parameters) {
        int p = parameters.clustered().length;
        double draws = LinkThreshold.of(parameters).draws();
        double deviations = p <= StrongestCorrelations.KEPT ? 0 : Math.sqrt(2) * Erf.erfcInv(BY_CHANCE / p);
        // Fisher's transformation makes a chance correlation about normal.
        float floor = (float) Math.tanh(deviations / Math.sqrt(draws));
        StrongestCorrelations.Remainder remainder = NeighbourInverse.canSeeThinDependence(
                        p, parameters.draws() > 0 ? parameters.drawsForCorrelations() : draws)
                ? StrongestCorrelations.Remainder.SUMMED
                : StrongestCorrelations.Remainder.IGNORED;
        return spark.stage(Stage.CANDIDATES, () -> correlations.strongest(spark, floor, remainder));
    }

    public static NeighbourInverse estimate(SparkRun spark, CorrelationQueries correlations, Parameters parameters) {
        StrongestCorrelations strongest = candidates(spark, correlations, parameters);
        return spark.stage(Stage.NEIGHBOURS, () -> {
            LinkThreshold threshold = LinkThreshold.of(parameters);
            BitSet derived = new BitSet();
            correlations.solve(spark, NamedSum.of(parameters)).stream()
                    .filter(item -> item >= 0)
                    .forEach(derived::set);

            int p = strongest.size();
            List<Regression> regressions = new ArrayList<>(Collections.nCopies(p, Regression.NONE));
            Regressions among = new Regressions(spark, correlations, threshold, regressions, derived);
            among.fit(
                    item -> true,
                    item -> Indexes.integer(strongest.count(item), rank -> strongest.other(item, rank)),
                    2 * Math.log(p));
            BitSet changed = new BitSet();
            changed.set(0, p);
            // A neighbour can have a weak correlation and a strong partial one. It is then near in the graph.
            for (int round = 0; round < MAX_ROUNDS && !changed.isEmpty(); round++) {
                NeighbourGraph graph = new NeighbourGraph(regressions, derived);
                BitSet last = changed;
                changed = among.fit(
                        item -> graph.degree(item) > 0
                                && (last.get(item)
                                        || IntStream.of(nearby(graph, item)).anyMatch(last::get)),
                        item -> nearby(graph, item),
                        Math.min(2 * Math.log(p), NEARBY_CHI_SQUARE));
            }
            return NeighbourInverse.of(threshold, strongest, new NeighbourGraph(regressions, derived), derived);
        });
    }

    /** The inverse of each block of Q. */
    public static List<double[][]> conditionalCorrelations(
            SparkRun spark, CorrelationQueries correlations, NeighbourInverse inverse, Blocking blocking) {
        List<BlockFactorisation> blocks = IntStream.range(0, blocking.count())
                .parallel()
                .mapToObj(block -> BlockFactorisation.of(
                        blocking.members(block), inverse.costs().graph(), inverse.threshold()))
                .toList();
        List<Request> requests =
                blocks.stream().flatMap(block -> block.regressions().stream()).toList();
        Iterator<Regression> fitted = fitAll(
                        spark,
                        correlations,
                        new RegressionList(requests, inverse.threshold(), BlockFactorisation.CHI_SQUARE))
                .iterator();
        return blocks.stream().map(block -> block.covariance(fitted)).toList();
    }

    private static List<Regression> fitAll(
            SparkRun spark, CorrelationQueries correlations, RegressionList regressions) {
        return correlations.solve(spark, regressions).stream()
                .map(Regression::unpack)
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

    /** The regressions so far, and the derived columns that they have shown. {@link #fit} changes both. */
    private record Regressions(
            SparkRun spark,
            CorrelationQueries correlations,
            LinkThreshold threshold,
            List<Regression> byItem,
            BitSet derived) {
        /**
         * Fits some parameters, and again those that chose a column which turned out to be derived.
         *
         * @return the parameters whose residual variance fell markedly
         */
        BitSet fit(IntPredicate wanted, IntFunction<int[]> candidates, double chiSquare) {
            IntFunction<Request> request = item -> {
                IntStream free = IntStream.of(candidates.apply(item)).filter(other -> !derived.get(other));
                return new Request(item, free.toArray(), List.of());
            };
            BitSet improved = new BitSet();
            int[] pending = IntStream.range(0, byItem.size())
                    .parallel()
                    .filter(item -> !derived.get(item) && wanted.test(item))
                    .toArray();
            for (int round = 0; round < MAX_ROUNDS && pending.length > 0; round++) {
                List<Request> requests =
                        IntStream.of(pending).parallel().mapToObj(request).toList();
                List<Regression> fitted =
                        fitAll(spark, correlations, new RegressionList(requests, threshold, chiSquare));
                for (int k = 0; k < pending.length; k++) {
                    if (fitted.get(k).variance()
                            < IMPROVED_VARIANCE_RATIO
                                    * byItem.set(pending[k], fitted.get(k)).variance()) {
                        improved.set(pending[k]);
                    }
                    if (fitted.get(k).isExact()) {
                        // Samplers write derived columns last.
                        derived.set(IntStream.of(fitted.get(k).regressors()).reduce(pending[k], Math::max));
                    }
                }
                pending = Indexes.which(
                        byItem.size(),
                        item -> !derived.get(item)
                                && IntStream.of(byItem.get(item).regressors()).anyMatch(derived::get));
            }
            return improved;
        }
    }
}
