package io.posteriorblocks.internal.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.ChainLayout;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Rscript;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files are those that the samplers wrote, and the figures are ArviZ's. {@code samplers/make.py} makes both. */
class RealSamplersTest {
    private static final Path FILES = Data.RESOURCES.resolve("samplers");

    /** ArviZ and R's posterior end the sum of the autocorrelations in slightly different ways. */
    @ParameterizedTest
    @CsvSource({"cmdstan, cmdstan,", "pymc.nc, pymc,", "emcee.h5, emcee,", "emcee-flat.npy, emcee, interleaved:8"})
    void theFiguresOfRanksAreThoseOfArviz(String draws, String figures, String chains) throws IOException {
        BlockOptions.Builder options = BlockOptions.builder();
        Optional.ofNullable(chains).map(ChainLayout::parse).ifPresent(options::chains);

        BlockResult result = TestSpark.run(options, FILES.resolve(draws));

        List<String> lines = Files.readAllLines(FILES.resolve(figures + ".tsv"));
        assertThat(result.names()).hasSameSizeAs(lines);
        for (int i = 1; i <= lines.size(); i++) {
            double[] expected = Rscript.numbers(lines.get(i - 1).replace('\t', ' '));
            assertThat(result.rankRhat(i).orElseThrow()).isCloseTo(expected[0], within(1e-4));
            assertThat(result.bulkEss(i).orElseThrow()).isCloseTo(expected[1], withinPercentage(3));
            assertThat(result.tailEss(i).orElseThrow()).isCloseTo(expected[2], withinPercentage(3));
        }
    }

    @Test
    void pymcsDivergencesCount() throws IOException {
        assertThat(TestSpark.run(BlockOptions.builder(), FILES.resolve("pymc.nc"))
                        .trust()
                        .reason())
                .startsWith("The sampler diverged in " + Files.readString(FILES.resolve("pymc-divergences.txt"))
                        + " of 300 draws");
    }

    @Test
    void emceesFlatChainIsNoticed() {
        assertThat(TestSpark.run(BlockOptions.builder(), FILES.resolve("emcee-flat.npy"))
                        .trust()
                        .reason())
                .contains("--chains interleaved:8,");
    }

    @Test
    void stansTransformedParametersAreDerived() {
        assertThat(TestSpark.run(BlockOptions.builder().forecast(), FILES.resolve("cmdstan"))
                        .warnings())
                .anyMatch(warning -> warning.contains("add --exclude theta."));
    }

    @ParameterizedTest
    @CsvSource({"laplace, 60,", "pathfinder, 100, rows are worth", "variational, 60, mean-field"})
    void anApproximationHasNoVerdict(String method, long draws, String warning) {
        BlockResult result = TestSpark.run(BlockOptions.builder(), FILES.resolve(method));

        assertThat(result.drawCount()).hasValue(draws);
        assertThat(result.trust().verdict()).isEqualTo(BlockResult.Verdict.UNKNOWN);
        assertThat(result.trust().reason()).contains("approximation").doesNotContain("long");
        assertThat(result.warnings()).hasSize(warning == null ? 0 : 1).allMatch(text -> text.contains(warning));
    }
}
