package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("deployment")
class StandaloneIT {
    @TempDir
    Path folder;

    @Test
    void aJobFindsTheCoresThatNoSettingNames() throws IOException, InterruptedException {
        try (StandaloneCluster cluster = new StandaloneCluster(folder, Packaged.SPARK, "2.13", 4)) {
            Packaged.assertEightTasksCorrelate(
                    folder, Packaged.on(Packaged.SPARK, Packaged.SCRIPT, "--master", cluster.url()));
        }
    }

    @ParameterizedTest
    @CsvSource({"4.3.0, 2.13", "3.5.10, 2.12"})
    void manyPosteriorsSurviveALostExecutorAndAKilledDriver(String version, String scala)
            throws IOException, InterruptedException {
        Path home = version.startsWith("4") ? Packaged.SPARK : Packaged.spark35();
        try (StandaloneCluster cluster = new StandaloneCluster(folder, home, scala, 1)) {
            StormyNight.assertLosesNothing(
                    folder,
                    () -> Packaged.on(
                            home,
                            Packaged.SCRIPT,
                            List.of(
                                    "--master",
                                    cluster.url(),
                                    "--conf",
                                    "spark.shuffle.io.retryWait=1s",
                                    "--conf",
                                    "spark.default.parallelism=8"),
                            List.of("--conf", "spark.speculation=true", "--conf", "spark.speculation.multiplier=1")));
        }
    }

    @ParameterizedTest
    @CsvSource({"4.3.0, 2.13", "3.5.10, 2.12"})
    void oneJarServesBothModesAndSurvivesALostExecutor(String version, String scala)
            throws IOException, InterruptedException {
        Path home = version.startsWith("4") ? Packaged.SPARK : Packaged.spark35();
        try (StandaloneCluster cluster = new StandaloneCluster(folder, home, scala, 1)) {
            for (String mode : List.of("client", "cluster")) {
                List<Object> submit = List.of(
                        Packaged.SCRIPT, "--master", cluster.url(), "--deploy-mode", mode, "--driver-memory", "1g");
                Path out = folder.resolve(mode);
                Command.run(Packaged.on(home, submit, "--draws", Packaged.THEOPH, "--blocks", "2:20", "--output", out))
                        .succeeded();
                Packaged.assertTheophBlocks(out);
                assertThat(Data.json(out.resolve("blocks.json"))
                                .at("/run/versions/spark")
                                .asText())
                        .isEqualTo(version);

                Command bad = Command.run(
                        Packaged.on(home, submit, "--draws", Packaged.BAD, "--output", folder.resolve("bad")));
                if (mode.equals("client")) {
                    assertThat(bad.status()).isEqualTo(2);
                } else {
                    assertThat(cluster.workerLogs()).containsOnlyOnce("exited with failure");
                    assertThat(cluster.driverErrors()).contains("Error: " + Packaged.BAD + ", line 4");
                }
                assertThat(folder.resolve("bad")).doesNotExist();
            }
            LostExecutor.assertChangesNothing(
                    folder,
                    Packaged.on(
                            home,
                            Packaged.SCRIPT,
                            List.of("--master", cluster.url(), "--conf", "spark.shuffle.io.retryWait=1s"),
                            List.of("--conf", "spark.speculation=true", "--conf", "spark.speculation.multiplier=1")));
        }
    }
}
