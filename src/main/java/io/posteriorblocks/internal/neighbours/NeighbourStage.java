package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.correlation.CorrelationQueries;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.correlation.StrongestCorrelations.Remainder;
import io.posteriorblocks.internal.correlation.Submatrix;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.special.Erf;

/** Estimates Q from a small regression for each parameter. Only the search for candidates takes n·p² operations. */
@SuppressWarnings("serial")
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

    /** Each parameter's strongest correlations, perhaps rounded. */
    public static StrongestCorrelations candidates(
            SparkRun spark, CorrelationQueries correlations, Parameters parameters) {
        LinkThreshold threshold = LinkThreshold.of(parameters);
        double draws = parameters.draws() > 0 ? parameters.drawsForCorrelations() : threshold.draws();
        Remainder remainder = NeighbourInverse.canSeeThinDependence(threshold.autocorrelations().length, draws)
                ? Remainder.SUMMED
                : Remainder.IGNORED;
        return spark.stage(Stage.CANDIDATES, () -> correlations.strongest(spark, floor(threshold), remainder));
    }

    private static float floor(LinkThreshold threshold) {
        int p = threshold.autocorrelations().length;
        double deviations = p <= StrongestCorrelations.KEPT ? 0 : Math.sqrt(2) * Erf.erfcInv(BY_CHANCE / p);
        // Fisher's transformation makes a chance correlation about normal.
        return (float) Math.tanh(deviations / Math.sqrt(threshold.draws()));
    }

    public static NeighbourInverse estimate(SparkRun spark, CorrelationQueries correlations, Parameters parameters) {
        StrongestCorrelations screened = candidates(spark, correlations, parameters);
        return spark.stage(Stage.NEIGHBOURS, () -> {
            LinkThreshold threshold = LinkThreshold.of(parameters);
            ColumnKinds kinds = parameters.clusteredKinds();
            BitSet derived = kinds.unmovable();
            correlations.solve(spark, NamedSum.of(parameters), new NamedSum(kinds.rounding())).stream()
                    .filter(item -> item >= 0)
                    .forEach(derived::set);

            int p = screened.size();
            List<Regression> regressions = new ArrayList<>(Collections.nCopies(p, Regression.NONE));
            Regressions among = new Regressions(spark, correlations, threshold, kinds.rounding(), regressions, derived);
            StrongestCorrelations strongest = among.fitAll(screened, 2 * Math.log(p));
            BitSet changed = new BitSet();
            changed.set(0, p);
            NeighbourGraph graph = new NeighbourGraph(regressions, derived);
            // A neighbour can have a weak correlation and a strong partial one. It is then near in the graph.
            for (int round = 0; round < MAX_ROUNDS && !changed.isEmpty(); round++) {
                changed = among.fitNearby(graph, changed, Math.min(2 * Math.log(p), NEARBY_CHI_SQUARE));
                graph = new NeighbourGraph(regressions, derived);
            }
            return NeighbourInverse.of(threshold, strongest, graph, derived);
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

    /** The regressions so far, and the derived columns that they have shown. Each fit changes both. */
    private record Regressions(
            SparkRun spark,
            CorrelationQueries correlations,
            LinkThreshold threshold,
            double[] rounding,
            List<Regression> byItem,
            BitSet derived) {
        /** Fits every parameter on its strongest correlations, and returns those with their exact values. */
        StrongestCorrelations fitAll(StrongestCorrelations screened, double chiSquare) {
            List<Submatrix> wanted = Indexes.list(screened.size(), item -> Submatrix.of(screened.itemAndOthers(item)));
            List<double[]> answers = correlations.solve(
                    spark, wanted, new FirstRegression(threshold.regressing(chiSquare), floor(threshold), (BitSet)
                            derived.clone()));
            for (int item = 0; item < answers.size(); item++) {
                keep(item, Regression.unpack(answers.get(item), screened.count(item)));
            }
            StrongestCorrelations exact = screened.corrected((item, rank) -> answers.get(item)[rank], floor(threshold));
            fit(
                    this::choseDerived,
                    item -> Indexes.integer(exact.count(item), rank -> exact.other(item, rank)),
                    chiSquare);
            return exact;
        }

        /** Fits again the parameters that have changed, or are near one that has. It returns those that change now. */
        BitSet fitNearby(NeighbourGraph graph, BitSet changed, double chiSquare) {
            return fit(
                    item -> graph.degree(item) > 0
                            && (changed.get(item)
                                    || IntStream.of(nearby(graph, item)).anyMatch(changed::get)),
                    item -> nearby(graph, item),
                    chiSquare);
        }

        /**
         * Fits some parameters, and again those that chose a column which turned out to be derived.
         *
         * @return the parameters whose residual variance fell markedly
         */
        private BitSet fit(IntPredicate first, IntFunction<int[]> candidates, double chiSquare) {
            BitSet improved = new BitSet();
            for (int round = 0; round < MAX_ROUNDS; round++) {
                List<Submatrix> wanted = IntStream.range(0, byItem.size())
                        .parallel()
                        .filter(item -> !derived.get(item))
                        .filter(round == 0 ? first : this::choseDerived)
                        .mapToObj(item -> Submatrix.of(item, withoutDerived(candidates.apply(item)), List.of()))
                        .toList();
                if (wanted.isEmpty()) {
                    break;
                }
                List<double[]> fitted = correlations.solve(spark, wanted, threshold.regressing(chiSquare));
                for (int k = 0; k < fitted.size(); k++) {
                    int item = wanted.get(k).items()[0];
                    if (keep(item, Regression.unpack(fitted.get(k), 0))) {
                        improved.set(item);
                    }
                }
            }
            return improved;
        }

        /** Returns whether the new regression's residual variance is markedly below the old one's. */
        private boolean keep(int item, Regression found) {
            Regression fitted = found.withoutRounding(item, rounding);
            if (fitted.isExact()) {
                // Samplers write derived columns last.
                derived.set(IntStream.of(fitted.regressors()).reduce(item, Math::max));
            }
            return fitted.variance()
                    < IMPROVED_VARIANCE_RATIO * byItem.set(item, fitted).variance();
        }

        private boolean choseDerived(int item) {
            return !derived.isEmpty()
                    && IntStream.of(byItem.get(item).regressors()).anyMatch(derived::get);
        }

        private int[] withoutDerived(int[] items) {
            return derived.isEmpty()
                    ? items
                    : IntStream.of(items).filter(item -> !derived.get(item)).toArray();
        }
    }
}
