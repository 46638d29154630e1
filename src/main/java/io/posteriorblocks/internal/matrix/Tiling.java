package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Cuts the indexes of a symmetric matrix into stripes. The tiles are the pairs of stripes on or above the diagonal.
 * Diagonal tiles are numbered last, because they take half the work and so shorten the last wave of tasks.
 */
public record Tiling(int[] starts) implements Serializable {
    /** Stripes whose widths differ by at most one. */
    public static Tiling even(int size, int stripes) {
        int count = Math.max(1, Math.min(size, stripes));
        return new Tiling(IntStream.rangeClosed(0, count)
                .map(s -> (int) ((long) size * s / count))
                .toArray());
    }

    /** Stripes with the given widths, which must be positive. */
    public static Tiling ofWidths(int[] widths) {
        return new Tiling(Indexes.starts(IntStream.of(widths)));
    }

    public int size() {
        return starts[stripes()];
    }

    public int stripes() {
        return starts.length - 1;
    }

    public int start(int stripe) {
        return starts[stripe];
    }

    public int end(int stripe) {
        return starts[stripe + 1];
    }

    public int width(int stripe) {
        return end(stripe) - start(stripe);
    }

    public int stripeOf(int index) {
        return Indexes.findInterval(index, starts);
    }

    public int tiles() {
        return stripes() * (stripes() + 1) / 2;
    }

    /** The number of the tile where two stripes cross, in either order. */
    public int tile(int a, int b) {
        int high = Math.max(a, b);
        return a == b ? tiles() - stripes() + a : high * (high - 1) / 2 + Math.min(a, b);
    }

    public int rowStripe(int tile) {
        int column = columnStripe(tile);
        return tile >= tiles() - stripes() ? column : tile - column * (column - 1) / 2;
    }

    public int columnStripe(int tile) {
        int firstDiagonal = tiles() - stripes();
        return tile >= firstDiagonal ? tile - firstDiagonal : (int) ((1 + Math.sqrt(1 + 8.0 * tile)) / 2);
    }

    /** A tile's row stripe and, unless that is the same, its column stripe. */
    public int[] stripesOf(int tile) {
        return IntStream.of(rowStripe(tile), columnStripe(tile)).distinct().toArray();
    }

    /** The tiles that hold a stripe's rows, from left to right. */
    public int[] tilesOf(int stripe) {
        return Indexes.integer(stripes(), other -> tile(stripe, other));
    }

    /** The bytes that the largest tile takes. */
    public long tileBytes(FloatingPoint precision) {
        long width = IntStream.range(0, stripes()).map(this::width).max().orElse(0);
        return width * width * precision.bytes();
    }

    /** The bytes that all tiles take together. */
    public long bytes(FloatingPoint precision) {
        long diagonal = IntStream.range(0, stripes())
                .mapToLong(s -> (long) width(s) * width(s))
                .sum();
        return ((long) size() * size() + diagonal) / 2 * precision.bytes();
    }
}
