package io.posteriorblocks.internal.spark;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.matrix.Entries;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.matrix.Tile;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayList;
import java.util.List;

/** A symmetric matrix on the executors. Partition t holds tile t and nothing else. */
@SuppressWarnings("serial")
public record DistributedMatrix(Tiling tiling, FloatingPoint precision, Partitions<Tile> tiles) {
    /**
     * Distributes the {@code kept} rows and columns of a matrix that the driver can read. Each tile is its own
     * broadcast, fetched only where it is needed.
     */
    public static DistributedMatrix scatter(SparkRun spark, int[] kept, FloatingPoint precision, Entries whole) {
        Entries entries = (i, j) -> whole.at(kept[i], kept[j]);
        Tiling tiling = spark.sizes().tiling(kept.length);
        List<SparkRun.Shared<Tile>> tiles =
                Indexes.list(tiling.tiles(), t -> spark.share(Tile.of(tiling, t, precision, entries)));
        return new DistributedMatrix(
                tiling,
                precision,
                spark.tasks(tiling.tiles()).map(t -> tiles.get(t).get()));
    }

    public int size() {
        return tiling.size();
    }

    public long bytes() {
        return tiling.bytes(precision);
    }

    /** The matrix on the driver, for reading. In a single process it shares the cached tiles. */
    public SymmetricMatrix collect(SparkRun spark) {
        List<Tile> all = new ArrayList<>();
        spark.collect(tiles, tiling.tileBytes(precision), all::add);
        return new SymmetricMatrix(tiling, all);
    }
}
