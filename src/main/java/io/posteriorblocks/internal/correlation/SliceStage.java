package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.spark.Tasks;
import io.posteriorblocks.internal.values.DrawChunk;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import scala.Tuple2;

/** Reads the draws, and shuffles them into stripes of parameters. */
@SuppressWarnings("serial")
final class SliceStage {
    private SliceStage() {}

    /** Partition {@code b * stripes + s} holds stripe s of band b of the draws' partitions, in the order of the draws. */
    static JavaRDD<StripeSlice> slice(DistributedDraws draws, Tiling tiling, int bands) {
        int stripes = tiling.stripes();
        Tiling banded = Tiling.even(draws.chunks().getNumPartitions(), bands);
        Function2<Integer, Iterator<DrawChunk>, Iterator<Tuple2<Long, StripeSlice>>> cut = (partition, chunks) -> {
            int first = banded.stripeOf(partition) * stripes;
            AtomicInteger seen = new AtomicInteger();
            return Iterators.flatMap(chunks, chunk -> {
                IntFunction<StripeSlice> slices = StripeSlice.cut(chunk, tiling);
                int number = seen.getAndIncrement();
                return Iterators.map(
                        IntStream.range(0, stripes).iterator(),
                        s -> new Tuple2<>(Tasks.address(first + s, partition, number), slices.apply(s)));
            });
        };
        return Tasks.sendInOrder(draws.chunks().mapPartitionsWithIndex(cut, false), banded.stripes() * stripes);
    }

    /** Collects what a task finds in each stripe. */
    static <T> List<StripeMeasures> measure(
            SparkRun spark, JavaRDD<T> stripes, Tiling tiling, Function2<Integer, Iterator<T>, StripeMeasures> work) {
        List<StripeMeasures> measured = new ArrayList<>();
        spark.stages()
                .perform(
                        Stage.DIAGNOSTICS,
                        () -> spark.collectEach(stripes, 150L * tiling.width(0), work, measured::add));
        return measured;
    }
}
