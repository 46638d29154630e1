package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A symmetric matrix in one process. It is stored in tiles, so that no array index overflows at large sizes. */
public final class SymmetricMatrix implements Entries {
    /** Tiles of this edge take 8 MB, so the heap needs no long free stretch for them. */
    private static final int STRIPE = 1000;

    private final Tiling tiling;
    private final Tile[] tiles;
    private final int[] stripeOf;

    /** Shares the tiles, which are given in the tiling's order. */
    public SymmetricMatrix(Tiling tiling, List<Tile> tiles) {
        this.tiling = tiling;
        this.tiles = tiles.toArray(Tile[]::new);
        this.stripeOf = Indexes.integer(tiling.size(), tiling::stripeOf);
    }

    public static SymmetricMatrix zeros(int size) {
        return of(size, (row, column) -> 0);
    }

    public static SymmetricMatrix of(int size, Entries entries) {
        Tiling tiling = Tiling.even(size, (size + STRIPE - 1) / STRIPE);
        return new SymmetricMatrix(
                tiling, Indexes.list(tiling.tiles(), t -> Tile.of(tiling, t, FloatingPoint.DOUBLE, entries)));
    }

    public int size() {
        return tiling.size();
    }

    public FloatingPoint precision() {
        return tiles[0].precision();
    }

    @Override
    public double at(int row, int column) {
        int low = Math.min(row, column);
        int high = Math.max(row, column);
        Tile tile = tiles[tiling.tile(stripeOf[low], stripeOf[high])];
        return tile.at(low - tile.firstRow(), high - tile.firstColumn());
    }

    public Tiling tiling() {
        return tiling;
    }

    /** Copies a row's entries in one stripe of columns to the same places of {@code into}. */
    public void read(int row, int stripe, double[] into) {
        tiles[tiling.tile(stripeOf[row], stripe)].readPartOf(row, into, tiling.start(stripe));
    }

    /** A row's entries left of the diagonal. */
    public double[] beforeDiagonal(int row) {
        double[] line = new double[tiling.end(stripeOf[row])];
        IntStream.rangeClosed(0, stripeOf[row]).forEach(stripe -> read(row, stripe, line));
        return Arrays.copyOf(line, row);
    }

    /**
     * Sets entries (row, c) and (c, row) to {@code from[c]} for the first {@code count} columns. The matrix must not
     * share its tiles.
     */
    public void writeRow(int row, int count, double[] from) {
        for (int column = 0; column < count; column++) {
            int low = Math.min(row, column);
            int high = Math.max(row, column);
            Tile tile = tiles[tiling.tile(stripeOf[low], stripeOf[high])];
            tile.set(low - tile.firstRow(), high - tile.firstColumn(), from[column]);
            if (tile.isDiagonal()) {
                tile.set(high - tile.firstRow(), low - tile.firstColumn(), from[column]);
            }
        }
    }

    /** All rows as separate arrays, which takes twice this matrix's memory. */
    public double[][] toRows() {

        double[][] rows = new double[size()][size()];
        for (int row = 0; row < rows.length; row++) {
            for (int stripe = 0; stripe < tiling.stripes(); stripe++) {
                read(row, stripe, rows[row]);
            }
        }
        return rows;
    }
}
