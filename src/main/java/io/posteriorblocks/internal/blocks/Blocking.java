package io.posteriorblocks.internal.blocks;

import io.posteriorblocks.GroupBy;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Names;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A division of the items 0 to p−1 into blocks, numbered from 0 by their lowest item. Treat its arrays as read-only. */
public final class Blocking {
    private final int[] labels;
    private final int[][] members;

    private Blocking(int[] labels, int count) {
        this.labels = labels;
        this.members = new int[count][];
        int[] sizes = new int[count];
        IntStream.of(labels).forEach(label -> sizes[label]++);
        Arrays.setAll(members, block -> new int[sizes[block]]);
        for (int item = labels.length - 1; item >= 0; item--) {
            members[labels[item]][--sizes[labels[item]]] = item;
        }
    }

    /** Items with equal keys share a block. */
    public static Blocking byKey(int items, IntFunction<?> keys) {
        Map<Object, Integer> numbers = new HashMap<>();
        int[] labels = new int[items];
        for (int item = 0; item < items; item++) {
            labels[item] = numbers.computeIfAbsent(keys.apply(item), key -> numbers.size());
        }
        return new Blocking(labels, numbers.size());
    }

    /** Items with equal labels share a block. Labels are not negative. */
    public static Blocking of(int[] labels) {
        int[] numbers = new int[IntStream.of(labels).max().orElse(0) + 1];
        int[] renumbered = new int[labels.length];
        int count = 0;
        for (int item = 0; item < labels.length; item++) {
            if (numbers[labels[item]] == 0) {
                numbers[labels[item]] = ++count;
            }
            renumbered[item] = numbers[labels[item]] - 1;
        }
        return new Blocking(renumbered, count);
    }

    /** The blocking of some of the items, which are numbered by their places. */
    public Blocking among(int[] items) {
        return byKey(items.length, place -> labels[items[place]]);
    }

    /** The blocking of the items in which these blocks are joined as another blocking joins its items. */
    public Blocking joined(Blocking ofBlocks) {
        return of(Indexes.integer(labels.length, item -> ofBlocks.labels[labels[item]]));
    }

    /** R's sequential blocks: all but the last take floor(p/n) consecutive items, and the last takes the rest. */
    public static Blocking sequential(int items, int n) {
        return byKey(items, item -> Math.min(n - 1, item / (items / n)));
    }

    /** Consecutive blocks whose sizes differ by at most one. */
    public static Blocking even(int items, int n) {
        return byKey(items, item -> (long) item * n / items);
    }

    public static Blocking byName(List<String> names, GroupBy part) {
        return byKey(
                names.size(),
                i -> part == GroupBy.VARIABLE ? Names.variable(names.get(i)) : Names.firstIndex(names.get(i)));
    }

    public int items() {
        return labels.length;
    }

    public int count() {
        return members.length;
    }

    /** Each item's block. */
    public int[] labels() {
        return labels;
    }

    /** Each item's place among the members of its block. */
    public int[] places() {
        int[] places = new int[labels.length];
        for (int[] block : members) {
            for (int place = 0; place < block.length; place++) {
                places[block[place]] = place;
            }
        }
        return places;
    }

    /** A block's items, ascending. */
    public int[] members(int block) {
        return members[block];
    }

    public IntStream sizes() {
        return Stream.of(members).mapToInt(block -> block.length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Blocking blocking && Arrays.equals(labels, blocking.labels);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(labels);
    }
}
