package io.posteriorblocks.internal.input;

import static io.posteriorblocks.testing.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.ChainLayout;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.TestSpark;
import io.posteriorblocks.testing.TrialRuns;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chains without a chain column must give what the same chains give with one. */
class UnlabelledChainsTest {
    private static final int LENGTH = 300;

    @TempDir
    Path folder;

    /** Each chain starts far off. */
    private static double[][][] chains(int count, double phi) {
        double[][][] chains = TrialRuns.chains(count, count, LENGTH, 3, phi);
        for (double[][] chain : chains) {
            IntStream.range(0, 20).forEach(t -> chain[t][0] += 30 * Math.pow(0.7, t));
        }
        return chains;
    }

    private static BlockOptions.Builder burnedIn() {
        return BlockOptions.builder().burnIn(BurnIn.draws(50));
    }

    /** {@code index} is a format for the chain, the draw and the row, which all count from 0. */
    private Path write(double[][][] chains, boolean interleaved, String heading, String index) {
        StringBuilder text = new StringBuilder(heading + "x0,x1,x2\n");
        for (int row = 0; row < chains.length * LENGTH; row++) {
            int chain = interleaved ? row % chains.length : row / LENGTH;
            int draw = interleaved ? row / chains.length : row % LENGTH;
            text.append(index.formatted(chain, draw, row))
                    .append(DoubleStream.of(chains[chain][draw])
                            .mapToObj(Double::toString)
                            .collect(Collectors.joining(",", "", "\n")));
        }
        return Data.write(folder, "unlabelled.csv", text.toString());
    }

    private void assertReadsAsLabelled(double[][][] chains, BlockResult result) {
        BlockResult labelled = TestSpark.run(
                burnedIn(), Data.write(folder, "labelled.csv", TrialRuns.csv(TrialRuns.rows(chains, t -> t))));
        assertThat(result.names()).isEqualTo(labelled.names());
        assertThat(result.drawCount()).isEqualTo(labelled.drawCount());
        assertThat(result.trust().verdict()).isEqualTo(labelled.trust().verdict());
        for (int i = 1; i <= 3; i++) {
            assertThat(result.bulkEss(i).orElseThrow())
                    .isCloseTo(labelled.bulkEss(i).orElseThrow(), within(1e-6));
            assertThat(result.rhat(i).orElseThrow()).isCloseTo(labelled.rhat(i).orElseThrow(), within(1e-9));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            false | ,           | %2$d,
            false | "",         | "%2$d",
            false | "",         | "%2$d,000",
            false | Unnamed: 0, | %2$d,
            false | index,      | %2$d,
            false | iteration,  | %2$d,
            false | ,,          | %1$d,%2$d,
            false | ,           | "chain%1$d.%2$d",
            true  | ,           | "(%1$d, %2$d)",
            true  | sample,     | "(np.int64(%1$d), np.int64(%2$d))",
            """)
    void aRowIndexGivesTheChains(boolean interleaved, String heading, String index) {
        double[][][] chains = chains(3, 0.5);
        Path file = write(chains, interleaved, heading, index);

        assertReadsAsLabelled(chains, TestSpark.run(TestSpark.TINY, TestSpark.files(file), burnedIn()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | 2  | ''     | ''
            true  | 4  | draws, | %3$d,
            true  | 32 | ''     | ''
            false | 2  | ''     | ''
            false | 4  | ,      | %3$d,
            false | 4  | ,      | "%1$d.%2$d",
            false | 6  | draw,  | %3$d,
            """)
    void chainsAreNoticedAndTheAdvisedFlagReadsThem(boolean interleaved, int count, String heading, String index) {
        double[][][] chains = chains(count, 0.7);
        Path file = write(chains, interleaved, heading, index);
        String layout = (interleaved ? "interleaved:" : "stacked:") + count;

        BlockResult asOne = TestSpark.run(burnedIn().forecast(), file);

        assertThat(asOne.trust().reason()).contains("--chains " + layout + ",");
        assertThat(asOne.forecast()).isEmpty();
        assertReadsAsLabelled(
                chains,
                TestSpark.run(TestSpark.TINY, TestSpark.files(file), burnedIn().chains(ChainLayout.parse(layout))));
        assertThat(TestSpark.run(burnedIn().chains(ChainLayout.parse("stacked:1")), file)
                        .trust()
                        .reason())
                .doesNotContain("--chains");
    }

    @Test
    void stansStepSizesShowInterleavedChainsThatMixPerfectly() {
        Path file = write(TrialRuns.chains(1, 4, LENGTH, 3, 0), true, "stepsize__,", "0.4%1$d,");

        assertThat(TestSpark.run(BlockOptions.builder(), file).trust().reason()).contains("--chains interleaved:4");
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.9, -0.4, 0, 0.6, 0.99})
    void oneChainIsNotTakenForSeveral(double phi) {
        for (int seed = 0; seed < 4; seed++) {
            double[][] draws = TrialRuns.chains(seed, 1, 120 << seed, 12, phi)[0];
            Stream.of(draws).forEach(draw -> draw[0] = draw[0] > 2.3 ? 1 : 0);

            assertThat(TestSpark.run(BlockOptions.builder(), Data.write(folder, "one.csv", Data.csv(draws)))
                            .trust()
                            .reason())
                    .doesNotContain("--chains");
        }
    }

    /** R's rbind gives such labels. As numbers, they would fall from 1.9 to 1.10. */
    @Test
    void labelsThatOnlyLookLikeFractionsDoNotStartAChain() {
        double[][] draws = TrialRuns.chains(1, 1, 90, 2, 0)[0];
        String text = IntStream.range(0, draws.length)
                .mapToObj(row -> "\"1." + (row + 1) + "\"," + draws[row][0] + "," + draws[row][1])
                .collect(Collectors.joining("\n", "\"\",a,b\n", "\n"));

        BlockResult result = TestSpark.run(burnedIn(), Data.write(folder, "bound.csv", text));

        assertThat(result.notes()).anyMatch(note -> note.contains("(50 of the one chain)"));
    }

    @Test
    void aLogThatWasResumedFromItsFirstStateIsOneChain() {
        double[][] rows = TrialRuns.chains(1, 1, 330, 4, 0)[0];
        IntStream.range(0, rows.length).forEach(row -> rows[row][0] = 1000 * (row < 30 ? row : row - 30));

        BlockResult result = TestSpark.run(
                burnedIn(), Data.write(folder, "beast.log", Data.csv(List.of("Sample", "posterior", "a", "b"), rows)));

        assertThat(result.notes()).anyMatch(note -> note.contains("Dropped 50 draws of burn-in (50 of the one chain)"));
    }

    @Test
    void refusesALayoutThatDoesNotFit() {
        Path file = write(chains(3, 0), false, "", "");

        assertRefused(
                () -> TestSpark.run(BlockOptions.builder().chains(ChainLayout.parse("stacked:7")), file),
                "cannot divide the 900 draws");
        assertRefused(
                () -> PosteriorBlocks.ofDraws(TestSpark.dataset(Data.draws(1, 100, 3)))
                        .run(BlockOptions.builder()
                                .chains(ChainLayout.parse("stacked:2"))
                                .build()),
                "needs rows in order");
        assertRefused(() -> ChainLayout.parse("4"), "stacked:N or interleaved:N");
        assertRefused(() -> ChainLayout.parse("stacked:0"), "1 or more");
    }
}
