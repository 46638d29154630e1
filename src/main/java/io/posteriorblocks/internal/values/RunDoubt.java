package io.posteriorblocks.internal.values;

/** A reason to doubt a trial run as a whole, which no parameter's figures show. */
public enum RunDoubt {
    /** The rows of several chains seem to have been read as one chain. */
    LOST_CHAINS,
    /** The draws are from an approximation without correlations. */
    MEAN_FIELD,
    /** A few rows are so far from the others that they set the correlations. */
    WILD_ROWS,
    /** The sampler itself reports transitions that diverged. */
    DIVERGENCES
}
