package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.sampling.InverseCorrelation;
import io.posteriorblocks.internal.sampling.MixingModel;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;

/** The neighbour method's estimate of Q. It takes O(p) memory. */
public record NeighbourInverse(
        LinkThreshold threshold,
        StrongestCorrelations strongest,
        NeighbourGraph graph,
        CutCosts costs,
        BitSet unmovable)
        implements InverseCorrelation {
    /** The forecast is withheld if the correlations that it leaves out could make the largest τ this many times larger. */
    private static final double MOST_UNDERESTIMATE = 2;

    static NeighbourInverse of(
            LinkThreshold threshold, StrongestCorrelations strongest, NeighbourGraph graph, BitSet detached) {
        double chance = 3 * Math.log(graph.size()) / threshold.draws();
        return new NeighbourInverse(threshold, strongest, graph, CutCosts.of(graph, strongest, chance), detached);
    }

    @Override
    public double[] tau(Blocking blocking) {
        return costs.tau(blocking);
    }

    /**
     * The forecast sees only each parameter's strongest correlations. If the others' r² sum to h beyond chance, they add
     * about 2·h to the parameter's τ over its block's factor. The largest of p chance errors in h is not counted.
     */
    public Optional<String> whyNoForecast(Blocking blocking) {
        int p = blocking.items();
        if (strongest.remainder(0).isEmpty()) {
            return Optional.of(
                    "the draws are too few to rule out dependence that is spread thinly over many parameters");
        }
        double[] tau = tau(blocking);
        double largest = NumberUtils.max(tau);
        double factor = MixingModel.factor(blocking.sizes().max().orElseThrow());
        double[] byChance = threshold.squaresByChance();
        // The variance of a sum of r² by chance is twice the sum of all r² among the others, over n².
        double squares =
                p + IntStream.range(0, p).mapToDouble(strongest::listedSquares).sum();
        double largestError = Math.sqrt(2 * Math.log(p) * 2 * squares);
        IntToDoubleFunction unseen = item -> strongest.remainder(item).orElseThrow()
                - (p - 1.0 - strongest.count(item) + largestError) * byChance[item];
        return IntStream.range(0, p)
                        .allMatch(item ->
                                tau[item] + 2 * factor * unseen.applyAsDouble(item) <= MOST_UNDERESTIMATE * largest)
                ? Optional.empty()
                : Optional.of(
                        "dependence that is spread thinly over many parameters may be large, and the neighbour method cannot see it");
    }
}
