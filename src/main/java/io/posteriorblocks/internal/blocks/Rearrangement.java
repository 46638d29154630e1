package io.posteriorblocks.internal.blocks;

import io.posteriorblocks.internal.matrix.Entries;
import io.posteriorblocks.internal.tree.Ties;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Changes a blocking as little as it takes to meet the limits, by moving whole units. */
public final class Rearrangement {
    /** Without a correlation, neighbours in position are the closest. */
    private static final Entries NEIGHBOURS = (i, j) -> 1.0 / (1 + Math.abs(i - j));

    private final BlockLimits limits;
    private final Entries correlation;
    private final OpenBlock[] blockOf;
    private final List<OpenBlock> blocks = new ArrayList<>();

    private static final class OpenBlock {
        final Set<Integer> units = new TreeSet<>();
        int size;
        double affinity;
    }

    private Rearrangement(Blocking start, BlockLimits limits, Entries correlation) {
        this.limits = limits;
        this.correlation = correlation;
        this.blockOf = new OpenBlock[limits.units().count()];
        Stream.generate(OpenBlock::new).limit(start.count()).forEach(blocks::add);
        for (int unit = 0; unit < blockOf.length; unit++) {
            // A group gathers in the block that holds the most of it.
            Map<Integer, Long> votes = IntStream.of(limits.units().members(unit))
                    .mapToObj(item -> start.labels()[item])
                    .collect(Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting()));
            enter(
                    unit,
                    blocks.get(Collections.max(votes.entrySet(), Map.Entry.comparingByValue())
                            .getKey()));
        }
        blocks.removeIf(block -> block.size == 0);
    }

    /**
     * Gathers the groups, splits large blocks and merges small ones.
     *
     * @param correlation fetched only if a block is too small
     * @throws InvalidInputException if the groups fit into no blocks of the allowed sizes
     */
    public static Blocking meet(Blocking start, BlockLimits limits, Splitter splitter, Supplier<Entries> correlation) {
        if (limits.areMetBy(start)) {
            return start;
        }
        Rearrangement blocks = new Rearrangement(start, limits, limits.min() > 1 ? correlation.get() : NEIGHBOURS);
        blocks.splitLarge(splitter);
        if (!blocks.mergeSmall()) {
            blocks.repack();
        }
        return blocks.result();
    }

    /** The same without a correlation. Where there are no groups, blocks stay consecutive. */
    public static Blocking meetInOrder(Blocking start, BlockLimits limits) {
        if (limits.hasGroups()) {
            return meet(start, limits, Splitter.inOrder(), () -> NEIGHBOURS);
        }
        Blocking split =
                meet(start, new BlockLimits(1, limits.max(), limits.units()), Splitter.inOrder(), () -> NEIGHBOURS);
        return limits.areMetBy(split)
                ? split
                : Blocking.even(
                        start.items(), Math.max(limits.fewestBlocks(), Math.min(limits.mostBlocks(), split.count())));
    }

    /** Merges blocks, from the smallest up, for as long as any two fit together. */
    public static Blocking pack(Blocking start, BlockLimits limits, Entries correlation) {
        Rearrangement blocks = new Rearrangement(start, limits, correlation);
        while (blocks.absorb(blocks.smallest())) {
            // Each pass leaves one block fewer.
        }
        return blocks.result();
    }

    /** Scatters the smallest blocks over the others until there are {@code count}, or no room is left. */
    public static Blocking squeeze(Blocking start, BlockLimits limits, Entries correlation, int count) {
        Rearrangement blocks = new Rearrangement(start, limits, correlation);
        while (blocks.blocks.size() > count
                && (blocks.absorb(blocks.smallest()) || blocks.dissolve(blocks.smallest()))) {
            // Each pass leaves one block fewer.
        }
        // A group that found no room may have been left in a block that is too small.
        Blocking squeezed = blocks.result();
        return limits.areMetBy(squeezed) ? squeezed : start;
    }

    private void splitLarge(Splitter splitter) {
        for (OpenBlock large :
                blocks.stream().filter(block -> block.size > limits.max()).toList()) {
            for (List<Integer> part : splitter.split(List.copyOf(large.units), limits)) {
                OpenBlock block = new OpenBlock();
                blocks.add(block);
                part.forEach(unit -> move(unit, block));
            }
        }
        blocks.removeIf(block -> block.size == 0);
    }

    /** Brings every block up to the least size. It can fail only where there are groups. */
    private boolean mergeSmall() {
        for (OpenBlock small = smallest(); small.size < limits.min(); small = smallest()) {
            if (!absorb(small) && !fill(small) && !dissolve(small)) {
                return false;
            }
        }
        return true;
    }

    /** Moves a whole block into the most correlated one with room. */
    private boolean absorb(OpenBlock small) {
        List<Integer> units = List.copyOf(small.units);
        Optional<OpenBlock> target =
                closest(units, block -> !block.equals(small) && block.size + small.size <= limits.max());
        target.ifPresent(block -> {
            units.forEach(unit -> move(unit, block));
            blocks.remove(small);
        });
        return target.isPresent();
    }

    /** Takes the most correlated units that other blocks can spare. */
    private boolean fill(OpenBlock small) {
        double[] pull = affinities(List.copyOf(small.units));
        for (int unit : Indexes.order(pull.length, u -> -pull[u] / limits.sizeOf(u))) {
            if (small.size < limits.min()
                    && blockOf[unit].size - limits.sizeOf(unit) >= limits.min()
                    && small.size + limits.sizeOf(unit) <= limits.max()) {
                move(unit, small);
            }
        }
        return small.size >= limits.min();
    }

    /** Moves each unit, the largest first, into the most correlated other block with room. */
    private boolean dissolve(OpenBlock small) {
        for (int unit : small.units.stream()
                .sorted(Comparator.comparingInt(u -> -limits.sizeOf(u)))
                .toList()) {
            closest(List.of(unit), block -> !block.equals(small) && block.size + limits.sizeOf(unit) <= limits.max())
                    .ifPresent(block -> move(unit, block));
        }
        return small.size == 0 && blocks.remove(small);
    }

    /** Starts afresh from a packing of the groups, and adds the single items, first to blocks that are too small. */
    private void repack() {
        blocks.clear();
        for (List<Integer> groups : GroupPacking.find(limits)) {
            blocks.add(new OpenBlock());
            groups.forEach(unit -> enter(unit, blocks.get(blocks.size() - 1)));
        }
        for (int unit = 0; unit < blockOf.length; unit++) {
            if (limits.sizeOf(unit) == 1) {
                int bound = smallest().size < limits.min() ? limits.min() : limits.max();
                enter(unit, closest(List.of(unit), block -> block.size < bound).orElseThrow());
            }
        }
    }

    /** The allowed block with the largest mean |r| to some units, the earliest on a tie. */
    private Optional<OpenBlock> closest(List<Integer> units, Predicate<OpenBlock> allowed) {
        List<OpenBlock> candidates = blocks.stream().filter(allowed).toList();
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        double[] pull = affinities(units);
        candidates.forEach(block -> block.affinity = 0);
        for (int unit = 0; unit < pull.length; unit++) {
            blockOf[unit].affinity += pull[unit] / Math.max(1, blockOf[unit].size);
        }
        return candidates.stream()
                .reduce((best, next) -> next.affinity > Ties.DOUBLE.limit(best.affinity) ? next : best);
    }

    /** For every unit, the sum of |r| between its items and those of some units. */
    private double[] affinities(List<Integer> units) {
        int[] unitOf = limits.units().labels();
        double[] sums = new double[blockOf.length];
        for (int unit : units) {
            for (int item : limits.units().members(unit)) {
                for (int other = 0; other < unitOf.length; other++) {
                    sums[unitOf[other]] += Math.abs(correlation.at(item, other));
                }
            }
        }
        return sums;
    }

    private OpenBlock smallest() {
        return Collections.min(blocks, Comparator.comparingInt(block -> block.size));
    }

    private void move(int unit, OpenBlock target) {
        blockOf[unit].units.remove(unit);
        blockOf[unit].size -= limits.sizeOf(unit);
        enter(unit, target);
    }

    private void enter(int unit, OpenBlock target) {
        blockOf[unit] = target;
        target.units.add(unit);
        target.size += limits.sizeOf(unit);
    }

    private Blocking result() {
        int[] unitOf = limits.units().labels();
        return Blocking.byKey(unitOf.length, item -> blockOf[unitOf[item]]);
    }
}
