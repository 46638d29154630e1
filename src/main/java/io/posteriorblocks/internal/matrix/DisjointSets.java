package io.posteriorblocks.internal.matrix;

import java.util.stream.IntStream;

/** Sets of the indexes below some size, each named by its lowest member. */
public final class DisjointSets {
    private final int[] parents;

    public DisjointSets(int size) {
        this.parents = IntStream.range(0, size).toArray();
    }

    public int find(int index) {
        int at = index;
        while (parents[at] != at) {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        return at;
    }

    public void join(int a, int b) {
        int first = find(a);
        int second = find(b);
        parents[Math.max(first, second)] = Math.min(first, second);
    }
}
