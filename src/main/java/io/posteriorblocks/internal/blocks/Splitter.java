package io.posteriorblocks.internal.blocks;

import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Divides a block that is too large. It never divides a unit, which is a group of {@code --together} or one item. */
public interface Splitter {
    /** Parts of at most the limit's size, given the block's units in ascending order. */
    List<List<Integer>> split(List<Integer> block, BlockLimits limits);

    /** Splits into runs of consecutive units, whose sizes are as even as the units allow. */
    static Splitter inOrder() {
        return (block, limits) -> {
            List<List<Integer>> parts = new ArrayList<>();
            int left = block.stream().mapToInt(limits::sizeOf).sum();
            int room = 0;
            for (int unit : block) {
                int size = limits.sizeOf(unit);
                if (size > room) {
                    int count = (left + limits.max() - 1) / limits.max();
                    room = (left + count - 1) / count;
                    parts.add(new ArrayList<>());
                }
                parts.get(parts.size() - 1).add(unit);
                room -= size;
                left -= size;
            }
            return parts;
        };
    }

    /** Undoes the highest merge in the block until every part fits. A unit follows its first item in the tree. */
    static Splitter down(Dendrogram tree) {
        int[] places = tree.places();
        // seams[k] is the merge that joins the leaves at places k and k + 1 of the drawn tree.
        int[] seams = new int[tree.leaves() - 1];
        IntStream.range(0, seams.length).forEach(merge -> seams[places[tree.right()[merge]] - 1] = merge);
        return (block, limits) -> {
            IntUnaryOperator place = unit -> places[limits.units().members(unit)[0]];
            List<Integer> units = block.stream()
                    .sorted(Comparator.comparingInt(place::applyAsInt))
                    .toList();
            int[] joins = Indexes.integer(
                    units.size() - 1,
                    k -> Arrays.stream(seams, place.applyAsInt(units.get(k)), place.applyAsInt(units.get(k + 1)))
                            .max()
                            .orElseThrow());
            int[] before = Indexes.starts(units.stream().mapToInt(limits::sizeOf));
            List<List<Integer>> parts = new ArrayList<>();
            Deque<int[]> ranges = new ArrayDeque<>(List.of(new int[] {0, units.size()}));
            while (!ranges.isEmpty()) {
                int[] range = ranges.pop();
                if (before[range[1]] - before[range[0]] <= limits.max()) {
                    parts.add(units.subList(range[0], range[1]));
                    continue;
                }
                int highest = range[0];
                for (int k = range[0]; k < range[1] - 1; k++) {
                    highest = joins[k] > joins[highest] ? k : highest;
                }
                ranges.push(new int[] {highest + 1, range[1]});
                ranges.push(new int[] {range[0], highest + 1});
            }
            return parts;
        };
    }
}
