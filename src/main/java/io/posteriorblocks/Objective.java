package io.posteriorblocks;

/** What the blocks are chosen for. */
public enum Objective {
    /** A cut of the tree; among several candidates, the one with the largest mean silhouette width. */
    SILHOUETTE,
    /** The lowest forecast cost that a search finds under the size limit. */
    MIXING
}
