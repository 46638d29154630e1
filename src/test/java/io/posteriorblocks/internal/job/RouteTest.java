package io.posteriorblocks.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.TestSpark;
import io.posteriorblocks.testing.TrialRuns;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.scheduler.DAGScheduler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run takes the route that its dry run names, and every route gives the same answer. */
class RouteTest {
    private static final List<String> OPTIONS = List.of(
            "--blocks 2:8 --forecast",
            "--sequential",
            "--sequential --proposals conditional",
            "--group-by index --proposals marginal",
            "--objective mixing --max-size 6",
            "--objective mixing --max-size 9 --cost local --proposals conditional",
            "--objective mixing --max-size 5 --min-size 2 --inverse neighbours");

    @TempDir
    Path folder;

    private static BlockOptions.Builder options(String flags) {
        return BlockOptions.parse(List.of(flags.split(" ", -1))).toBuilder();
    }

    /** Independent draws of a time series with this correlation between neighbours. */
    private static double[][] series(long seed, int draws, int parameters, double correlation) {
        double[][] columns = TrialRuns.chains(seed, 1, parameters, draws, correlation)[0];
        return IntStream.range(0, draws)
                .mapToObj(row ->
                        Stream.of(columns).mapToDouble(column -> column[row]).toArray())
                .toArray(double[][]::new);
    }

    private Path write(double[][] draws) {
        return Data.write(folder, "draws.csv", Data.csv(draws));
    }

