package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Product;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.trust.BinSums;
import io.posteriorblocks.internal.trust.ConvergenceChecks;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Parameters;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/**
 * Measures how many effective draws the dense inverse rests on. Row i of Q is the regression of parameter i on all others,
 * so what counts is how fast those regressions' residuals decorrelate. They can be fast where the parameters are slow.
 */
@SuppressWarnings("serial") // In a package named internal, javac flags Spark closures that call non-public methods.
public final class ResidualStage {
    private static final int SAMPLED = 32;

    private ResidualStage() {}

    /** Reads the draws again, and diagnoses the residuals of a few evenly spaced parameters. */
    public static double effectiveDraws(
            SparkRun spark, DistributedDraws draws, Parameters parameters, DenseInverse dense) {
        int[] clustered = parameters.clustered();
        int count = Math.min(SAMPLED, clustered.length);
        double[][] coefficients = IntStream.range(0, count)
                .mapToObj(k -> dense.precision()[(int) ((long) k * clustered.length / count)])
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(j -> row[j] / parameters.deviations()[clustered[j]])
                        .toArray())
                .toArray(double[][]::new);
        int bins = draws.bins().count();
        SparkRun.BlasSource blas = spark.blas();
        JavaRDD<BinSums> parts = draws.chunks().mapPartitions(chunks -> {
            BinSums sums = new BinSums(count, bins);
            chunks.forEachRemaining(chunk -> {
                if (chunk.rows() > 0) {
                    Operand values = new Operand(
                            chunk.rows(),
                            clustered.length,
                            Operand.Orientation.BY_ENTRY,
                            (j, from, size, into) -> chunk.copy(clustered[j], from, size, into));
                    double[] residuals = Product.of(blas.get(), Operand.ofVectors(coefficients), values);
                    sums.add(new DrawChunk(
                            count,
                            chunk.rows(),
                            residuals,
                            chunk.rows(),
                            chunk.weights(),
                            chunk.bins(),
                            chunk.tally()));
                }
            });
            return List.of(sums).iterator();
        });
        BinSums all = new BinSums(count, bins);
        spark.collect(parts, 16L * count * bins, all::add);
        return Diagnosis.drawsForCorrelations(
                parameters.effectiveDraws(), Stream.of(ConvergenceChecks.diagnose(all, draws.bins(), count)));
    }
}
