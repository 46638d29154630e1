package io.posteriorblocks.internal.survey;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.correlation.CorrelationQueries;
import io.posteriorblocks.internal.correlation.DrawCorrelationsStage;
import io.posteriorblocks.internal.correlation.Moments;
import io.posteriorblocks.internal.correlation.SliceStage;
import io.posteriorblocks.internal.correlation.StripeColumns;
import io.posteriorblocks.internal.correlation.StripeSlice;
import io.posteriorblocks.internal.correlation.TileCorrelationsStage;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.OrderedSum;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.spark.Tasks;
import io.posteriorblocks.internal.survey.ColumnTotals.Measured;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.ColumnEvidence;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.wording.Messages;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Reads the draws once, and leaves on the executors either their correlation or the draws themselves. */
@SuppressWarnings("serial")
public record SurveyStage(SparkRun spark, DistributedDraws draws, Messages messages) {
    /** The driver diagnoses fewer values than this, in about 10 ms, without starting another thread. */
    private static final int VALUES_PER_THREAD = 200_000;

    /** About what a task returns for one parameter: its statistics, its diagnosis and its sampled rows. */
    private static final long BYTES_PER_PARAMETER = 600;

    /** What one task has summed of its rows. */
    private static final class Part implements Serializable {
        private static final long serialVersionUID = 1L;

        private final ColumnTotals totals;
        private Moments moments;

        Part(int columns, ChainBins bins) {
            this.totals = new ColumnTotals(columns, bins);
            this.moments = Moments.empty(columns);
        }

        void absorb(Part other) {
            totals.absorb(other.totals);
            moments = moments.merge(other.moments);
        }
    }

    /**
     * Also builds the whole correlation. While a task can hold it, each sums its own draws and the sums merge. Beyond that,
     * the draws are cut into stripes of parameters, and each task owns one tile.
     *
     * @param level how to cache a matrix that is computed by tiles
     */
    public Survey buildingMatrix(FloatingPoint precision, StorageLevel level) {
        return spark.sizes().canAccumulate(size(), draws.bins())
                ? spark.stage(Stage.CORRELATION, () -> byMoments(precision))
                : byTiles(precision, level);
    }

    /** Caches about this many draws in stripes of whole columns, and builds no matrix. */
    public Survey cachingDraws(long count) {
        int panels = spark.sizes().panels(size(), count).stripes();
        Tiling tiling = spark.sizes().columnStripes(size(), count, panels);
        ChainBins bins = draws.bins();
        Partitions<StripeSlice> slices =
                SliceStage.of(draws.chunks(), tiling, 1).slices();
        spark.runShuffle(Stage.READ_DRAWS, slices);
        Partitions<Tuple2<StripeColumns, SerializedValue<Measured>>> stripes = Tasks.map(slices, (stripe, own) -> {
            List<StripeSlice> all = IteratorUtils.toList(own);
            Measured measured = ColumnTotals.measure(all.iterator(), tiling.width(stripe), bins, tiling.size());
            return new Tuple2<>(new StripeColumns(stripe, all, measured.stats()), new SerializedValue<>(measured));
        });
        spark.cache(stripes, StorageLevel.MEMORY_AND_DISK());
        List<Measured> measured =
                collect(stripes, tiling, (stripe, own) -> own.next()._2().open());
        Parameters parameters = SurveyFindings.parameters(draws, measured, messages);
        Tiling usable = new Tiling(Indexes.starts(
                measured.stream().mapToInt(stripe -> stripe.stats().usable().length)));
        return survey(
                parameters,
                measured,
                new DrawCorrelationsStage(stripes.map(Tuple2::_1), usable, parameters.draws(), panels));
    }

    /** Reads the draws again, and gives the autocorrelations at lag 1 of a few series that a function computes from each chunk. */
    public static DoubleStream autocorrelations(
            SparkRun spark, DistributedDraws draws, int count, Function<DrawChunk, DrawChunk> series) {
        Part all = sum(spark, draws.chunks().map(series), count, draws.bins(), FloatingPoint.DOUBLE);
        return all.totals.diagnose(all.moments.stats(), draws.bins(), count, 1).diagnoses().diagnoses().stream()
                .mapToDouble(Diagnosis::autocorrelation);
    }

    private Survey byMoments(FloatingPoint precision) {
        Part all = sum(spark, draws.chunks(), size(), draws.bins(), precision);
        int threads = (int) Math.min(
                Runtime.getRuntime().availableProcessors(),
                (long) size() * draws.bins().count() / VALUES_PER_THREAD + 1);
        List<Measured> measured = List.of(all.totals.diagnose(all.moments.stats(), draws.bins(), size(), threads));
        Parameters parameters = SurveyFindings.parameters(draws, measured, messages);
        DistributedMatrix matrix =
                DistributedMatrix.scatter(spark, parameters.clustered(), precision, all.moments.correlation());
        return survey(parameters, measured, new TileCorrelationsStage(matrix));
    }

    private static Part sum(
            SparkRun spark, Partitions<DrawChunk> chunks, int columns, ChainBins bins, FloatingPoint precision) {
        Supplier<Blas> blas = spark.blas();
        Part all = new Part(columns, bins);
        long bytes = (columns + bins.valuesPerParameter()) * columns * Double.BYTES;
        OrderedSum.addTo(all, spark, chunks, bytes, Part::absorb, some -> {
            Part own = new Part(columns, bins);
            own.moments = Moments.of(blas.get(), precision, columns, Iterators.map(some, own.totals::add));
            return own;
        });
        return all;
    }

    private Survey byTiles(FloatingPoint precision, StorageLevel level) {
        ChainBins bins = draws.bins();
        Tiling tiling = spark.sizes().tiling(size(), bins);
        SliceStage sliced = SliceStage.of(
                draws.chunks(), tiling, spark.sizes().bands(draws.chunks().getNumPartitions(), tiling.stripes()));
        spark.stage(Stage.READ_DRAWS, spark.cache(sliced.slices(), StorageLevel.MEMORY_AND_DISK())::count);
        List<Measured> measured = collect(
                sliced.stripes(tiling.stripes(), stripe -> stripe),
                tiling,
                (stripe, slices) -> ColumnTotals.measure(slices, tiling.width(stripe), bins, tiling.size()));
        Parameters parameters = SurveyFindings.parameters(draws, measured, messages);
        DistributedMatrix matrix =
                sliced.multiply(spark, measured.stream().map(Measured::stats).toList(), precision);
        spark.stage(Stage.CORRELATION, spark.cache(matrix.tiles(), level)::count);
        sliced.slices().unpersist(false);
        return survey(parameters, measured, new TileCorrelationsStage(matrix));
    }

    private <T> List<Measured> collect(
            Partitions<T> stripes, Tiling tiling, Function2<Integer, Iterator<T>, Measured> work) {
        List<Measured> measured = new ArrayList<>();
        spark.perform(
                Stage.DIAGNOSTICS,
                () -> spark.collectEach(stripes, BYTES_PER_PARAMETER * tiling.width(0), work, measured::add));
        return measured;
    }

    private Survey survey(Parameters parameters, List<Measured> measured, CorrelationQueries correlations) {
        RowTally tally = measured.get(0).tally();
        ColumnEvidence evidence = new ColumnEvidence(
                ColumnKinds.unknown(size(), tally.digits()),
                measured.stream()
                        .flatMap(stripe -> stripe.sample().columns().stream())
                        .toList(),
                tally.fractional(),
                draws.origin().dimension());
        return new Survey(parameters, evidence, correlations, Optional.of(draws));
    }

    private int size() {
        return draws.names().size();
    }
}
