package io.posteriorblocks.internal.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.Transform;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import io.posteriorblocks.testing.Rscript;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code blocks.R} in LaplacesDemon, with each blockwise algorithm that docs/sampling.md names. */
class LaplacesDemonExportTest {
    @TempDir
    Path folder;

    @Test
    void everyAlgorithmFindsTheKnownPosterior() throws IOException, InterruptedException {
        Programs.requireRPackages("LaplacesDemon");
        Random random = new Random(1);
        double[][] draws = new double[1000][];
        Arrays.setAll(draws, row -> {
            double first = random.nextGaussian();
            double gamma = random.doubles(3).map(u -> -Math.log(u) / 2).sum();
            // The last parameter never moved in the trial run, so it is unclustered.
            return new double[] {
                first, gamma, 0.9 * first + Math.sqrt(0.19) * random.nextGaussian(), 0.01 * random.nextGaussian(), 0
            };
        });
        Path out = folder.resolve("out");
        TestSpark.run(
                BlockOptions.builder()
                        .blocks(3)
                        .transform(new Transform(Transform.Scale.LOG, "x1"))
                        .proposals(Proposals.CONDITIONAL)
                        .output(out.toString()),
                Data.write(folder, "draws.csv", Data.csv(draws)));

        List<String> lines = Rscript.run(out, Data.RESOURCES.resolve("r/blockwise.R"), "RWM", "AMM", "RAM");

        assertThat(out.resolve("blocks.R")).content().contains("TRANSFORMED");
        // Each line has the errors of the five means and standard deviations, in standard deviations.
        assertThat(lines)
                .hasSize(3)
                .allSatisfy(line -> assertThat(Rscript.numbers(line.substring(line.indexOf(' '))))
                        .as(line)
                        .containsExactly(new double[10], within(0.15)));
    }
}
