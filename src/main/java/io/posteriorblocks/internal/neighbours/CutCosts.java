package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.sampling.MixingModel;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The forecast in terms of the links that the blocks cut. Since Q·R is the identity, the formula of {@link MixingModel} is
 *
 * <pre>τ(i) = f(i) + Σ over cut links (j, k) of (f(j) + f(k)) · (−Q[j,k]) · R[i,j] · R[i,k]</pre>
 *
 * where f(j) is the factor of j's block. Only i's strongest correlations enter, so each parameter has a few terms.
 */
final class CutCosts implements MixingModel, Serializable {
    private static final long serialVersionUID = 1L;

    private final NeighbourGraph graph;

    /** The strength that the strongest links by chance reach. */
    private final double chance;

    /** The links whose ends are correlated far beyond chance, however weak the link itself is. */
    private final BitSet evident = new BitSet();

    /** Item i's terms are from {@code starts[i]} up to {@code starts[i + 1]}. */
    private final int[] starts;

    private int[] links = new int[16];
    private float[] terms = new float[16];

    CutCosts(NeighbourGraph graph, StrongestCorrelations strongest, double chance) {
        this.chance = chance;
        this.graph = graph;
        this.starts = new int[graph.size() + 1];
        float[] row = new float[graph.size()];
        for (int item = 0; item < graph.size(); item++) {
            starts[item + 1] = starts[item];
            int count = graph.degree(item) == 0 ? 0 : strongest.count(item);
            row[item] = 1;
            for (int rank = 0; rank < count; rank++) {
                row[strongest.other(item, rank)] = strongest.correlation(item, rank);
            }
            for (int rank = -1; rank < count; rank++) {
                addTerms(item, rank < 0 ? item : strongest.other(item, rank), row);
            }
            row[item] = 0;
            for (int rank = 0; rank < count; rank++) {
                row[strongest.other(item, rank)] = 0;
            }
        }
        this.links = Arrays.copyOf(links, starts[graph.size()]);
        this.terms = Arrays.copyOf(terms, links.length);
    }

    /** A link is seen from its first end, whose regression chose it. So a hub's thousands of links are never walked. */
    private void addTerms(int item, int end, float[] row) {
        for (int rank = 0; rank < Math.min(graph.degree(end), 4 * StrongestCorrelations.KEPT); rank++) {
            int link = graph.link(end, rank);
            if (graph.first(link) == end && row[graph.second(link)] != 0) {
                int at = starts[item + 1]++;
                if (at == links.length) {
                    links = Arrays.copyOf(links, 2 * at);
                    terms = Arrays.copyOf(terms, 2 * at);
                }
                links[at] = link;
                terms[at] = graph.coupling(link) * row[end] * row[graph.second(link)];
                if (end == item && Math.pow(row[graph.second(link)], 2) > 2 * chance) {
                    evident.set(link);
                }
            }
        }
    }

    NeighbourGraph graph() {
        return graph;
    }

    @Override
    public double[] tau(Blocking blocking) {
        int[] labels = blocking.labels();
        double[] factors = blocking.sizes().mapToDouble(MixingModel::factor).toArray();
        double[] ofLink = Indexes.numeric(
                graph.linkCount(),
                link -> labels[graph.first(link)] == labels[graph.second(link)]
                        ? 0
                        : factors[labels[graph.first(link)]] + factors[labels[graph.second(link)]]);
        double[] tau = new double[labels.length];
        for (int item = 0; item < tau.length; item++) {
            double cut = 0;
            for (int at = starts[item]; at < starts[item + 1]; at++) {
                cut += ofLink[links[at]] * terms[at];
            }
            tau[item] = factors[labels[item]] + Math.max(0, cut);
        }
        return tau;
    }

    /** What cutting each link adds to the weighted sum of τ, for each unit of the factor at either end. */
    float[] linkWeights(float[] itemWeights) {
        float[] weights = new float[graph.linkCount()];
        for (int item = 0; item < itemWeights.length; item++) {
            for (int at = starts[item]; at < starts[item + 1]; at++) {
                weights[links[at]] += itemWeights[item] * terms[at];
            }
        }
        // Terms can cancel or be missing. A pair by itself shows the least that a link is worth.
        for (int link = 0; link < weights.length; link++) {
            float strength = Math.min(graph.strength(link), 0.999f);
            float least =
                    strength / (1 - strength) * (itemWeights[graph.first(link)] + itemWeights[graph.second(link)]);
            weights[link] = looksLikeChance(link) ? 0 : Math.max(weights[link], least);
        }
        return weights;
    }

    /** About one parameter in six has a false link. Left in, those would join all components, and mislead the starts. */
    private boolean looksLikeChance(int link) {
        float strongestAtEnds = Math.min(
                graph.strength(graph.link(graph.first(link), 0)), graph.strength(graph.link(graph.second(link), 0)));
        return !evident.get(link) && graph.strength(link) < Math.min(chance, strongestAtEnds / 2);
    }
}
