package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.Gather;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Tasks;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Remarked;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Answers from the cached draws. No matrix of all parameters exists anywhere: products are scanned and thrown away. */
@SuppressWarnings("serial")
public final class DrawCorrelationsStage implements CorrelationQueries {
    private final SliceStage.SlicedDraws sliced;

    /** Each stripe's first item, and then the number of items. */
    private final int[] starts;

    private final List<Broadcast<SerializedValue<StandardisedStripe>>> stripes;

    /** The correlations of the first item with all of them. */
    private record RowOfItem(int[] items) implements SubmatrixProblem<double[]> {
        @Override
        public double[] solve(double[][] covariances) {
            return covariances[0];
        }
    }

    /** Java serialises arrays much faster than as many records. */
    private static final class RowList extends AbstractList<RowOfItem> implements Serializable {
        private final int[][] items;

        RowList(int[][] items) {
            this.items = items;
        }

        @Override
        public RowOfItem get(int index) {
            return new RowOfItem(items[index]);
        }

        @Override
        public int size() {
            return items.length;
        }
    }

    private DrawCorrelationsStage(SparkRun spark, SliceStage.SlicedDraws sliced) {
        this.sliced = sliced;
        this.starts = Indexes.starts(sliced.stripes().stream().mapToInt(stripe -> stripe.usable().length));
        this.stripes = sliced.stripes().stream()
                .map(stripe -> spark.broadcast(new SerializedValue<>(stripe)))
                .toList();
    }

    /** Reads about this many draws into the cache, and measures and diagnoses the parameters. */
    public static Remarked<DrawCorrelationsStage> read(SparkRun spark, DistributedDraws draws, long count) {
        return SliceStage.of(spark, draws, spark.sizes().panels(draws.names().size(), count), SliceStage.Cache.BY_DRAW)
                .map(sliced -> new DrawCorrelationsStage(spark, sliced));
    }

    public Parameters parameters() {
        return sliced.parameters();
    }

    @Override
    public StrongestCorrelations strongest(SparkRun spark, float floor, StrongestCorrelations.Remainder remainder) {
        int draws = Math.toIntExact(parameters().draws());
        int count = stripes.size();
        JavaRDD<Panel> panels = spark.cache(
                panels(SliceStage.wholeStripes(sliced.byStripe(), count), stripes, starts, draws),
                StorageLevel.MEMORY_AND_DISK());
        panels.count();
        Tiling tiles = Tiling.even(count, count);
        SparkRun.BlasSource blas = spark.blas();
        float lowered = Math.max(0, floor - Panel.MAX_ERROR);
        JavaRDD<StrongestCorrelations.Excerpt> found = Gather.of(
                        panels,
                        tiles.tiles(),
                        t -> IntStream.of(tiles.rowStripe(t), tiles.columnStripe(t))
                                .distinct()
                                .toArray())
                .mapPartitions(pair -> {
                    Panel rows = pair.next();
                    return PanelProduct.strongest(
                                    blas.get(), rows, pair.hasNext() ? pair.next() : rows, lowered, remainder)
                            .iterator();
                });
        StrongestCorrelations all =
                new StrongestCorrelations(starts[count], StrongestCorrelations.SCREENED, lowered, remainder);
        spark.collect(
                found,
                16L * StrongestCorrelations.SCREENED * (parameters().names().size() / count + 1),
                all::add);
        panels.unpersist(false);
        // The panels are rounded, so they only screen. The lists then get the values that the matrix would give them.
        return all.corrected(
                solve(
                        spark,
                        new RowList(IntStream.range(0, all.size())
                                .mapToObj(all::itemAndOthers)
                                .toArray(int[][]::new))),
                floor);
    }

    @Override
    public <T extends Serializable> List<T> solve(SparkRun spark, List<? extends SubmatrixProblem<T>> problems) {
        return SubmatrixStage.solve(spark, sliced.cached(), summing(spark.blas(), stripes, starts), problems);
    }

    private static JavaRDD<Panel> panels(
            JavaRDD<StripeSlice> byStripe,
            List<Broadcast<SerializedValue<StandardisedStripe>>> stripes,
            int[] starts,
            int draws) {
        return Tasks.map(
                byStripe, (s, slices) -> new Panel(stripes.get(s).value().open(), starts[s], draws, slices));
    }

    /** The cache holds the slices of one chunk next to each other, so a task sees all parameters of some draws at a time. */
    private static SubmatrixStage.Summing<Tuple2<Integer, StripeSlice>> summing(
            SparkRun.BlasSource blas, List<Broadcast<SerializedValue<StandardisedStripe>>> shared, int[] starts) {
        return (slices, sums) -> {
            List<StandardisedStripe> stripes =
                    shared.stream().map(stripe -> stripe.value().open()).toList();
            int[] stripeOf = new int[starts[stripes.size()]];
            IntStream.range(0, stripes.size()).forEach(s -> Arrays.fill(stripeOf, starts[s], starts[s + 1], s));
            while (slices.hasNext()) {
                Operand[] parts = stripes.stream()
                        .map(stripe -> stripe.standardised(slices.next()._2().chunk()))
                        .toArray(Operand[]::new);
                Operand.LineCopier lines = (item, from, size, into) ->
                        parts[stripeOf[item]].lines().copy(item - starts[stripeOf[item]], from, size, into);
                sums.addDraws(
                        blas.get(),
                        new Operand(stripeOf.length, parts[0].length(), Operand.Orientation.BY_VECTOR, lines));
            }
        };
    }
}
