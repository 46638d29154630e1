package io.posteriorblocks.internal.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.Transform;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.Programs;
import io.posteriorblocks.testing.Rscript;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@code nimble.R} in NIMBLE, on the model of {@code r/every-kind.R}. Compiling is slow, so it runs once. */
class NimbleExportTest {
    private static final List<String> NAMES = List.of(
            ("b[1] b[2] rate chance spread shape weight anysign sliced count predicted whole[1] whole[2] partial[1] "
                            + "effect[1] effect[2] effect[3] intensity[1] intensity[2] intensity[3] share[1] share[2] share[3] "
                            + "simplex[1] simplex[2] tally[1] tally[2] field[1] field[2] precision[1,1] precision[2,1] precision[1,2] "
                            + "precision[2,2] factor[1,2] factor[2,2] b[stop('evaluated')]")
                    .split(" ", -1));
    private static final List<String> POSITIVE = List.of("rate", "spread", "shape", "anysign");

    @TempDir
    static Path folder;

    /** The trial run, on the scales of the transforms. It is made up, as a poor trial run must not make a sampler wrong. */
    private static double[][] trial;

    private static List<String> lines;

    @BeforeAll
    static void run() throws IOException, InterruptedException {
        Programs.requireRPackages("nimble");
        Random random = new Random(1);
        trial = new double[600][NAMES.size()];
        for (double[] row : trial) {
            double common = random.nextGaussian();
            Arrays.setAll(row, j -> 0.3 * common + 0.6 * random.nextGaussian());
            row[1] = 0.02 * random.nextGaussian() - row[0];
        }
        double[][] draws = Stream.of(trial)
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(j -> POSITIVE.contains(NAMES.get(j))
                                ? Math.exp(row[j])
                                : NAMES.get(j).equals("chance") ? 1 / (1 + Math.exp(-row[j])) : row[j])
                        .toArray())
                .toArray(double[][]::new);
        Path file = Data.write(folder, "draws.csv", Data.csv(NAMES, draws));
        BlockOptions.Builder informed = BlockOptions.builder()
                .blocks(1)
                .proposals(Proposals.CONDITIONAL)
                .transform(new Transform(Transform.Scale.LOGIT, "chance"));
        POSITIVE.forEach(name -> informed.transform(new Transform(Transform.Scale.LOG, name)));
        TestSpark.run(informed.output(folder + "/informed"), file);
        // These blocks have no proposals, and divide the node named whole.
        TestSpark.run(BlockOptions.builder().sequential().blocks(3).output(folder + "/bare"), file);
        lines = Rscript.run(folder, Data.RESOURCES.resolve("r/every-kind.R"));
    }

    private static String after(String start) {
        return lines.stream()
                .filter(line -> line.startsWith(start))
                .findFirst()
                .orElseThrow()
                .substring(start.length());
    }

    @Test
    void findsTheKnownPosterior() {
        assertThat(lines)
                .filteredOn(line -> line.startsWith("error in"))
                .hasSize(25)
                .allSatisfy(line -> assertThat(Rscript.numbers(line.substring(line.indexOf(':') + 1)))
                        .as(line)
                        .containsExactly(new double[1], within(0.08)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "keep", "block", "bare"})
    void walksOnlyWhatAWalkCanMove(String way) {
        assertThat(lines)
                .containsAll(Stream.of(
                                "rate has block_walk",
                                "chance has block_walk",
                                "whole[1:2] has block_walk",
                                "partial[1:2] has RW_block",
                                "sliced has slice",
                                "count has slice",
                                "simplex[1:2] has RW_dirichlet",
                                "tally[1:2] has RW_multinomial",
                                "precision[1:2, 1:2] has RW_wishart",
                                "factor[1:2, 1:2] has block_walk",
                                "field[1:2] has CAR_proper",
                                "predicted has posterior_predictive")
                        .map(fact -> way + ": " + fact)
                        .toList());
    }

    @Test
    void aConjugateNodeJoinsAWalkOnlyWhereThatPaysOrTheUserAsks() {
        assertThat(lines)
                .contains(
                        "auto: b[1] has block_walk and conjugate",
                        "auto: effect[1] has conjugate",
                        "lean: b[1] has conjugate",
                        "keep: b[1] has conjugate",
                        "block: b[1] has block_walk",
                        "block: effect[1] has block_walk",
                        "bare: b[1] has conjugate");
        assertThat(String.join("\n", lines))
                .contains(
                        "spread; integrates out effect[1]",
                        "shape; integrates out intensity[1]",
                        "weight; integrates out share[1]");
    }

    @Test
    void runsUncompiledOnOddModels() {
        assertThat(after("uncompiled, these move: ")).isEqualTo("anysign count spread");
    }

    @Test
    void aTransformThatWouldCutThePosteriorIsNotUsed() {
        assertThat(lines).contains("auto: anysign has RW", "bare: anysign has block_walk");
    }

    @Test
    void theProposalIsConditionalOnTheNodesThatWereTakenOut() {
        int[] kept = Stream.of(after("undivided ").split(" ", -1))
                .filter(name -> !name.matches("factor\\[(1,1|2,.)]"))
                .mapToInt(NAMES::indexOf)
                .toArray();
        double[][] precision =
                Naive.inverse(new Covariance(trial).getCovarianceMatrix().getData());
        double[][] conditional = Naive.inverse(Naive.matrix(kept.length, (i, j) -> precision[kept[i]][kept[j]]));

        assertThat(kept).hasSize(8);
        assertThat(Rscript.numbers(after("propCov ")))
                .containsExactly(
                        Stream.of(conditional)
                                .flatMapToDouble(DoubleStream::of)
                                .map(entry -> entry * 2.38 * 2.38 / 8)
                                .toArray(),
                        within(1e-8));
    }

    @Test
    void saysWhatItKeptAndWhyAndEvaluatesNoName() {
        assertThat(String.join("\n", lines))
                .contains(
                        "warning: Not stochastic nodes, and left out: b[stop('evaluated')]",
                        "(discrete): count",
                        "(dwish needs its own sampler): precision[1:2, 1:2]",
                        "(posterior predictive): predicted",
                        "(the blocks cover only a part): partial[1:2]",
                        "(has the sampler slice): sliced",
                        "outside the range of its --transform): anysign");
        assertThat(after("To leave what no random walk can move out of the search, add: --exclude ")
                        .split(" --exclude ", -1))
                .containsExactlyInAnyOrder("count", "predicted", "tally", "precision");
    }
}
