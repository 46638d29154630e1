package io.posteriorblocks.internal.values;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * What the values of each column show of it, by position.
 *
 * @param rounding the share of each column's variance that comes from the digits it was stored with, or 0 if that is unknown
 */
public record ColumnKinds(Kind[] kinds, double[] rounding) {
    /** What is left of a derived column is at most this many times the variance that rounding is expected to leave. */
    public static final double ROUNDING_MARGIN = 4;

    /** With more of its variance left, a column is not taken for derived, however few its digits. */
    public static final double MOST_LEFT = 0.02;

    /** Whether a random walk can move a column. One that is derived by a line shows only in the inverse of the correlation. */
    public enum Kind {
        CONTINUOUS,
        DISCRETE,
        DERIVED
    }

    public static ColumnKinds unknown(int columns) {
        Kind[] kinds = new Kind[columns];
        Arrays.fill(kinds, Kind.CONTINUOUS);
        return new ColumnKinds(kinds, new double[columns]);
    }

    /** Whether the variance that a relation leaves is no more than rounding, which is expected to leave {@code byRounding}. */
    public static boolean isRounding(double left, double byRounding) {
        return left <= Math.min(MOST_LEFT, ROUNDING_MARGIN * byRounding);
    }

    public ColumnKinds select(int[] positions) {
        return new ColumnKinds(
                IntStream.of(positions).mapToObj(i -> kinds[i]).toArray(Kind[]::new),
                Indexes.numeric(positions.length, k -> rounding[positions[k]]));
    }

    public BitSet which(Kind kind) {
        BitSet found = new BitSet();
        IntStream.of(Indexes.which(kinds.length, i -> kinds[i] == kind)).forEach(found::set);
        return found;
    }

    /** The columns to take for independent of all others. There are none if they would leave fewer than two. */
    public BitSet unmovable() {
        BitSet found = which(Kind.CONTINUOUS);
        if (found.cardinality() < 2) {
            return new BitSet();
        }
        found.flip(0, kinds.length);
        return found;
    }
}
