package io.posteriorblocks.internal.neighbours;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.matrix.DisjointSets;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The blockings of the units from which the search on the graph begins. */
final class GraphStarts {
    /** Two clusters that might merge, and their sizes when their affinity was worked out. */
    private record Pair(float affinity, int first, int second, int firstSize, int secondSize) {}

    /** A unit that might join the growing block. */
    private record Offer(float gain, int unit) {}

    private GraphStarts() {}

    /** Merges the two clusters with the largest weight between them over √(size · size), while {@code max} allows. */
    static Blocking merged(UnitGraph graph, Blocking components, int max) {
        DisjointSets sets = new DisjointSets(graph.count());
        int[] sizes = graph.sizes().clone();
        Map<Integer, Map<Integer, Float>> between = new HashMap<>();
        PriorityQueue<Pair> pairs = new PriorityQueue<>(Comparator.<Pair>comparingDouble(pair -> -pair.affinity())
                .thenComparingInt(Pair::first)
                .thenComparingInt(Pair::second));
        BiConsumer<Integer, Integer> offer = (a, b) -> {
            if (sizes[a] + sizes[b] <= max) {
                float weight = requireNonNull(requireNonNull(between.get(a)).get(b));
                pairs.add(new Pair(weight / (float) Math.sqrt((double) sizes[a] * sizes[b]), a, b, sizes[a], sizes[b]));
            }
        };
        for (int c = 0; c < components.count(); c++) {
            int[] units = components.members(c);
            if (graph.sizeOf(units) <= max) {
                IntStream.of(units).forEach(unit -> sets.join(unit, units[0]));
                continue;
            }
            for (int unit : units) {
                Map<Integer, Float> own = new HashMap<>();
                between.put(unit, own);
                IntStream.range(graph.starts()[unit], graph.starts()[unit + 1])
                        .forEach(edge -> own.merge(graph.targets()[edge], graph.weights()[edge], Float::sum));
                own.keySet().stream().filter(other -> other > unit).forEach(other -> offer.accept(unit, other));
            }
            while (!pairs.isEmpty()) {
                Pair pair = pairs.remove();
                if (sizes[pair.first()] == pair.firstSize() && sizes[pair.second()] == pair.secondSize()) {
                    int kept = Math.min(pair.first(), pair.second());
                    int gone = Math.max(pair.first(), pair.second());
                    sets.join(kept, gone);
                    sizes[kept] += sizes[gone];
                    sizes[gone] = 0;
                    absorb(between, kept, gone).forEach(other -> offer.accept(kept, other));
                }
            }
        }
        return Blocking.of(Indexes.integer(graph.count(), sets::find));
    }

    /** Gives one cluster the edges of another, and returns its neighbours. */
    private static Set<Integer> absorb(Map<Integer, Map<Integer, Float>> between, int kept, int gone) {
        Map<Integer, Float> own = requireNonNull(between.get(kept));
        own.remove(gone);
        requireNonNull(between.remove(gone)).forEach((other, weight) -> {
            if (other != kept) {
                Map<Integer, Float> theirs = requireNonNull(between.get(other));
                theirs.remove(gone);
                theirs.put(kept, own.merge(other, weight, Float::sum));
            }
        });
        return own.keySet();
    }

    /**
     * Grows one block after another to {@code meanSize} on average, each time by the unit that lowers the cut most, as in Karypis and
     * Kumar (1998). A block starts next to the earlier ones, so that it leaves no gaps. Components that fit stay whole.
     */
    static Blocking grown(UnitGraph graph, Blocking components, double meanSize, int max) {
        int[] labels = Indexes.rep(-1, graph.count());
        double[] toPlaced = new double[graph.count()];
        double[] toBlock = new double[graph.count()];
        Comparator<Offer> bestFirst =
                Comparator.<Offer>comparingDouble(offer -> -offer.gain()).thenComparingInt(Offer::unit);
        IntFunction<Offer> asSeed = unit -> new Offer((float) (toPlaced[unit] - graph.totals()[unit]), unit);
        for (int c = 0; c < components.count(); c++) {
            int[] units = components.members(c);
            if (graph.sizeOf(units) <= max) {
                IntStream.of(units).forEach(unit -> labels[unit] = units[0]);
                continue;
            }
            PriorityQueue<Offer> seeds = new PriorityQueue<>(bestFirst);
            seeds.add(IntStream.of(units).mapToObj(asSeed).min(bestFirst).orElseThrow());
            for (int grown = 0; !seeds.isEmpty(); ) {
                int seed = seeds.remove().unit();
                if (labels[seed] >= 0) {
                    continue;
                }
                int target = Math.max(1, (int) (meanSize * (grown + 1)) - (int) (meanSize * grown));
                grown++;
                PriorityQueue<Offer> offers = new PriorityQueue<>(bestFirst);
                List<Integer> touched = new ArrayList<>();
                offers.add(new Offer(0, seed));
                for (int size = 0; size < target && !offers.isEmpty(); ) {
                    int unit = offers.remove().unit();
                    if (labels[unit] >= 0 || size + graph.sizes()[unit] > max) {
                        continue;
                    }
                    labels[unit] = seed;
                    size += graph.sizes()[unit];
                    for (int edge = graph.starts()[unit]; edge < graph.starts()[unit + 1]; edge++) {
                        int other = graph.targets()[edge];
                        toPlaced[other] += graph.weights()[edge];
                        toBlock[other] += graph.weights()[edge];
                        touched.add(other);
                        offers.add(
                                new Offer((float) (toBlock[other] + toPlaced[other] - graph.totals()[other]), other));
                    }
                }
                for (int unit : touched) {
                    toBlock[unit] = 0;
                    if (labels[unit] < 0) {
                        seeds.add(asSeed.apply(unit));
                    }
                }
            }
        }
        return Blocking.of(labels);
    }

    /**
     * Packs pieces into blocks by best fit, the largest piece first (Johnson 1974).
     *
     * @param enough a block of this size takes no more pieces
     */
    static Blocking packed(UnitGraph graph, Blocking pieces, int enough, int max) {
        int[] sizes = Indexes.integer(pieces.count(), piece -> graph.sizeOf(pieces.members(piece)));
        int[] blockOf = new int[sizes.length];
        TreeMap<Integer, Deque<Integer>> byRoom = new TreeMap<>();
        for (int piece : Indexes.order(sizes.length, each -> -sizes[each])) {
            Map.Entry<Integer, Deque<Integer>> fit = byRoom.ceilingEntry(sizes[piece]);
            blockOf[piece] = fit == null ? piece : fit.getValue().pop();
            if (fit != null && fit.getValue().isEmpty()) {
                byRoom.remove(fit.getKey());
            }
            int room = (fit == null ? max : fit.getKey()) - sizes[piece];
            if (max - room < enough) {
                byRoom.computeIfAbsent(room, key -> new ArrayDeque<>()).push(blockOf[piece]);
            }
        }
        return Blocking.of(
                IntStream.of(pieces.labels()).map(piece -> blockOf[piece]).toArray());
    }
}
