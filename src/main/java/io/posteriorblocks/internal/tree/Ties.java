package io.posteriorblocks.internal.tree;

/**
 * When two distances count as equal. Distances that are equal in exact arithmetic come out differing in their last
 * digits, and how depends on the tiling and the processor. Were that to decide a merge, the blocks would too.
 */
public final class Ties {
    private static final double RELATIVE = 1e-11;
    private static final double ABSOLUTE = 1e-14;

    private Ties() {}

    /** The largest value that is tied with this one. */
    public static double limit(double value) {
        return value + Math.abs(value) * RELATIVE + ABSOLUTE;
    }
}
