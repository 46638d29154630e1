package io.posteriorblocks;

/** The part of a name such as {@code beta[3,1]} that decides its block. */
public enum GroupBy {
    /** What precedes the bracket. */
    VARIABLE,
    /** The first index. Names without one share a block. */
    INDEX
}
