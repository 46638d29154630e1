package io.posteriorblocks;

/** The matrix that, times 2.38²/d, is the proposal covariance of a block of d parameters. */
public enum Proposals {
    /** The block's posterior covariance while all other parameters are held fixed. */
    CONDITIONAL,
    /** The block's part of the posterior covariance. */
    MARGINAL,
    /** The identity. */
    IDENTITY
}
