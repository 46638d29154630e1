package io.posteriorblocks.internal.matrix;

import io.posteriorblocks.FloatingPoint;
import java.io.Serializable;

/**
 * A rectangle of a symmetric matrix, on or above the diagonal. A diagonal tile holds both of its triangles. Rows and
 * columns are counted from the tile's own corner. Tiles travel between tasks, so this is a class: Kryo cannot serialise
 * a record.
 *
 * <p>Only tiles on or above the diagonal are kept, so a row's entries left of the diagonal are read down the columns of
 * tiles. So a tile is stored as narrow bands of columns, one after the other, and a column's entries share memory
 * pages. Stored by rows, a column takes two to five times as long to read.
 */
public final class Tile implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A narrower band keeps more of a column on one page, and cuts a row into more pieces. */
    private static final int BAND = 32;

    private final int firstRow;
    private final int firstColumn;
    private final int rows;
    private final int columns;
    private final NumberArray values;

    /** NaN, unless this tile is a {@link #complement}. */
    private final double zeroBelow;

    /** A tile of zeros. */
    public Tile(Tiling tiling, int number, FloatingPoint precision) {
        this.firstRow = tiling.start(tiling.rowStripe(number));
        this.firstColumn = tiling.start(tiling.columnStripe(number));
        this.rows = tiling.width(tiling.rowStripe(number));
        this.columns = tiling.width(tiling.columnStripe(number));
        this.values = new NumberArray(precision, rows * Math.floorDiv(columns + BAND - 1, BAND) * BAND);
        this.zeroBelow = Double.NaN;
    }

    private Tile(Tile source, double zeroBelow) {
        this.firstRow = source.firstRow;
        this.firstColumn = source.firstColumn;
        this.rows = source.rows;
        this.columns = source.columns;
        this.values = source.values;
        this.zeroBelow = zeroBelow;
    }

    /** A tile filled from {@code entries}, which is indexed by the rows and columns of the whole matrix. */
    public static Tile of(Tiling tiling, int number, FloatingPoint precision, Entries entries) {
        Tile tile = new Tile(tiling, number, precision);
        for (int i = 0; i < tile.rows; i++) {
            for (int j = 0; j < tile.columns; j++) {
                tile.set(i, j, entries.at(tile.firstRow + i, tile.firstColumn + j));
            }
        }
        return tile;
    }

    /** A view for reading, with 1−|x| for each entry x, or 0 where that is below a limit. It takes no memory. */
    public Tile complement(double zeroBelow) {
        return new Tile(this, zeroBelow);
    }

    public int firstRow() {
        return firstRow;
    }

    public int firstColumn() {
        return firstColumn;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public FloatingPoint precision() {
        return values.precision();
    }

    public boolean isDiagonal() {
        return firstRow == firstColumn;
    }

    public double at(int row, int column) {
        return viewed(values.get(index(row, column)));
    }

    public void set(int row, int column, double value) {
        values.set(index(row, column), value);
    }

    /** Copies {@code count} entries of a row, from a column on, to the start of {@code into}. */
    public void readRow(int row, int from, int count, double[] into) {
        readRow(row, from, count, into, 0);
    }

    /** The absolute values of the rows. Floats reach a product without being widened, which saves it a tenth of its time. */
    public Operand.LineCopier absoluteRows() {
        return new Operand.LineCopier() {
            @Override
            public void copy(int row, int from, int count, double[] into) {
                readRow(row, from, count, into);
                for (int k = 0; k < count; k++) {
                    into[k] = Math.abs(into[k]);
                }
            }

            @Override
            public void copy(int row, int from, int count, double[] scratch, float[] into) {
                if (precision() == FloatingPoint.DOUBLE || !Double.isNaN(zeroBelow)) {
                    Operand.LineCopier.super.copy(row, from, count, scratch, into);
                    return;
                }
                for (int done = 0, run; done < count; done += run) {
                    run = Math.min(count - done, BAND - (from + done) % BAND);
                    System.arraycopy(values.floats(), index(row, from + done), into, done, run);
                }
                for (int k = 0; k < count; k++) {
                    into[k] = Math.abs(into[k]);
                }
            }
        };
    }

    /** Copies this tile's part of a row of the whole matrix, which may be a column here, to {@code into} from an index on. */
    public void readPartOf(int matrixRow, double[] into, int at) {
        if (matrixRow < firstRow + rows) {
            readRow(matrixRow - firstRow, 0, columns, into, at);
            return;
        }
        for (int row = 0, top = index(0, matrixRow - firstColumn); row < rows; row++) {
            into[at + row] = values.get(top + row * BAND);
        }
        view(into, at, rows);
    }

    /** The column of the whole matrix at which this tile's part of a row starts. */
    public int startOfPart(int matrixRow) {
        return matrixRow < firstRow + rows ? firstColumn : firstRow;
    }

    /** Sets a row's entries from a column on, to the same entries of {@code line}. */
    public void writeRow(int row, int from, double[] line) {
        for (int column = from; column < columns; ) {
            int shift = index(row, column) - column;
            for (int end = Math.min(columns, (column | (BAND - 1)) + 1); column < end; column++) {
                values.set(shift + column, line[column]);
            }
        }
    }

    /** Copies the upper triangle of a diagonal tile onto the lower. */
    public void mirror() {
        for (int left = 0; left < columns; left += BAND) {
            for (int row = left; row < rows; row++) {
                for (int column = left; column < Math.min(row, left + BAND); column++) {
                    values.set(index(row, column), values.get(index(column, row)));
                }
            }
        }
    }

    private int index(int row, int column) {
        return (column & -BAND) * rows + row * BAND + (column & (BAND - 1));
    }

    private void readRow(int row, int from, int count, double[] into, int at) {
        for (int done = 0; done < count; ) {
            int some = Math.min(count - done, BAND - ((from + done) & (BAND - 1)));
            values.read(index(row, from + done), into, at + done, some);
            done += some;
        }
        view(into, at, count);
    }

    private void view(double[] line, int from, int count) {
        if (!Double.isNaN(zeroBelow)) {
            for (int k = from; k < from + count; k++) {
                line[k] = viewed(line[k]);
            }
        }
    }

    private double viewed(double value) {
        double complement = 1 - Math.abs(value);
        return Double.isNaN(zeroBelow) ? value : complement < zeroBelow ? 0 : complement;
    }
}
