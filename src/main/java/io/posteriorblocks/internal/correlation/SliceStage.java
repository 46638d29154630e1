package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.input.Chunk;
import io.posteriorblocks.internal.input.Draws;
import io.posteriorblocks.internal.input.Tally;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.spark.ByNumber;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.spark.Gather;
import io.posteriorblocks.internal.spark.Streams;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Reads the draws, cuts them into stripes of parameters, caches those, and measures each stripe. */
@SuppressWarnings("serial") // In a package named internal, javac flags Spark closures that call non-public methods.
final class SliceStage {
    private final List<ColumnStats> stats;
    private final Tally tally = new Tally();
    private final JavaRDD<Tuple2<Integer, Slice>> cached;
    private final JavaRDD<Slice> byStripe;

    /** What one partition holds of one stripe. */
    private static final class Measured implements Serializable {
        private static final long serialVersionUID = 1L;

        private final int stripe;
        private final Tally tally = new Tally();
        private ColumnStats stats = ColumnStats.empty(0);

        Measured(int stripe) {
            this.stripe = stripe;
        }

        void add(Chunk chunk) {
            stats = stats.merge(ColumnStats.of(chunk));
            tally.add(chunk.tally());
        }
    }

    static SliceStage of(Cluster cluster, Draws draws, Tiling tiling) {
        return cluster.stages().run("read", "Reading the draws", () -> new SliceStage(cluster, draws, tiling));
    }

    private SliceStage(Cluster cluster, Draws draws, Tiling tiling) {
        int stripes = tiling.stripes();
        JavaRDD<Tuple2<Integer, Slice>> keyed = slice(draws.chunks(), tiling);
        int partitions = keyed.getNumPartitions() * stripes;
        // Where all tasks share one heap, each can pick its stripe from the cache, and nothing need move.
        boolean shared = draws.bytes() <= cluster.sizes().sharedBytes();
        this.cached = cluster.cache(shared ? keyed : shuffle(keyed, partitions), StorageLevel.MEMORY_AND_DISK());
        this.byStripe = pick(shared ? Gather.of(cached, partitions, p -> new int[] {p / stripes}) : cached);
        this.stats = new ArrayList<>(Collections.nCopies(stripes, ColumnStats.empty(0)));
        cluster.collect(measure(cached, stripes), 32L * (shared ? tiling.size() : tiling.width(0)) + 1024, part -> {
            stats.set(part.stripe, stats.get(part.stripe).merge(part.stats));
            tally.add(part.tally);
        });
    }

    /** Partition {@code p * stripes + s} is stripe s of the draws' partition p. */
    JavaRDD<Slice> byStripe() {
        return byStripe;
    }

    List<ColumnStats> stats() {
        return stats;
    }

    Tally tally() {
        return tally;
    }

    void release() {
        cached.unpersist(false);
    }

    /** Each slice under the number of its partition in {@link #byStripe}. */
    private static JavaRDD<Tuple2<Integer, Slice>> slice(JavaRDD<Chunk> chunks, Tiling tiling) {
        int stripes = tiling.stripes();
        return chunks.mapPartitionsWithIndex(
                (partition, some) -> Streams.flatMap(
                        some,
                        chunk -> IntStream.range(0, stripes)
                                .mapToObj(s -> new Tuple2<>(partition * stripes + s, new Slice(chunk, tiling, s)))
                                .iterator()),
                false);
    }

    /** With one sender for each partition, the order within it is fixed. */
    private static JavaRDD<Tuple2<Integer, Slice>> shuffle(JavaRDD<Tuple2<Integer, Slice>> keyed, int partitions) {
        return keyed.wrapRDD(JavaPairRDD.fromJavaRDD(keyed)
                .partitionBy(new ByNumber(partitions))
                .rdd());
    }

    private static JavaRDD<Slice> pick(JavaRDD<Tuple2<Integer, Slice>> keyed) {
        return keyed.mapPartitionsWithIndex(
                (partition, pairs) -> Streams.flatMap(
                        pairs,
                        pair -> (pair._1().equals(partition) ? List.of(pair._2()) : List.<Slice>of()).iterator()),
                false);
    }

    private static JavaRDD<Measured> measure(JavaRDD<Tuple2<Integer, Slice>> keyed, int stripes) {
        return keyed.mapPartitions(pairs -> {
            Map<Integer, Measured> parts = new TreeMap<>();
            pairs.forEachRemaining(pair -> parts.computeIfAbsent(pair._1() % stripes, Measured::new)
                    .add(pair._2().chunk()));
            return parts.values().iterator();
        });
    }
}
