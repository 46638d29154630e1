package io.posteriorblocks;

/** What a NaN, an infinity or a missing value in the draws does. */
public enum NonFinite {
    /** Its parameter keeps its position and joins no block. */
    SET_ASIDE,
    /** Its draw is left out. */
    DROP_DRAWS,
    /** The input is refused. */
    FAIL
}
