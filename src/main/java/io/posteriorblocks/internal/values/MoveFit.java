package io.posteriorblocks.internal.values;

import io.posteriorblocks.JointMove;
import org.jspecify.annotations.Nullable;

/**
 * A joint move, and the further estimates that NIMBLE's version of the move uses for series.
 *
 * @param series null if no parameter is in a series
 */
public record MoveFit(JointMove move, @Nullable Series series) {
    /**
     * How the elements of a series, such as a random walk, depend on each other. The move's own stretches are fitted to
     * the increments.
     *
     * @param slopes each parameter's regression on the one before it, given the leaders, or 0
     * @param stretch the stretches of the values themselves, one row a leader
     */
    public record Series(double[] slopes, double[][] stretch) {}
}
