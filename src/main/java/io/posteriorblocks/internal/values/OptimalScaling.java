package io.posteriorblocks.internal.values;

/** The optimal scaling of a random-walk Metropolis proposal for a Gaussian (Roberts, Gelman and Gilks 1997). */
public final class OptimalScaling {
    private OptimalScaling() {}

    /** The proposal's covariance as a multiple of the Gaussian's. */
    public static double of(int dimensions) {
        return 2.38 * 2.38 / dimensions;
    }
}
