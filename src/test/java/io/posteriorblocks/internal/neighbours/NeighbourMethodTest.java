package io.posteriorblocks.internal.neighbours;

import static io.posteriorblocks.testing.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.Cost;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.Objective;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.TestSpark;
import io.posteriorblocks.testing.TrialRuns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Blocks and proposals against posteriors whose precision matrix is known. */
class NeighbourMethodTest {
    private static final KnownPosterior SPARSE = KnownPosterior.unitsAndSeries(120, 120);

    /** Many stripes, chunks and tasks, and a shuffle as on a cluster. */
    private static final WorkSizes SMALL = new WorkSizes(3, 50, 8, 40_000, 100_000, false);

    @TempDir
    Path folder;

    private static BlockOptions.Builder mixing(int max) {
        return BlockOptions.builder().objective(Objective.MIXING).maxSize(max).proposals(Proposals.CONDITIONAL);
    }

    private Path file(double[][] draws) {
        return Data.write(folder, "draws.csv", Data.csv(draws));
    }

    private static void assertWellScaled(KnownPosterior truth, BlockResult result, double tolerance) {
        assertThat(DoubleStream.of(truth.stepSizes(result)))
                .isNotEmpty()
                .allSatisfy(step -> assertThat(step).isCloseTo(1, within(tolerance)));
    }

    @Test
    void keepsUnitsWholeAndForecastsTheTruthFromFewerDrawsThanParameters() throws IOException {
        Path out = folder.resolve("out");
        BlockResult result = TestSpark.run(mixing(20).output(out.toString()), file(SPARSE.draws(1, 200, 0)));
        double[] tau = SPARSE.tau(result);
        assertWellScaled(SPARSE, result, 0.15);
        assertThat(result.blocks()).hasSizeLessThanOrEqualTo(13);
        // A parameter whose unit is whole has the factor of its block for its τ.
        assertThat(Arrays.stream(tau, 0, 120)).allMatch(time -> time < 3.02 * 20 + 2.38);
        assertThat(result.forecast().orElseThrow().maxTau()
                        / DoubleStream.of(tau).max().orElseThrow())
                .isBetween(0.7, 1.4);
        assertThat(result.summary()).contains("Inverse: from neighbours, because 200 draws are too few");
        JsonNode json = Data.json(out.resolve("blocks.json"));
        assertThat(json.at("/inverse/method").asText()).isEqualTo("neighbours");
        assertThat(json.at("/run/seconds").has("correlation")).isFalse();
    }

    @Test
    void theBlocksDependNeitherOnThePartitioningNorOnTheOrderOfRows() {
        List<double[]> rows = TrialRuns.rows(new double[][][] {SPARSE.draws(2, 200, 0.3)}, t -> t);
        BlockResult whole = TestSpark.run(mixing(12), Data.write(folder, "a.csv", TrialRuns.csv(rows)));
        Collections.shuffle(rows, new Random(1));
        BlockResult cutUp =
                TestSpark.run(SMALL, TestSpark.files(Data.write(folder, "b.csv", TrialRuns.csv(rows))), mixing(12));
        assertThat(cutUp.blocks()).isEqualTo(whole.blocks());
        Naive.assertClose(cutUp.proposal(3).orElseThrow(), whole.proposal(3).orElseThrow(), 1e-8);
    }

    @Test
    void aSavedCorrelationGivesWhatTheDrawsGive() {
        String out = folder.resolve("out").toString();
        Path draws = file(SPARSE.draws(3, 200, 0.3));
        BlockResult direct = TestSpark.run(mixing(12), draws);
        TestSpark.run(BlockOptions.builder().output(out).saveCorrelation(), draws);
        BlockResult saved = TestSpark.run(SMALL, new Input.MatrixFile(out), mixing(12));
        assertThat(saved.inverse()).isEqualTo(direct.inverse());
        assertThat(DoubleStream.of(SPARSE.tau(saved)).sum()
                        / DoubleStream.of(SPARSE.tau(direct)).sum())
                .isBetween(0.93, 1.07);
        assertWellScaled(SPARSE, saved, 0.2);
    }

