package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("deployment")
class YarnIT {
    private static final List<String> CLIENT = List.of("--deploy-mode", "client");

    private static YarnCluster yarn;

    @TempDir
    Path folder;

    @BeforeAll
    static void start(@TempDir Path home) throws IOException, InterruptedException, YarnException {
        yarn = new YarnCluster(home);
    }

    @AfterAll
    static void stop() {
        yarn.close();
    }

    @Test
    void clusterModeRunsInAQueueWithAShippedFileOfOptions() throws IOException, InterruptedException {
        Path options = Data.write(folder, "nightly.options", "--blocks 2:20\n");
        Path out = folder.resolve("out");

        Command command = Command.run(yarn.blocks(
                List.of("--queue", "nightly", "--files", options),
                List.of("@nightly.options", "--draws", Packaged.THEOPH, "--output", out)));

        assertThat(command.succeeded().err()).contains("queue: root.nightly");
        Packaged.assertTheophBlocks(out);
        assertThat(Data.json(out.resolve("blocks.json")).at("/run/blas")).hasToString("[\"openblas\"]");
    }

    @Test
    void clientModeRunsWithoutAStackTrace() throws IOException, InterruptedException {
        Path out = folder.resolve("out");

        Command command =
                Command.run(yarn.blocks(CLIENT, "--draws", Packaged.THEOPH, "--blocks", "2:20", "--output", out));

        assertThat(command.succeeded().err()).contains("(state: ACCEPTED)").doesNotContain("\tat ");
        Packaged.assertTheophBlocks(out);
    }

    @Test
    void aRefusalInClientModeIsOneMessageAndStatus2() throws IOException, InterruptedException {
        Command command = Command.run(yarn.blocks(CLIENT, "--draws", Packaged.BAD, "--output", folder.resolve("out")));

        assertThat(command.status()).as(command.err()).isEqualTo(2);
        assertThat(command.err())
                .containsOnlyOnce("Error: " + Packaged.BAD + ", line 4")
                .doesNotContain("\tat ");
        assertThat(Data.list(folder)).isEmpty();
    }

    @Test
    void aRefusalInClusterModeFailsTheApplicationAtItsFirstAttempt() throws IOException, InterruptedException {
        Command command = Command.run(yarn.blocks("--draws", Packaged.BAD, "--output", folder.resolve("out")));

        assertThat(command.status()).as(command.err()).isEqualTo(1);
        assertThat(command.err()).contains("final status: FAILED", "User application exited with status 2");
        assertThat(yarn.containerErrors()).containsOnlyOnce("Error: " + Packaged.BAD + ", line 4");
        assertThat(Data.list(folder)).isEmpty();
    }

    @Test
    void aLostExecutorChangesNothing() throws IOException, InterruptedException {
        LostExecutor.assertChangesNothing(folder, yarn.blocks(CLIENT));
    }
}
