package io.posteriorblocks;

/** How far apart two parameters are, given the correlation matrix R. */
public enum Distance {
    /** The Euclidean distance between their rows of 1−|R|, as in LaplacesDemon. It costs O(p³). */
    ROWS,
    /** 1−|r| itself, as in NIMBLE's autoBlock. It costs O(p²). */
    DIRECT
}
