package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.OrderedSum;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.spark.SparkRun;
import java.io.Serializable;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.storage.StorageLevel;

/** Caches the fitted and the held-out draws, and runs passes over either. */
@SuppressWarnings("serial")
record PassStage(SparkRun spark, Partitions<Rows> fitted, Partitions<Rows> heldOut) {
    private static final class Totals implements Serializable {
        private static final long serialVersionUID = 1L;

        private double[][] sums = {};
        private double weight;

        void add(double[][] more, double moreWeight) {
            if (sums.length == 0) {
                sums = more;
            } else {
                IntStream.range(0, more.length).forEach(k -> Basis.addTo(sums[k], 1, more[k]));
            }
            weight += moreWeight;
        }
    }

    static PassStage of(SparkRun spark, DistributedDraws draws, Rows.Reader reader) {
        Supplier<SerializedValue<Rows.Reader>> shared = spark.share(new SerializedValue<>(reader));
        Function<Rows.Part, Partitions<Rows>> cached = part -> spark.cache(
                draws.chunks().mapPartitions(chunks -> {
                    Rows.Reader own = shared.get().open();
                    return Iterators.map(chunks, chunk -> own.read(chunk, part));
                }),
                StorageLevel.MEMORY_AND_DISK());
        return new PassStage(spark, cached.apply(Rows.Part.FITTED), cached.apply(Rows.Part.HELD_OUT));
    }

    double[][] fittedMeans(Pass pass) {
        return means(fitted, pass);
    }

    double[][] heldOutMeans(Pass pass) {
        return means(heldOut, pass);
    }

    private double[][] means(Partitions<Rows> part, Pass pass) {
        SparkRun.Shared<SerializedValue<Pass>> shared = spark.share(new SerializedValue<>(pass));
        Supplier<Blas> source = spark.blas();
        Totals all = new Totals();
        OrderedSum.addTo(
                all, spark, part, pass.size() * Double.BYTES, (to, more) -> to.add(more.sums, more.weight), some -> {
                    Pass own = shared.get().open();
                    Blas blas = source.get();
                    Totals totals = new Totals();
                    some.forEachRemaining(rows -> {
                        if (rows.weights.length > 0) {
                            totals.add(own.sums(blas, rows), StatUtils.sum(rows.weights));
                        }
                    });
                    return totals;
                });
        shared.unpersist();
        if (all.weight == 0) {
            throw new InvalidInputException(
                    "--coordinates holds a fifth of the draws out, and these have too few distinct values for that. Make a longer trial run.");
        }
        return Lines.each(all.sums.length, k -> Basis.times(1 / all.weight, all.sums[k]));
    }
}