    @ParameterizedTest
    @EnumSource(
            value = Proposals.class,
            names = {"CONDITIONAL", "MARGINAL"})
    void servesTheBlocksOfAnyMethod(Proposals kind) {
        double[][] draws = SPARSE.draws(4, 200, 0);
        for (BlockOptions.Builder options : List.of(
                BlockOptions.builder().blocks(12),
                BlockOptions.builder().sequential().blocks(7))) {
            BlockResult result = TestSpark.run(
                    SMALL, TestSpark.files(file(draws)), options.maxSize(50).proposals(kind));
            if (kind == Proposals.CONDITIONAL) {
                assertWellScaled(SPARSE, result, 0.35);
            } else {
                List<Integer> first = result.blocks().get(0).positions();
                double[][] covariance =
                        new Covariance(draws).getCovarianceMatrix().getData();
                Naive.assertClose(
                        result.proposal(1).orElseThrow(),
                        Naive.matrix(
                                first.size(),
                                (i, j) -> 2.38 * 2.38 / first.size() * covariance[first.get(i) - 1][first.get(j) - 1]),
                        1e-9);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Cost.class)
    void keepsTheLimitsTheGroupsTheWeightsAndTheBurnIn(Cost cost) {
        double[][] draws = Stream.of(SPARSE.draws(5, 300, 0))
                .map(row -> Arrays.copyOf(row, 242))
                .toArray(double[][]::new);
        for (int t = 0; t < draws.length; t++) {
            // Burn-in and draws without weight would tie everything together.
            if (t < 30 || t % 10 == 0) {
                Arrays.fill(draws[t], 0, 240, 1000);
            }
            draws[t][241] = t % 10 == 0 ? 0 : 1 + t % 2;
        }
        BlockResult result = TestSpark.run(
                SMALL,
                TestSpark.files(file(draws)),
                mixing(11)
                        .cost(cost)
                        .minSize(7)
                        .together("x0+x130+x239")
                        .weights("x241")
                        .burnIn(BurnIn.draws(30)));
        assertThat(result.blocks())
                .allSatisfy(block -> assertThat(block.names()).hasSizeBetween(7, 11));
        assertThat(result.blocks().get(0).names()).contains("x0", "x130", "x239");
        assertThat(result.unclustered())
                .extracting(BlockResult.Unclustered::name)
                .containsExactly("x240");
        assertWellScaled(SPARSE, result, 0.35);
    }

    @ParameterizedTest
    @EnumSource(
            value = Inverse.class,
            names = {"DENSE", "NEIGHBOURS"})
    void theLocalCostLeavesUnrelatedUnitsApart(Inverse inverse) {
        BlockResult result = TestSpark.run(
                mixing(20).cost(Cost.LOCAL).inverse(inverse),
                file(KnownPosterior.unitsAndSeries(24, 0).draws(6, 2000, 0)));
        assertThat(result.blocks())
                .hasSize(6)
                .allSatisfy(block -> assertThat(block.positions())
                        .hasSize(4)
                        .allMatch(position -> (position + 3) / 4 == block.number()));
        assertThat(result.forecast().orElseThrow().cost())
                .isEqualTo(result.forecast().orElseThrow().maxTau());
    }

    @Test
    void aHubWithMoreNeighboursThanDrawsGetsAProposalOfTheRightSize() {
        KnownPosterior hub = KnownPosterior.hub(600, 1);
        BlockResult result = TestSpark.run(SMALL, TestSpark.files(file(hub.draws(7, 150, 0))), mixing(10));
        assertWellScaled(hub, result, 0.35);
        assertThat(result.proposal(1).orElseThrow()[0][0]
                        * hub.precision(0, 0)
                        / (2.38 * 2.38 / result.blocks().get(0).names().size()))
                .isBetween(0.5, 2.0);
        assertThat(result.forecast()).isEmpty();
    }

    @Test
    void withholdsTheForecastWhereDependenceIsSpreadThinly() {
        BlockResult result =
                TestSpark.run(mixing(10), file(KnownPosterior.hub(500, 0.08).draws(8, 400, 0)));
        assertThat(result.forecast()).isEmpty();
        assertThat(result.warnings()).singleElement().asString().contains("spread thinly");
    }

    @Test
    void namesCopiesSumsAndSimplexesAndKeepsThemFromSpoilingTheRest() {
        Random random = new Random(9);
        List<String> names = Stream.of(
                        IntStream.range(0, 240).mapToObj(j -> "x[" + j + "]"),
                        Stream.of("copy", "sum", "mean"),
                        IntStream.rangeClosed(1, 40).mapToObj(k -> "share[" + k + "]"))
                .flatMap(part -> part)
                .toList();
        double[][] draws = Stream.of(SPARSE.draws(9, 250, 0))
                .map(row -> {
                    double[] gammas = random.doubles(40).map(u -> -Math.log(u)).toArray();
                    DoubleStream derived = DoubleStream.of(
                            row[5],
                            row[130] - 2 * row[200],
                            DoubleStream.of(row).average().orElseThrow());
                    return Stream.of(
                                    DoubleStream.of(row),
                                    derived,
                                    DoubleStream.of(gammas)
                                            .map(gamma -> gamma
                                                    / DoubleStream.of(gammas).sum()))
                            .flatMapToDouble(part -> part)
                            .map(value -> (float) value)
                            .toArray();
                })
                .toArray(double[][]::new);
        BlockResult result = TestSpark.run(mixing(20), Data.write(folder, "draws.csv", Data.csv(names, draws)));
        assertThat(result.inverse().orElseThrow().derived()).containsExactly("copy", "sum", "mean", "share[40]");
        assertWellScaled(SPARSE, result, 0.3);
    }

    @Test
    void choosesByTheEffectiveDrawsOfTheResiduals() {
        KnownPosterior small = KnownPosterior.unitsAndSeries(20, 20);
        double[][] sticky = small.draws(10, 1500, 0.97);
        assertThat(TestSpark.run(mixing(8), file(sticky)).inverse().orElseThrow())
                .matches(inverse -> inverse.method() == Inverse.NEIGHBOURS
                        && inverse.reason().matches(".* effective draws .* are too few .*"));
        assertThat(TestSpark.run(mixing(8).inverse(Inverse.DENSE), file(sticky)).warnings())
                .anyMatch(warning -> warning.contains("not to be trusted"));

        // One slow direction makes every parameter slow, and leaves the residuals fast.
        double[][] oneSlow = small.draws(10, 1500, 0);
        IntStream.range(0, 1500).forEach(t -> Arrays.setAll(oneSlow[t], j -> oneSlow[t][j] + 100 * sticky[t][0]));
        String out = folder.resolve("out").toString();
        TestSpark.run(BlockOptions.builder().output(out).saveCorrelation(), file(oneSlow));
        assertThat(TestSpark.run(mixing(8), file(oneSlow)).inverse())
                .isEqualTo(TestSpark.run(SMALL, new Input.MatrixFile(out), mixing(8))
                        .inverse())
                .get()
                .extracting(BlockResult.InverseEstimate::method)
                .isEqualTo(Inverse.DENSE);
    }

    @Test
    void refusesAtOnceWhatNeedsTheWholeMatrixAndOffersTheOtherRoute() {
        Path wide = Data.write(
                folder,
                "wide.npy",
                Data.npy(
                        "<f4",
                        "False",
                        "21, 60000",
                        new Random(1).doubles(1_260_000).toArray()));
        assertRefused(
                () -> TestSpark.run(BlockOptions.builder(), wide),
                "--driver-memory",
                "--objective mixing --max-size 20");
        assertRefused(
                () -> TestSpark.run(mixing(20).output(folder + "/out").saveCorrelation(), wide),
                "--save-correlation that needs the whole matrix");
        assertRefused(() -> TestSpark.run(mixing(20).inverse(Inverse.DENSE), wide), "at most 10,000 parameters");
        assertRefused(
                () -> TestSpark.run(mixing(20).inverse(Inverse.DENSE), file(SPARSE.draws(1, 100, 0))),
                "more draws than parameters");
        assertThat(PosteriorBlocks.ofDrawFiles(TestSpark.session(), List.of(wide.toString()))
                        .dryRun(mixing(20).build()))
                .contains("Inverse: from neighbours")
                .doesNotContain("refused");
    }
}
