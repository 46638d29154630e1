package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.sampling.MixingModel;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The forecast in terms of the links that the blocks cut. Since Q·R is the identity, the formula of {@link MixingModel} is
 *
 * <pre>τ(i) = f(i) + Σ over cut links (j, k) of (f(j) + f(k)) · (−Q[j,k]) · R[i,j] · R[i,k]</pre>
 *
 * where f(j) is the factor of j's block. Only i's strongest correlations enter, so each parameter has a few terms.
 *
 * @param ends link e joins {@code ends[2e]} and {@code ends[2e + 1]}
 * @param worth the least that each link is worth, which is its worth to a pair by itself; or 0 if it looks like chance
 * @param starts item i's terms are from {@code starts[i]} up to {@code starts[i + 1]}
 * @param links each term's link
 * @param fixed for the items of a part of the graph, the sum of the terms of the links that are not in the part
 */
record CutCosts(int[] ends, float[] worth, int[] starts, int[] links, float[] terms, float[] fixed)
        implements MixingModel, Serializable {
    /** {@code chance} is the largest squared partial correlation that sampling error alone is expected to give. */
    static CutCosts of(NeighbourGraph graph, StrongestCorrelations strongest, double chance) {
        Terms found = new Terms();
        // The links whose ends are correlated far beyond chance, however weak the link itself is.
        BitSet evident = new BitSet();
        float[] row = new float[graph.size()];
        for (int item = 0; item < graph.size(); item++) {
            int count = graph.degree(item) == 0 ? 0 : strongest.count(item);
            row[item] = 1;
            for (int rank = 0; rank < count; rank++) {
                row[strongest.other(item, rank)] = strongest.correlation(item, rank);
            }
            for (int rank = -1; rank < count; rank++) {
                int end = rank < 0 ? item : strongest.other(item, rank);
                // A link is seen from its first end, whose regression chose it. So the loop need not visit the
                // thousands of links of a hub.
                for (int k = 0; k < Math.min(graph.degree(end), 4 * StrongestCorrelations.KEPT); k++) {
                    int link = graph.link(end, k);
                    float far = row[graph.second(link)];
                    if (graph.first(link) == end && far != 0) {
                        found.add(link, graph.coupling(link) * row[end] * far);
                        if (end == item && (double) far * far > 2 * chance) {
                            evident.set(link);
                        }
                    }
                }
            }
            found.endItem();
            row[item] = 0;
            for (int rank = 0; rank < count; rank++) {
                row[strongest.other(item, rank)] = 0;
            }
        }
        float[] worth = new float[graph.linkCount()];
        for (int link = 0; link < worth.length; link++) {
            float strength = Math.min(graph.strength(link), 0.999f);
            worth[link] = !evident.get(link) && looksLikeChance(graph, link, chance) ? 0 : strength / (1 - strength);
        }
        return found.toCosts(graph.ends(), worth, new float[graph.size()]);
    }

    /** About one parameter in six has a false link. Left in, those would join all components, and mislead the starts. */
    private static boolean looksLikeChance(NeighbourGraph graph, int link, double chance) {
        float strongestAtEnds = Math.min(
                graph.strength(graph.link(graph.first(link), 0)), graph.strength(graph.link(graph.second(link), 0)));
        return graph.strength(link) < Math.min(chance, strongestAtEnds / 2);
    }

    @Override
    public double[] tau(Blocking blocking) {
        int[] labels = blocking.labels();
        double[] factors = blocking.sizes().mapToDouble(MixingModel::factor).toArray();
        double[] ofLink = factorsOfLinks(labels, factors);
        double[] tau = new double[labels.length];
        for (int item = 0; item < tau.length; item++) {
            double cut = fixed[item];
            for (int at = starts[item]; at < starts[item + 1]; at++) {
                cut += ofLink[links[at]] * terms[at];
            }
            tau[item] = factors[labels[item]] + Math.max(0, cut);
        }
        return tau;
    }

    /** What cutting each link adds to the weighted sum of τ, for each unit of the factor at either end. */
    float[] linkWeights(float[] itemWeights) {
        float[] weights = new float[worth.length];
        for (int item = 0; item < itemWeights.length; item++) {
            for (int at = starts[item]; at < starts[item + 1]; at++) {
                weights[links[at]] += itemWeights[item] * terms[at];
            }
        }
        // Terms can cancel or be missing.
        for (int link = 0; link < weights.length; link++) {
            float least = worth[link] * (itemWeights[ends[2 * link]] + itemWeights[ends[2 * link + 1]]);
            weights[link] = least == 0 ? 0 : Math.max(weights[link], least);
        }
        return weights;
    }

    /** The costs within each part, whose items are numbered by their place in it. All other links stay as they are blocked now. */
    List<CutCosts> split(Blocking parts, Blocking now) {
        int[] partOf = parts.labels();
        int[] places = parts.places();
        double[] ofLink = factorsOfLinks(
                now.labels(), now.sizes().mapToDouble(MixingModel::factor).toArray());
        List<IntStream.Builder> inside = Indexes.list(parts.count(), part -> IntStream.builder());
        for (int link = 0; link < worth.length; link++) {
            if (partOf[ends[2 * link]] == partOf[ends[2 * link + 1]]) {
                inside.get(partOf[ends[2 * link]]).add(link);
            }
        }
        return IntStream.range(0, parts.count())
                .parallel()
                .mapToObj(part ->
                        within(parts.members(part), inside.get(part).build().toArray(), places, ofLink))
                .toList();
    }

    /** The costs of some items, numbered by their places. The other items must have no links. */
    CutCosts among(int[] items) {
        if (items.length == fixed.length) {
            return this;
        }
        int[] places = new int[fixed.length];
        IntStream.range(0, items.length).forEach(place -> places[items[place]] = place);
        return within(items, Indexes.integer(worth.length, link -> link), places, new double[0]);
    }

    private CutCosts within(int[] items, int[] inside, int[] places, double[] ofLink) {
        Terms kept = new Terms();
        float[] outside = new float[items.length];
        for (int place = 0; place < items.length; place++) {
            for (int at = starts[items[place]]; at < starts[items[place] + 1]; at++) {
                int link = Arrays.binarySearch(inside, links[at]);
                if (link >= 0) {
                    kept.add(link, terms[at]);
                } else {
                    outside[place] += (float) (ofLink[links[at]] * terms[at]);
                }
            }
            kept.endItem();
        }
        float[] ownWorth = new float[inside.length];
        IntStream.range(0, inside.length).forEach(link -> ownWorth[link] = worth[inside[link]]);
        return kept.toCosts(
                Indexes.integer(2 * inside.length, end -> places[ends[2 * inside[end / 2] + end % 2]]),
                ownWorth,
                outside);
    }

    /** For each link that is cut, the sum of the factors at its ends, and 0 for the others. */
    private double[] factorsOfLinks(int[] labels, double[] factors) {
        double[] ofLink = new double[worth.length];
        for (int link = 0; link < ofLink.length; link++) {
            int first = labels[ends[2 * link]];
            int second = labels[ends[2 * link + 1]];
            ofLink[link] = first == second ? 0 : factors[first] + factors[second];
        }
        return ofLink;
    }

    /** Collects the terms, item by item. */
    private static final class Terms {
        private final IntStream.Builder starts = IntStream.builder().add(0);
        private int[] links = new int[16];
        private float[] values = new float[16];
        private int count;

        void add(int link, float value) {
            if (count == links.length) {
                links = Arrays.copyOf(links, 2 * count);
                values = Arrays.copyOf(values, 2 * count);
            }
            links[count] = link;
            values[count++] = value;
        }

        void endItem() {
            starts.add(count);
        }

        CutCosts toCosts(int[] ends, float[] worth, float[] fixed) {
            return new CutCosts(
                    ends,
                    worth,
                    starts.build().toArray(),
                    Arrays.copyOf(links, count),
                    Arrays.copyOf(values, count),
                    fixed);
        }
    }
}
