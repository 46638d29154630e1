package io.posteriorblocks.internal.blocks;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The blocks of an earlier result.
 *
 * @param blockOf the block of each parameter that it clustered, by name
 */
public record EarlierBlocks(Map<String, Integer> blockOf) {
    /** An earlier block and a present block that share parameters. */
    private record Overlap(int earlier, int present) {}

    /** The same blocks of these parameters. A parameter that is new gets a block of its own. */
    public Blocking appliedTo(List<String> names) {
        return Blocking.byKey(names.size(), item -> blockOf.getOrDefault(names.get(item), -1 - item));
    }

    /** {@code names} are those of the blocking's items. */
    public BlockResult.Comparison compareWith(Blocking blocking, List<String> names, OptionalDouble previousCost) {
        int[] shared = Indexes.which(names.size(), item -> blockOf.containsKey(names.get(item)));
        IntFunction<Overlap> overlapOf =
                item -> new Overlap(requireNonNull(blockOf.get(names.get(item))), blocking.labels()[item]);
        Map<Overlap, Long> overlaps = IntStream.of(shared)
                .mapToObj(overlapOf)
                .collect(Collectors.groupingBy(overlap -> overlap, LinkedHashMap::new, Collectors.counting()));
        Set<Overlap> successors = successors(overlaps);
        Set<String> present = new HashSet<>(names);
        return new BlockResult.Comparison(
                shared.length < 2 ? OptionalDouble.empty() : OptionalDouble.of(adjustedRand(overlaps, shared.length)),
                IntStream.of(shared)
                        .filter(item -> !successors.contains(overlapOf.apply(item)))
                        .mapToObj(names::get)
                        .toList(),
                names.stream().filter(name -> !blockOf.containsKey(name)).toList(),
                blockOf.keySet().stream()
                        .filter(name -> !present.contains(name))
                        .toList(),
                previousCost);
    }

    /** Pairs earlier blocks with present ones, the largest overlap first and each block once. */
    private static Set<Overlap> successors(Map<Overlap, Long> overlaps) {
        Set<Integer> earlier = new HashSet<>();
        Set<Integer> present = new HashSet<>();
        Set<Overlap> pairs = new HashSet<>();
        overlaps.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .forEachOrdered(overlap -> {
                    if (!earlier.contains(overlap.earlier()) && present.add(overlap.present())) {
                        earlier.add(overlap.earlier());
                        pairs.add(overlap);
                    }
                });
        return pairs;
    }

    /** The index of Hubert and Arabie (1985). Where chance alone makes the blockings equal, it is 1. */
    private static double adjustedRand(Map<Overlap, Long> overlaps, int items) {
        double both = pairsWithin(overlaps, overlap -> overlap);
        double earlier = pairsWithin(overlaps, Overlap::earlier);
        double present = pairsWithin(overlaps, Overlap::present);
        double chance = earlier * present / (items * (items - 1.0) / 2);
        return both == earlier && both == present ? 1 : (both - chance) / ((earlier + present) / 2 - chance);
    }

    private static double pairsWithin(Map<Overlap, Long> overlaps, Function<Overlap, Object> group) {
        return overlaps.entrySet().stream()
                .collect(Collectors.groupingBy(
                        entry -> group.apply(entry.getKey()), Collectors.summingLong(Map.Entry::getValue)))
                .values()
                .stream()
                .mapToDouble(size -> size * (size - 1.0) / 2)
                .sum();
    }
}
