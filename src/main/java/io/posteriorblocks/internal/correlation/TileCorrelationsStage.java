package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.Tile;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.spark.SparkRun;
import java.io.Serializable;
import java.util.List;

/** Answers from the tiles of a correlation matrix that the run has anyway. */
@SuppressWarnings("serial")
public record TileCorrelationsStage(DistributedMatrix matrix) implements CorrelationQueries {
    @Override
    public StrongestCorrelations strongest(SparkRun spark, float floor, StrongestCorrelations.Remainder remainder) {
        StrongestCorrelations all = new StrongestCorrelations(matrix.size(), floor, remainder);
        spark.collect(
                matrix.tiles().flatMap(tile -> scan(tile, floor, remainder).iterator()),
                16L * StrongestCorrelations.KEPT * matrix.tiling().width(0),
                all::add);
        return all;
    }

    @Override
    public <T extends Serializable> List<T> solve(SparkRun spark, List<Submatrix> wanted, Submatrix.Solver<T> solver) {
        SubmatrixStage.Cutter<Tile> cutter = (tile, batch) -> List.of(new TileEntries(tile, batch));
        return new SubmatrixStage<>(spark, matrix.tiles(), cutter, spark.sharesHeapWith(matrix.bytes()))
                .solve(SubmatrixBatch.deal(wanted, matrix.size(), spark.sizes(), Long.MAX_VALUE), solver);
    }

    private static List<StrongestCorrelations.Excerpt> scan(
            Tile tile, float floor, StrongestCorrelations.Remainder remainder) {
        StrongestCorrelations rows = new StrongestCorrelations(tile.rows(), floor, remainder);
        StrongestCorrelations columns = new StrongestCorrelations(tile.columns(), floor, remainder);
        double[] line = new double[tile.columns()];
        for (int i = 0; i < tile.rows(); i++) {
            tile.readRow(i, 0, line.length, line);
            for (int j = tile.isDiagonal() ? i + 1 : 0; j < line.length; j++) {
                float r = (float) line[j];
                if (Math.abs(r) >= floor) {
                    rows.offer(i, tile.firstColumn() + j, r);
                    columns.offer(j, tile.firstRow() + i, r);
                }
                if (remainder == StrongestCorrelations.Remainder.SUMMED) {
                    rows.squares()[i] += r * r;
                    columns.squares()[j] += r * r;
                }
            }
        }
        return List.of(rows.excerpt(tile.firstRow()), columns.excerpt(tile.firstColumn()));
    }
}
