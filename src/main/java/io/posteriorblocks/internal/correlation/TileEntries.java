package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.matrix.Tile;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one tile of the correlation, with its mirror image, adds to the triangles of a {@link SubmatrixBatch}. */
final class TileEntries implements SubmatrixSums.Piece {
    private static final long serialVersionUID = 1L;

    private final int[] indexes;
    private final NumberArray values;

    TileEntries(Tile tile, SubmatrixBatch batch) {
        Submatrix.@Nullable Sum[] inRows = termsIn(batch, tile.firstRow(), tile.rows());
        Submatrix.@Nullable Sum[] inColumns = termsIn(batch, tile.firstColumn(), tile.columns());
        IntStream.Builder at = IntStream.builder();
        DoubleStream.Builder added = DoubleStream.builder();
        for (int k = 0; k < batch.size(); k++) {
            int[] variables = batch.variablesOf(k);
            for (int a = 0; a < variables.length; a++) {
                Submatrix.Sum rows = inRows[variables[a]];
                // A diagonal tile holds each pair twice.
                for (int b = tile.isDiagonal() ? a : 0; rows != null && b < variables.length; b++) {
                    Submatrix.Sum columns = inColumns[variables[b]];
                    if (columns != null) {
                        at.add(batch.triangleStart(k + 1)
                                - SubmatrixSums.entries(variables.length - Math.min(a, b))
                                + Math.abs(a - b));
                        // The variance of a sum has the mirrored pairs of its terms too.
                        added.add(covariance(tile, rows, columns) * (a == b && !tile.isDiagonal() ? 2 : 1));
                    }
                }
            }
        }
        this.indexes = at.build().toArray();
        this.values = new NumberArray(added.build().toArray());
    }

    @Override
    public boolean isEmpty() {
        return indexes.length == 0;
    }

    @Override
    public void addTo(SubmatrixSums sums) {
        for (int k = 0; k < indexes.length; k++) {
            sums.addEntry(indexes[k], values.values()[k]);
        }
    }

    /** Each variable's terms among some consecutive items, or null if it has none. */
    private static Submatrix.@Nullable Sum[] termsIn(SubmatrixBatch batch, int first, int count) {
        Submatrix.@Nullable Sum[] terms = new Submatrix.Sum[batch.variableCount()];
        for (int variable : batch.itemsIn(first, first + count)) {
            terms[variable] = new Submatrix.Sum(new int[] {batch.item(variable)}, new double[] {1});
        }
        batch.sumsIn(first, first + count).forEach((variable, sum) -> terms[variable] = sum);
        return terms;
    }

    private static double covariance(Tile tile, Submatrix.Sum rows, Submatrix.Sum columns) {
        double sum = 0;
        for (int i = 0; i < rows.items().length; i++) {
            for (int j = 0; j < columns.items().length; j++) {
                sum += rows.weights()[i]
                        * columns.weights()[j]
                        * tile.at(rows.items()[i] - tile.firstRow(), columns.items()[j] - tile.firstColumn());
            }
        }
        return sum;
    }
}
