package io.posteriorblocks.internal.tree;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A set of indexes in an ascending array, for loops that visit all of them. It starts full. */
final class AscendingSet {
    private final int[] members;
    private int count;

    AscendingSet(int size) {
        this.members = IntStream.range(0, size).toArray();
        this.count = size;
    }

    int count() {
        return count;
    }

    /** The set's own array, whose first {@link #count} entries are the members. */
    int[] members() {
        return members;
    }

    /** Adds an index that was removed. */
    void add(int index) {
        int at = -Arrays.binarySearch(members, 0, count, index) - 1;
        System.arraycopy(members, at, members, at + 1, count++ - at);
        members[at] = index;
    }

    /** Removes a member. */
    void remove(int index) {
        int at = Arrays.binarySearch(members, 0, count, index);
        System.arraycopy(members, at + 1, members, at, --count - at);
    }
}
