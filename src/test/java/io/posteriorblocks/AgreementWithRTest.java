package io.posteriorblocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import io.posteriorblocks.testing.Rscript;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds results against the installed R packages, where the reference cases hold them against stored answers. */
class AgreementWithRTest {
    @TempDir
    Path folder;

    @Test
    void theBlocksAreThoseOfLaplacesDemon() throws IOException, InterruptedException {
        Programs.requireRPackages("LaplacesDemon");
        Path draws = Data.write(folder, "draws.csv", Data.csv(Data.draws(7, 300, 40)));

        List<String> lines = Rscript.run(folder, Data.write(folder, "test.R", """
                invisible(capture.output(blocks <- LaplacesDemon::Blocks(numeric(40), c(2, 20), cor(read.csv("draws.csv")))))
                writeLines(sprintf("[%s]", vapply(blocks, toString, "")))
                """));

        assertThat(TestSpark.run(BlockOptions.builder().blocks(2, 20), draws).blocks())
                .map(block -> block.positions().toString())
                .isEqualTo(lines);
    }

    @Test
    void theDiagnosticsAreThoseOfPosterior() throws IOException, InterruptedException {
        Programs.requireRPackages("posterior");
        Path draws = Data.generated("theoph.csv").toAbsolutePath();

        List<String> lines = Rscript.run(folder, Data.write(folder, "test.R", """
                draws <- posterior::as_draws_df(read.csv(commandArgs(TRUE), check.names = FALSE))
                figures <- posterior::summarise_draws(draws, "rhat_basic", "ess_basic")
                writeLines(paste(figures$rhat_basic, figures$ess_basic))
                """), draws.toString());

        BlockResult result = TestSpark.run(BlockOptions.builder(), draws);
        assertThat(lines).hasSize(40);
        for (int position = 1; position <= 40; position++) {
            double[] expected = Rscript.numbers(lines.get(position - 1));
            assertThat(result.rhat(position).orElseThrow()).isCloseTo(expected[0], withinPercentage(0.01));
            assertThat(result.ess(position).orElseThrow()).isCloseTo(expected[1], withinPercentage(1));
        }
    }
}
