package io.posteriorblocks;

/** How far apart two clusters are. */
public enum Linkage {
    /** The mean distance between their members (UPGMA). */
    AVERAGE,
    /** The largest distance between their members. */
    COMPLETE
}
