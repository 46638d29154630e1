package io.posteriorblocks.internal.matrix;

/** A symmetric matrix, as a function of 0-based indexes. */
@FunctionalInterface
public interface Entries {
    double at(int row, int column);
}