    static IntStream seeds() {
        return IntStream.range(0, 3 * OPTIONS.size());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theDryRunForetellsTheRouteAndASavedCorrelationGivesTheSameBlocks(int seed) {
        Random random = new Random(seed);
        int p = 12 + random.nextInt(90);
        int n = (int) (p * new double[] {1.5, 4.5, 8}[seed % 3]);
        double[][] values = random.nextBoolean() ? series(seed, n, p, 0.9) : Data.draws(seed, n, p);
        int constant = random.nextInt(3) * p / 6;
        Stream.of(values).forEach(row -> Arrays.fill(row, 0, constant, 1));
        List<String> names = IntStream.range(0, p)
                .mapToObj(j -> "x" + j % 4 + "[" + j / 4 + "]")
                .toList();
        Input draws = TestSpark.files(Data.write(folder, "draws.csv", Data.csv(names, values)));
        BlockOptions options = options(OPTIONS.get(seed % OPTIONS.size())).build();
        WorkSizes sizes = new WorkSizes(2, 40, random.nextBoolean() ? 8 : 200, 20_000, 50_000, false);

        String foretold = Job.with(TestSpark.sparkRun(sizes), draws, options, Job::describe);
        Set<String> stages = ConcurrentHashMap.newKeySet();
        BlockResult result = Job.with(
                TestSpark.sparkRun(sizes, (stage, fraction, elapsed) -> stages.add(stage)), draws, options, Job::run);

        // Columns that are set aside can leave few enough for the dense inverse, which no dry run can know.
        boolean dense = result.inverse()
                .filter(inverse -> inverse.method() == Inverse.DENSE)
                .isPresent();
        boolean open =
                foretold.contains("Inverse: dense if the run turns out to have at least " + 5 * p + " effective draws");
        boolean matrix = foretold.contains("Correlations: the whole matrix.")
                || (foretold.contains("Correlations: the whole matrix if the run turns out to have at least " + 5 * p
                                + " draws")
                        && n >= 5 * (p - constant));
        assertThat(stages.contains("Correlating the parameters")).as(foretold).isEqualTo(matrix);
        assertThat(result.drawCount().isEmpty())
                .as(foretold)
                .isEqualTo(foretold.contains("Correlations: none are needed."));
        assertThat(result.inverse().isPresent()).as(foretold).isEqualTo(foretold.contains("Inverse: "));
        assertThat(dense).as(foretold).isEqualTo(open && n >= 5 * (p - constant));
        if (result.drawCount().isPresent()) {
            TestSpark.run(
                    sizes,
                    draws,
                    BlockOptions.builder().output(folder + "/saved").saveCorrelation());
            assertSameAnswer(
                    TestSpark.run(sizes, new Input.MatrixFile(folder + "/saved"), options.toBuilder()), result);
        }
    }

    @Test
    void savingTheCorrelationChangesNoSearch() {
        Path draws = write(series(1, 300, 400, 0.9));
        String search = "--objective mixing --max-size 20";

        BlockResult plain = TestSpark.run(options(search), draws);
        BlockResult saving =
                TestSpark.run(options(search).output(folder + "/saved").saveCorrelation(), draws);

        assertSameAnswer(saving, plain);
        assertSameAnswer(
                PosteriorBlocks.ofCorrelationFile(TestSpark.session(), folder + "/saved")
                        .run(options(search).build()),
                plain);
    }

    @Test
    void noSparkJobCountsTheRowsThatAHeaderGives() {
        double[] values = Stream.of(Data.draws(1, 300, 5))
                .flatMapToDouble(DoubleStream::of)
                .toArray();
        Input draws = TestSpark.files(Data.write(folder, "draws.npy", Data.npy("<f8", "False", "300, 5", values)));
        SparkRun spark = TestSpark.sparkRun(TestSpark.TINY);
        DAGScheduler scheduler = TestSpark.session().sparkContext().dagScheduler();
        int before = scheduler.numTotalJobs();

        String foretold = Job.with(spark, draws, options("--burn-in 10%").build(), Job::describe);

        assertThat(foretold).contains("1 chain, 300 draws", "Dropped 30 draws");
        assertThat(scheduler.numTotalJobs()).isEqualTo(before);
    }

    private static void assertSameAnswer(BlockResult actual, BlockResult expected) {
        assertThat(actual.blocks()).isEqualTo(expected.blocks());
        assertThat(actual.inverse()).isEqualTo(expected.inverse());
        assertThat(actual.forecast().isPresent()).isEqualTo(expected.forecast().isPresent());
        expected.forecast()
                .ifPresent(
                        forecast -> assertThat(actual.forecast().orElseThrow().cost())
                                .isCloseTo(forecast.cost(), withinPercentage(1e-4)));
    }

    @ParameterizedTest
    @ValueSource(ints = {950, 1050, 1600, 2400})
    void theForecastForIndependentParametersIsNearTheTruthOnBothSidesOfTheDenseInverse(int draws) {
        BlockResult result =
                TestSpark.run(options("--objective mixing --max-size 20"), write(series(draws, draws, 200, 0)));

        assertThat(result.inverse().orElseThrow().method())
                .isEqualTo(draws < 1000 ? Inverse.NEIGHBOURS : Inverse.DENSE);
        assertThat(result.forecast().orElseThrow().cost() / (10 * (3.02 * 20 + 2.37)))
                .isBetween(0.85, 1.3);
    }

    @Test
    void theCorrectedForecastOfASeriesHasNoBias() {
        BlockResult result =
                TestSpark.run(options("--sequential --blocks 10 --forecast"), write(series(1, 1050, 200, 0.7)));

        double[] truth = Naive.tau(
                Naive.matrix(200, (i, j) -> Math.pow(0.7, Math.abs(i - j))),
                IntStream.range(0, 200).map(i -> i / 20).toArray());
        assertThat(result.inverse().orElseThrow().method()).isEqualTo(Inverse.DENSE);
        assertThat(IntStream.range(0, 200)
                        .mapToDouble(i -> result.tau(i + 1).orElseThrow() / truth[i])
                        .average()
                        .orElseThrow())
                .isBetween(0.96, 1.04);
    }

    @ParameterizedTest
    @CsvSource({"4, 0.6, 0, true", "8, 0.6, 0, true", "4, 0.6, 0.25, false"})
    void autocorrelationIsNotTakenForThinDependence(int unit, double phi, double common, boolean forecast) {
        double[][] parts = TrialRuns.chains(unit, 1, 1000, 2001, phi)[0];
        double[][] draws = Stream.of(parts)
                .map(row -> IntStream.range(0, 1600)
                        .mapToDouble(j -> 0.3 * row[j] + row[1600 + j / unit] + common * row[2000])
                        .toArray())
                .toArray(double[][]::new);

        BlockResult result = TestSpark.run(options("--objective mixing --max-size 20"), write(draws));

        assertThat(result.forecast().isPresent()).as("%s", result.warnings()).isEqualTo(forecast);
        assertThat(String.join(" ", result.warnings()).contains("spread thinly"))
                .isEqualTo(!forecast);
    }

    /** x0 and x3 are like the intercept and slope on Julian dates, and x4 is the sum of x1 and x2. */
    @ParameterizedTest
    @CsvSource({"dense, 15, x4", "neighbours, 15, x4", "dense, 6, x3 x4", "neighbours, 6, x3 x4"})
    void aRelationIsJudgedByTheDigitsOfTheFile(String inverse, int digits, String derived) {
        double[][] draws = series(1, 500, 6, 0);
        for (double[] row : draws) {
            row[3] = 4.5e-5 * row[3] - row[0];
            row[4] = row[1] + row[2];
            Arrays.setAll(
                    row,
                    j -> new BigDecimal(row[j]).round(new MathContext(digits)).doubleValue());
        }
        String search = "--objective mixing --max-size 2 --cost local --proposals conditional --inverse " + inverse;

        BlockResult result =
                TestSpark.run(options(search).output(folder + "/saved").saveCorrelation(), write(draws));

        assertThat(result.inverse().orElseThrow().derived()).containsExactly(derived.split(" ", -1));
        assertThat(result.blocks().get(0).names().contains("x3")).isEqualTo(digits == 15);
        assertSameAnswer(
                PosteriorBlocks.ofCorrelationFile(TestSpark.session(), folder + "/saved")
                        .run(options(search).build()),
                result);
    }
}
