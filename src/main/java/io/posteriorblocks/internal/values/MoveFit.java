package io.posteriorblocks.internal.values;

import io.posteriorblocks.JointMove;
import org.jspecify.annotations.Nullable;

/**
 * A joint move, and what lets NIMBLE's version of it do better.
 *
 * @param series null if no parameter is in one
 */
public record MoveFit(JointMove move, @Nullable Series series) {
    /**
     * How the elements of a series, such as a random walk, hang together. The move's own stretches are those of the steps.
     *
     * @param slopes each parameter's regression on the one before it, given the leaders, or 0
     * @param stretch the stretches of the values themselves, one row a leader
     */
    public record Series(double[] slopes, double[][] stretch) {}
}
