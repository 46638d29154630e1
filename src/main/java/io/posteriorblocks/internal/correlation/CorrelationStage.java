package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.Chunk;
import io.posteriorblocks.internal.input.Draws;
import io.posteriorblocks.internal.input.Parameters;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.SuppliedMatrix;
import io.posteriorblocks.internal.input.Tally;
import io.posteriorblocks.internal.matrix.Tile;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.spark.Gather;
import io.posteriorblocks.internal.spark.Sealed;
import io.posteriorblocks.internal.wording.Remarks;
import io.posteriorblocks.internal.wording.Words;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Computes the correlation on executors. While a task can hold the whole matrix, each sums its own draws and the sums
 * merge. Beyond that, the draws are cut into stripes of parameters, and each task owns one tile.
 */
public final class CorrelationStage {
    private static final String TITLE = "Correlating the parameters";
    private static final int MAX_WAVES = 8;
    private static final int MERGED_AT_ONCE = 16;

    private final Cluster cluster;
    private final Source source;
    private final Remarks remarks;

    private CorrelationStage(Cluster cluster, Source source, Remarks remarks) {
        this.cluster = cluster;
        this.source = source;
        this.remarks = remarks;
    }

    public static Correlation of(Cluster cluster, Draws draws, Remarks remarks) {
        CorrelationStage stage = new CorrelationStage(cluster, draws, remarks);
        return draws.names().size() <= cluster.sizes().maxAccumulated()
                ? cluster.stages().run("correlation", TITLE, () -> stage.byMoments(draws.chunks()))
                : stage.byTiles(draws);
    }

    public static Correlation of(Cluster cluster, SuppliedMatrix supplied, Remarks remarks) {
        return cluster.stages().run("read", "Reading the correlation", () -> {
            SuppliedMatrix.Loaded loaded = supplied.loader().get();
            int[] kept =
                    loaded.parameters().checked(supplied.description(), remarks).clustered();
            return new Correlation(
                    loaded.parameters(),
                    DistributedMatrix.scatter(
                            cluster, kept.length, (i, j) -> loaded.matrix().at(kept[i], kept[j])));
        });
    }

    private Correlation byMoments(JavaRDD<Chunk> chunks) {
        int size = source.names().size();
        Cluster.BlasSource blas = cluster.blas();
        JavaRDD<Moments> parts = Gather.runs(chunks, MAX_WAVES * cluster.sizes().cores())
                .mapPartitions(
                        some -> List.of(Moments.of(blas.get(), size, some)).iterator());
        // Unlike treeReduce, this merges in a fixed order, so that a second run gives the same bits.
        while (parts.getNumPartitions() > MERGED_AT_ONCE) {
            cluster.cache(parts, StorageLevel.DISK_ONLY()).count();
            parts = Gather.runs(parts, (parts.getNumPartitions() + MERGED_AT_ONCE - 1) / MERGED_AT_ONCE)
                    .mapPartitions(some -> {
                        Moments merged = Moments.empty(size);
                        while (some.hasNext()) {
                            merged = merged.merge(some.next());
                        }
                        return List.of(merged).iterator();
                    });
        }
        Moments[] all = {Moments.empty(size)};
        cluster.collect(parts, (long) size * size * Double.BYTES, part -> all[0] = all[0].merge(part));
        Parameters parameters = parameters(List.of(all[0].stats()), all[0].tally());
        int[] kept = parameters.clustered();
        return new Correlation(parameters, DistributedMatrix.scatter(cluster, kept.length, all[0].correlation(kept)));
    }

    private Correlation byTiles(Draws draws) {
        SliceStage sliced = SliceStage.of(
                cluster, draws, cluster.sizes().tiling(source.names().size()));
        Parameters parameters = parameters(sliced.stats(), sliced.tally());
        List<Stripe> stripes = sliced.stats().stream().map(Stripe::of).toList();
        DistributedMatrix matrix =
                cluster.stages().run("correlation", TITLE, () -> multiply(sliced.byStripe(), stripes));
        sliced.release();
        return new Correlation(parameters, matrix);
    }

    private DistributedMatrix multiply(JavaRDD<Slice> slices, List<Stripe> all) {
        int[] used = IntStream.range(0, all.size())
                .filter(s -> all.get(s).usable().length > 0)
                .toArray();
        List<Stripe> stripes = IntStream.of(used).mapToObj(all::get).toList();
        Tiling tiling = Tiling.ofWidths(
                stripes.stream().mapToInt(stripe -> stripe.usable().length).toArray());
        IntFunction<int[]> partitions =
                s -> IntStream.iterate(used[s], p -> p < slices.getNumPartitions(), p -> p + all.size())
                        .toArray();
        JavaRDD<Slice> rows = Gather.of(slices, tiling.tiles(), t -> partitions.apply(tiling.rowStripe(t)));
        JavaRDD<Slice> columns = Gather.of(slices, tiling.tiles(), t -> partitions.apply(tiling.columnStripe(t)));
        Cluster.BlasSource blas = cluster.blas();
        List<Sealed<Stripe>> sealed = stripes.stream()
                .map(stripe -> new Sealed<>(Stripe.class, stripe))
                .toList();
        JavaRDD<Tile> tiles = rows.zipPartitions(
                        columns, (a, b) -> List.of(new Tuple2<>(a, b)).iterator())
                .mapPartitionsWithIndex(
                        (t, pair) -> {
                            Tuple2<Iterator<Slice>, Iterator<Slice>> sides = pair.next();
                            Stripe row = sealed.get(tiling.rowStripe(t)).open();
                            double[] values = tiling.rowStripe(t) == tiling.columnStripe(t)
                                    ? row.correlate(blas.get(), sides._1())
                                    : row.correlate(
                                            blas.get(),
                                            sides._1(),
                                            sealed.get(tiling.columnStripe(t)).open(),
                                            sides._2());
                            return List.of(new Tile(tiling, t, values)).iterator();
                        },
                        false);
        cluster.cache(tiles, cluster.memory().level(tiling.bytes(), tiling.bytes()))
                .count();
        return new DistributedMatrix(tiling, tiles);
    }

    /** What the statistics of consecutive stripes say of the parameters. */
    private Parameters parameters(List<ColumnStats> stripes, Tally tally) {
        tally.tell(remarks);
        ColumnStats first = stripes.get(0);
        if (first.rows() < 2) {
            throw new InvalidInputException(source.description() + " gives " + Words.count(first.rows(), "draw")
                    + ", and a correlation needs at least 2. "
                    + Stream.concat(remarks.notes().stream(), remarks.warnings().stream())
                            .collect(Collectors.joining(" ")));
        }
        int size = source.names().size();
        Parameters parameters =
                new Parameters(source.names(), new String[size], new double[size], first.rows(), first.effectiveRows());
        int position = 0;
        for (ColumnStats stripe : stripes) {
            for (int c = 0; c < stripe.columns(); c++, position++) {
                parameters.reasons()[position] = stripe.reason(c);
                parameters.deviations()[position] = stripe.deviation(c);
            }
        }
        return parameters.checked(source.description(), remarks);
    }
}
