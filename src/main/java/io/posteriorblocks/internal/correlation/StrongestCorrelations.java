package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.Entries;
import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * For each parameter, the {@value #KEPT} others with the largest |r| above a floor. The lists do not depend on the order in
 * which pairs are offered, since the lower index wins a tie.
 */
public final class StrongestCorrelations {
    /** Longer lists would find weaker neighbours, but a regression's time grows with the square of their length. */
    public static final int KEPT = 30;

    /**
     * Lists of rounded correlations are longer, so that the rounding seldom pushes one of the strongest out. A saved
     * correlation therefore gives the same blocks as its draws, unless a parameter has more than six correlations
     * within about 0.0002 of its last kept one.
     */
    static final int SCREENED = KEPT + 6;

    private final int capacity;
    private final float floor;
    private final int[] counts;
    private final int[] others;
    private final float[] values;

    /** The |r| that a pair must reach to enter each list. */
    private final float[] entry;

    private final double[] squares;

    /** The lists of some parameters, on their way from a task to the driver. */
    public static final class Excerpt implements Serializable {
        private static final long serialVersionUID = 1L;

        private final int first;
        private final int[] counts;
        private final int[] others;
        private final float[] values;
        private final double[] squares;

        private Excerpt(StrongestCorrelations lists, int first) {
            this.first = first;
            this.counts = lists.counts;
            this.squares = lists.squares;
            this.others = new int[IntStream.of(counts).sum()];
            this.values = new float[others.length];
            for (int item = 0, at = 0; item < counts.length; at += counts[item++]) {
                System.arraycopy(lists.others, item * lists.capacity, others, at, counts[item]);
                System.arraycopy(lists.values, item * lists.capacity, values, at, counts[item]);
            }
        }

        int first() {
            return first;
        }
    }

    public StrongestCorrelations(int size, Screening screening) {
        this(size, KEPT, screening);
    }

    StrongestCorrelations(int size, int capacity, Screening screening) {
        this.capacity = capacity;
        this.floor = screening.floor();
        this.counts = new int[size];
        this.others = new int[Math.multiplyExact(size, capacity)];
        this.values = new float[others.length];
        this.entry = new float[size];
        this.squares = new double[screening.sumsRemainder() ? size : 0];
        Arrays.fill(entry, floor);
    }

    public int size() {
        return counts.length;
    }

    public int count(int item) {
        return counts[item];
    }

    /** The parameter with this rank in an item's list, where 0 is the strongest. */
    public int other(int item, int rank) {
        return others[item * capacity + rank];
    }

    public float correlation(int item, int rank) {
        return values[item * capacity + rank];
    }

    public boolean lists(int owner, int member) {
        for (int rank = 0; rank < count(owner); rank++) {
            if (other(owner, rank) == member) {
                return true;
            }
        }
        return false;
    }

    /** The sum of r² between an item and the parameters that are not in its list, if that was summed. */
    public OptionalDouble remainder(int item) {
        return squares.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(squares[item] - listedSquares(item));
    }

    /** The sum of r² between an item and the parameters in its list. */
    public double listedSquares(int item) {
        return IntStream.range(0, count(item))
                .mapToDouble(rank -> Math.pow(correlation(item, rank), 2))
                .sum();
    }

    /** The listed correlations, with 0 for the others. It is quick along a row, and not for several threads. */
    public Entries asEntries() {
        float[] row = new float[size()];
        int[] current = {-1};
        return (item, other) -> {
            if (item != current[0]) {
                Arrays.fill(row, 0);
                IntStream.range(0, count(item)).forEach(rank -> row[other(item, rank)] = correlation(item, rank));
                current[0] = item;
            }
            return item == other ? 1 : row[other];
        };
    }

    /** Each item's sum of r² so far, or an empty array if that is not wanted. */
    double[] squares() {
        return squares;
    }

    public void offer(int item, int other, float r) {
        if (Math.abs(r) >= entry[item]) {
            insert(item, other, r);
        }
    }

    public int[] itemAndOthers(int item) {
        return IntStream.range(-1, count(item))
                .map(rank -> rank < 0 ? item : other(item, rank))
                .toArray();
    }

    /** New lists, from the exact correlation of each item with the other of each rank in these. */
    public StrongestCorrelations corrected(Entries exact, float newFloor) {
        StrongestCorrelations lists = new StrongestCorrelations(size(), new Screening(newFloor, squares.length > 0));
        System.arraycopy(squares, 0, lists.squares, 0, squares.length);
        for (int item = 0; item < size(); item++) {
            for (int rank = 0; rank < count(item); rank++) {
                float r = (float) exact.at(item, rank);
                lists.offer(item, other(item, rank), r);
                if (squares.length > 0) {
                    lists.squares[item] += r * r - Math.pow(correlation(item, rank), 2);
                }
            }
        }
        return lists;
    }

    /** These lists, as those of the parameters from {@code first} on. */
    public Excerpt excerpt(int first) {
        return new Excerpt(this, first);
    }

    public void add(Excerpt excerpt) {
        add(excerpt, excerpt.first);
    }

    /** Adds the excerpt to the lists from {@code first} on. */
    void add(Excerpt excerpt, int first) {
        for (int i = 0, at = 0; i < excerpt.counts.length; i++) {
            for (int end = at + excerpt.counts[i]; at < end; at++) {
                offer(first + i, excerpt.others[at], excerpt.values[at]);
            }
        }
        for (int i = 0; i < excerpt.squares.length; i++) {
            squares[first + i] += excerpt.squares[i];
        }
    }

    private void insert(int item, int other, float r) {
        int start = item * capacity;
        int end = start + counts[item];
        int at = end;
        while (at > start
                && (Math.abs(values[at - 1]) < Math.abs(r)
                        || (Math.abs(values[at - 1]) == Math.abs(r) && others[at - 1] > other))) {
            at--;
        }
        if (at == start + capacity) {
            return;
        }
        counts[item] = Math.min(capacity, counts[item] + 1);
        int moved = start + counts[item] - 1 - at;
        System.arraycopy(others, at, others, at + 1, moved);
        System.arraycopy(values, at, values, at + 1, moved);
        others[at] = other;
        values[at] = r;
        entry[item] = counts[item] == capacity ? Math.abs(values[start + capacity - 1]) : floor;
    }
}
