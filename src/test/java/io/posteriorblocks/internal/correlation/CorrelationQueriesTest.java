package io.posteriorblocks.internal.correlation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.job.InputOpener;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both sources of correlations, against the naive matrix. */
class CorrelationQueriesTest {
    @TempDir
    Path folder;

    private record Echo(int[] items, List<SubmatrixProblem.Sum> sums) implements SubmatrixProblem<double[][]> {
        @Override
        public double[][] solve(double[][] covariances) {
            return covariances;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"draws", "tiles"})
    void givesTheStrongestCorrelationsAndAnySubmatrix(String from) {
        double[][] values = Data.draws(1, 90, 45);
        double[][] r = Naive.correlation(values);
        try (SparkRun spark = TestSpark.sparkRun(new WorkSizes(2, 16, 8, 8000, 20_000, false))) {
            DistributedDraws draws = ((DrawSource) InputOpener.open(
                                    TestSpark.files(Data.write(folder, "d.csv", Data.csv(values))),
                                    spark,
                                    BlockOptions.defaults())
                            .value())
                    .read();
            CorrelationQueries correlations = from.equals("draws")
                    ? DrawCorrelationsStage.read(spark, draws, 90).value()
                    : new TileCorrelationsStage(
                            CorrelationStage.measure(spark, draws, FloatingPoint.DOUBLE, StorageLevel.MEMORY_AND_DISK())
                                    .value()
                                    .matrix()
                                    .get());

            StrongestCorrelations strongest = correlations.strongest(spark, 0, StrongestCorrelations.Remainder.SUMMED);
            for (int i = 0; i < r.length; i++) {
                double[] sorted = DoubleStream.of(r[i])
                        .map(value -> -Math.abs(value))
                        .sorted()
                        .skip(1)
                        .toArray();
                assertThat(strongest.count(i)).isEqualTo(30);
                for (int rank = 0; rank < 30; rank++) {
                    assertThat((double) strongest.correlation(i, rank))
                            .isCloseTo(r[i][strongest.other(i, rank)], within(1e-7));
                    assertThat((double) -Math.abs(strongest.correlation(i, rank)))
                            .isCloseTo(sorted[rank], within(1e-7));
                }
                assertThat(strongest.remainder(i).orElseThrow())
                        .isCloseTo(
                                DoubleStream.of(sorted)
                                        .skip(30)
                                        .map(value -> value * value)
                                        .sum(),
                                within(5e-4));
            }

            double[][] weights = new double[4][45];
            weights[0][44] = weights[1][3] = weights[2][20] = weights[3][3] = 1;
            weights[3][4] = 2;
            weights[3][40] = -3;
            Echo echo = new Echo(
                    new int[] {44, 3, 20},
                    List.of(new SubmatrixProblem.Sum(new int[] {40, 3, 4}, new double[] {-3, 1, 2})));
            Naive.assertClose(
                    correlations.solve(spark, List.of(echo)).get(0),
                    Naive.matrix(
                            4,
                            (a, b) -> IntStream.range(0, 45 * 45)
                                    .mapToDouble(at -> weights[a][at / 45] * r[at / 45][at % 45] * weights[b][at % 45])
                                    .sum()),
                    1e-12);
        }
    }
}
