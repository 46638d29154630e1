package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.Gather;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.trust.BinSums;
import io.posteriorblocks.internal.trust.ConvergenceChecks;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.wording.Remarked;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Reads the draws, cuts them into stripes of parameters, caches those, and measures each stripe. */
@SuppressWarnings("serial")
final class SliceStage {

    /** What a task finds in all slices of one stripe. */
    private record Measured(ColumnStats stats, RowTally tally, Diagnosis[] diagnoses) implements Serializable {}

    /** How the slices are cached. */
    enum Cache {
        BY_STRIPE,
        BY_DRAW
    }

    /**
     * The draws in the executors' cache, cut into stripes of parameters.
     *
     * @param byStripe partition {@code p * stripes + s} is stripe s of partition p of the draws
     * @param cached the cached slices. Under {@link Cache#BY_DRAW}, those of one chunk follow each other
     */
    record SlicedDraws(
            Parameters parameters,
            List<StandardisedStripe> stripes,
            JavaRDD<StripeSlice> byStripe,
            JavaRDD<Tuple2<Integer, StripeSlice>> cached) {}

    private SliceStage() {}

    static Remarked<SlicedDraws> of(SparkRun spark, DistributedDraws draws, Tiling tiling, Cache cache) {
        int stripes = tiling.stripes();
        JavaRDD<Tuple2<Integer, StripeSlice>> keyed = slice(draws.chunks(), tiling);
        int partitions = keyed.getNumPartitions() * stripes;
        JavaRDD<Tuple2<Integer, StripeSlice>> cached = spark.cache(
                cache == Cache.BY_DRAW ? keyed : shuffle(keyed, partitions), StorageLevel.MEMORY_AND_DISK());
        spark.stage(Stage.READ_DRAWS, cached::count);
        JavaRDD<StripeSlice> byStripe = (cache == Cache.BY_DRAW ? shuffle(cached, partitions) : cached).map(Tuple2::_2);

        ChainBins bins = draws.bins();
        List<Measured> measured = new ArrayList<>();
        Function2<Integer, Iterator<StripeSlice>, Measured> measure =
                (stripe, slices) -> measure(slices, tiling.width(stripe), bins, tiling.size());
        JavaRDD<StripeSlice> whole = wholeStripes(byStripe, stripes);
        spark.stages()
                .perform(
                        Stage.DIAGNOSTICS,
                        () -> spark.collectEach(whole, 150L * tiling.width(0), measure, measured::add));
        List<ColumnStats> stats = measured.stream().map(Measured::stats).toList();
        List<Diagnosis> diagnoses = measured.stream()
                .flatMap(stripe -> Stream.of(stripe.diagnoses()))
                .toList();
        return ParameterStage.of(draws, stats, diagnoses, measured.get(0).tally())
                .map(parameters -> new SlicedDraws(
                        parameters, stats.stream().map(StandardisedStripe::of).toList(), byStripe, cached));
    }

    /** Partition s holds all slices of stripe s, in the order of the draws. */
    static JavaRDD<StripeSlice> wholeStripes(JavaRDD<StripeSlice> byStripe, int stripes) {
        int partitions = byStripe.getNumPartitions();
        return Gather.of(
                byStripe,
                stripes,
                s -> IntStream.iterate(s, p -> p < partitions, p -> p + stripes).toArray());
    }

    /** Cuts the chunks into slices, and keys each by the number of its partition in {@link SlicedDraws#byStripe}. */
    private static JavaRDD<Tuple2<Integer, StripeSlice>> slice(JavaRDD<DrawChunk> chunks, Tiling tiling) {
        int stripes = tiling.stripes();
        return chunks.mapPartitionsWithIndex(
                (partition, some) -> Iterators.flatMap(some, chunk -> {
                    IntFunction<StripeSlice> slices = StripeSlice.cut(chunk, tiling);
                    return IntStream.range(0, stripes)
                            .mapToObj(s -> new Tuple2<>(partition * stripes + s, slices.apply(s)))
                            .iterator();
                }),
                false);
    }

    /** Each partition receives slices from one task only, so the shuffle keeps their order. */
    private static JavaRDD<Tuple2<Integer, StripeSlice>> shuffle(
            JavaRDD<Tuple2<Integer, StripeSlice>> keyed, int partitions) {
        return keyed.wrapRDD(JavaPairRDD.fromJavaRDD(keyed)
                .partitionBy(new HashPartitioner(partitions))
                .rdd());
    }

    private static Measured measure(Iterator<StripeSlice> slices, int width, ChainBins bins, int parameters) {
        ColumnStats stats = ColumnStats.empty(width);
        RowTally tally = new RowTally();
        BinSums binned = new BinSums(width, bins.count());
        while (slices.hasNext()) {
            DrawChunk chunk = slices.next().chunk();
            stats = stats.merge(ColumnStats.of(chunk));
            tally.add(chunk.tally());
            binned.add(chunk);
        }
        return new Measured(stats, tally, ConvergenceChecks.diagnose(binned, bins, parameters));
    }
}
