package io.posteriorblocks.internal.tree;

import io.posteriorblocks.FloatingPoint;

/**
 * Decides when two distances count as equal. Distances that are equal in exact arithmetic differ in their last digits,
 * depending on the tiling and the processor. That rounding must not decide a merge, or it would decide the blocks. Each
 * precision has a relative and an absolute tolerance, which add up.
 */
public enum Ties {
    DOUBLE(1e-11, 1e-14),
    SINGLE(2e-6, 5e-7);

    private final double relative;
    private final double absolute;

    Ties(double relative, double absolute) {
        this.relative = relative;
        this.absolute = absolute;
    }

    public static Ties of(FloatingPoint precision) {
        return precision == FloatingPoint.DOUBLE ? DOUBLE : SINGLE;
    }

    /** The largest value that is tied with this one. */
    public double limit(double value) {
        return value + Math.abs(value) * relative + absolute;
    }
}
