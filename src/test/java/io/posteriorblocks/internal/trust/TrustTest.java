package io.posteriorblocks.internal.trust;

import static io.posteriorblocks.testing.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.TestSpark;
import io.posteriorblocks.testing.TrialRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrustTest {
    @TempDir
    Path folder;

    private Path write(String name, List<double[]> rows) {
        return Data.write(folder, name, TrialRuns.csv(rows));
    }

    private static double[] figures(BlockResult result) {
        return IntStream.rangeClosed(1, result.names().size())
                .boxed()
                .flatMapToDouble(i -> DoubleStream.of(
                        result.rhat(i).orElseThrow(), result.ess(i).orElseThrow()))
                .toArray();
    }

    /** The values are those of rhat_basic and ess_basic in posterior 1.4.0. */
    @Test
    void equalsRsPosteriorPackageWhereABinIsOneDraw() {
        BlockResult.Trust trust = TestSpark.run(BlockOptions.builder(), Data.generated("theoph.csv"))
                .trust();
        assertThat(trust.verdict()).isEqualTo(BlockResult.Verdict.SOUND);
        assertThat(trust.maxRhat().orElseThrow()).isCloseTo(1.004526, within(1e-6));
        assertThat(trust.minEss().orElseThrow()).isCloseTo(1083.949, within(1e-3));
        assertThat(trust.medianEss().orElseThrow()).isCloseTo(1388.581, within(1e-3));
    }

    /** Unequal, odd and long chains, with iterations that are thinned (1) or unevenly spaced (2). */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void dependsNeitherOnTheOrderOfRowsNorOnThePartitioningNorOnTheScale(int power) {
        double[][][] chains = TrialRuns.chains(power, 3, 3301, 10, 0.6);
        chains[1] = Arrays.copyOf(chains[1], 1800);
        double[] expected =
                figures(TestSpark.run(BlockOptions.builder(), write("plain.csv", TrialRuns.rows(chains, t -> t))));

        List<double[]> rows = TrialRuns.rows(chains, t -> 1000 + 5 * Math.pow(t, power));
        rows.forEach(row -> {
            row[2] *= 1e-200;
            row[3] += 1e6;
        });
        Collections.shuffle(rows, new Random(1));
        Path shuffled = write("shuffled.csv", rows);
        Dataset<Row> table = TestSpark.session()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(shuffled.toString())
                .repartition(5);
        assertThat(figures(TestSpark.run(
                        new WorkSizes(5, 7, 8, 60_000, 200_000, false),
                        TestSpark.files(shuffled),
                        BlockOptions.builder())))
                .containsExactly(expected, within(1e-5));
        assertThat(figures(PosteriorBlocks.ofDraws(table).run(BlockOptions.defaults())))
                .containsExactly(expected, within(1e-5));
    }

    @Test
    void aFileWithoutColumnsForTheOrderIsAChainInTheOrderOfItsRows() {
        double[][][] chains = TrialRuns.chains(1, 2, 201, 5, 0.6);
        Input files = TestSpark.files(
                Data.write(folder, "a.csv", Data.csv(chains[0])), Data.write(folder, "b.csv", Data.csv(chains[1])));
        assertThat(figures(TestSpark.run(TestSpark.TINY, files, BlockOptions.builder())))
                .containsExactly(
                        figures(TestSpark.run(
                                BlockOptions.builder(), write("both.csv", TrialRuns.rows(chains, t -> t)))),
                        within(1e-8));
    }

    @Test
    void unequalWeightsLowerTheEssAsKishSays() {
        double[][] draws = TrialRuns.chains(1, 1, 4000, 21, 0)[0];
        Stream.of(draws).forEach(row -> row[20] = row[20] > 0 ? 9 : 1);
        BlockResult result =
                TestSpark.run(BlockOptions.builder().weights("x20"), Data.write(folder, "w.csv", Data.csv(draws)));
        assertThat(result.trust().medianEss().orElseThrow()).isCloseTo(4000 * 25.0 / 41, within(200.0));
        assertThat(result.summary()).contains("Trust: sound", "ESS of the weighted mean");
    }

    @Test
    void isUnknownWithTheReasonWithoutDrawsOrAnOrder() {
        double[][] draws = Data.draws(1, 100, 4);
        Map<String, BlockResult> byReason = Map.of(
                "no order", PosteriorBlocks.ofDraws(TestSpark.dataset(draws)).run(BlockOptions.defaults()),
                "supplied matrix",
                        PosteriorBlocks.ofCorrelation(TestSpark.session(), Naive.correlation(draws))
                                .run(BlockOptions.defaults()),
                "could not be read",
                        TestSpark.run(
                                BlockOptions.builder(),
                                Data.write(folder, "t.csv", "iteration,a,b\nfirst,1,2\nsecond,2,1\nthird,4,4\n")),
                "4 draws",
                        TestSpark.run(
                                BlockOptions.builder(),
                                Data.write(folder, "s.csv", Data.csv(Arrays.copyOf(draws, 3)))));
        byReason.forEach((reason, result) -> {
            assertThat(result.trust().verdict()).isEqualTo(BlockResult.Verdict.UNKNOWN);
            assertThat(result.trust().reason()).contains(reason);
            assertThat(result.ess(1)).isEmpty();
        });
        assertRefused(
                () -> PosteriorBlocks.ofDraws(TestSpark.dataset(draws))
                        .run(BlockOptions.builder().requireSound().build()),
                "unknown",
                "iteration columns");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "10"})
    void theAdvisedBurnInMakesTheRunSound(String given) {
        Path draws = Data.generated("transient.csv.gz");
        BlockResult doubtful =
                TestSpark.run(BlockOptions.builder().burnIn(BurnIn.parse(given)).forecast(), draws);
        Matcher advice = Pattern.compile("start has not settled.*--burn-in (\\d+%)")
                .matcher(doubtful.warnings().get(0));
        assertThat(advice.find()).as(doubtful.summary()).isTrue();
        assertThat(doubtful.forecast()).isEmpty();
        assertThat(doubtful.warnings()).anyMatch(warning -> warning.contains("forecast is withheld"));
        assertThat(TestSpark.run(BlockOptions.builder().burnIn(BurnIn.parse(advice.group(1))), draws)
                        .trust()
                        .verdict())
                .isEqualTo(BlockResult.Verdict.SOUND);
    }

    @Test
    void namesTheChainThatStandsApartAndKeepsThePreviousResult() throws IOException {
        double[][][] chains = TrialRuns.chains(1, 4, 400, 12, 0.3);
        Stream.of(chains[2]).forEach(draw -> Arrays.setAll(draw, j -> draw[j] + (j < 3 ? 3 : 0)));
        Path apart = write("apart.csv", TrialRuns.rows(chains, t -> t));
        Path output = folder.resolve("out");
        BlockOptions.Builder strict =
                BlockOptions.builder().requireSound().output(output.toString()).overwrite();
        TestSpark.run(
                strict,
                write("others.csv", TrialRuns.rows(new double[][][] {chains[0], chains[1], chains[3]}, t -> t)));
        byte[] before = Files.readAllBytes(output.resolve("blocks.json"));

        assertRefused(
                () -> TestSpark.run(strict, apart),
                "chains disagree on 3 parameters",
                "'x0'",
                "stands apart is chain 3");
        assertRefused(() -> TestSpark.run(TestSpark.TINY, TestSpark.files(apart), strict), "stands apart is chain 3");
        assertThat(output.resolve("blocks.json")).hasBinaryContent(before);
    }

    @Test
    void aSavedCorrelationKeepsTheDiagnostics() {
        Path output = folder.resolve("out");
        BlockResult first = TestSpark.run(
                BlockOptions.builder().output(output.toString()).saveCorrelation(), Data.generated("apart.csv.gz"));
        BlockResult later = PosteriorBlocks.ofCorrelationFile(TestSpark.session(), output.toString())
                .run(BlockOptions.defaults());
        assertThat(later.trust())
                .isEqualTo(first.trust())
                .extracting(BlockResult.Trust::verdict)
                .isEqualTo(BlockResult.Verdict.DOUBTFUL);
        assertThat(
                        TestSpark.session()
                                .read()
                                .parquet(output + "/blocks.parquet")
                                .select("rhat", "ess")
                                .collectAsList()
                                .stream()
                                .flatMapToDouble(row -> DoubleStream.of(row.getDouble(0), row.getDouble(1)))
                                .toArray())
                .containsExactly(figures(later));
    }
}
