package io.posteriorblocks.internal.values;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Whether a random walk can move each column, and why not. The classifier decides the kinds, and all other code only
 * reads them.
 *
 * @param rounding the share of each column's variance that comes from the digits it was stored with, or 0 if that is
 *     unknown
 */
public record ColumnKinds(Reason[] reasons, double[] rounding, Digits digits) {
    /** A random walk can move only a continuous column. */
    public enum Kind {
        CONTINUOUS,
        DISCRETE,
        DERIVED
    }

    /** What gave a column its kind. Saved correlations spell these as flags, so a name never changes. */
    public enum Reason {
        NONE(Kind.CONTINUOUS),
        WHOLE_NUMBERS(Kind.DISCRETE),
        VALUES_ON_A_GRID(Kind.DISCRETE),
        GENERATED_QUANTITY(Kind.DERIVED),
        FUNCTION_OF_OTHERS(Kind.DERIVED),
        LINEAR_COMBINATION(Kind.DERIVED);

        public final Kind kind;

        Reason(Kind kind) {
            this.kind = kind;
        }
    }

    public static ColumnKinds unknown(int columns, Digits digits) {
        Reason[] reasons = new Reason[columns];
        Arrays.fill(reasons, Reason.NONE);
        return new ColumnKinds(reasons, new double[columns], digits);
    }

    public ColumnKinds select(int[] columns) {
        return new ColumnKinds(
                IntStream.of(columns).mapToObj(i -> reasons[i]).toArray(Reason[]::new),
                Indexes.numeric(columns.length, k -> rounding[columns[k]]),
                digits);
    }

    public ColumnKinds with(Reason reason, BitSet columns) {
        Reason[] changed = reasons.clone();
        columns.stream().forEach(column -> changed[column] = reason);
        return new ColumnKinds(changed, rounding, digits);
    }

    public Kind kind(int column) {
        return reasons[column].kind;
    }

    public boolean isMovable(int column) {
        return reasons[column] == Reason.NONE;
    }

    public BitSet which(Predicate<Reason> test) {
        BitSet found = new BitSet();
        IntStream.of(Indexes.which(reasons.length, i -> test.test(reasons[i]))).forEach(found::set);
        return found;
    }

    /**
     * The columns to take for independent of all others. If fewer than two would be left to form blocks, these are only the
     * linear combinations, with which the correlation has no inverse.
     */
    public BitSet detached() {
        BitSet unmovable = which(reason -> reason != Reason.NONE);
        return reasons.length - unmovable.cardinality() >= 2 ? unmovable : which(Reason.LINEAR_COMBINATION::equals);
    }
}
