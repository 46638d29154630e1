package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hadoop's S3A and Amazon's client, against a store on loopback. */
@Tag("deployment")
class S3IT {
    private static final String ROOT = "s3a://" + S3Store.BUCKET + "/";
    private static final String JARS = Packaged.PLATFORMS + "/s3a/*";
    private static final List<String> THEOPH = List.of("--draws", ROOT + "in/theoph.csv", "--blocks", "2:20");
    private static final List<String> OUTPUT = List.of("--output", ROOT + "team/out");

    @TempDir
    Path folder;

    private S3Store store;
    private S3Gateway gateway;

    @BeforeEach
    void start() throws IOException, InterruptedException {
        store = new S3Store(folder);
        gateway = new S3Gateway(store);
        store.put("in/theoph.csv", Files.readAllBytes(Packaged.THEOPH));
    }

    @AfterEach
    void stop() {
        store.close();
        gateway.close();
    }

    private ProcessBuilder blocks(Object... words) {
        List<String> settings = Stream.of(
                        "endpoint=" + gateway.endpoint(),
                        "endpoint.region=us-east-1",
                        "path.style.access=true",
                        "aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                        "access.key=dummy",
                        "secret.key=dummy",
                        "buffer.dir=" + folder.resolve("buffer"),
                        // By default S3A retries a 503 twenty times, with growing pauses.
                        "attempts.maximum=1",
                        "retry.limit=1",
                        "retry.throttle.limit=1")
                .flatMap(setting -> Stream.of("--conf", "spark.hadoop.fs.s3a." + setting))
                .toList();
        ProcessBuilder builder = Command.builder(
                Packaged.SCRIPT,
                settings,
                "--driver-class-path",
                JARS,
                "--conf",
                "spark.executor.extraClassPath=" + JARS);
        builder.environment().keySet().removeIf(name -> name.startsWith("AWS_"));
        builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
        return Packaged.append(builder, words);
    }

    private void assertOnlyTheTheophResultIsThere() throws IOException, InterruptedException {
        assertThat(store.list("team/")).contains("out/report.html").allMatch(key -> key.matches("out/[^./][^/]*"));
        for (String name : store.list("team/out/")) {
            Data.write(folder, "copy/" + name, store.get("team/out/" + name));
        }
        Packaged.assertTheophBlocks(folder.resolve("copy"));
    }

    @Test
    void readsWritesAndReplaces() throws IOException, InterruptedException {
        store.put("in/trace.nc", Files.readAllBytes(Data.RESOURCES.resolve("arviz/chunked.nc")));
        Command.run(blocks(
                        List.of("--master", "local-cluster[1,1,1024]", "--draws", ROOT + "in/*.csv"),
                        List.of("--save-correlation", "--output", ROOT + "saved")))
                .succeeded();
        Command.run(blocks("--draws", ROOT + "in/trace.nc", OUTPUT)).succeeded();

        Command refused = Command.run(blocks(THEOPH, OUTPUT));
        Command replacing =
                Command.run(blocks("--correlation", ROOT + "saved", "--blocks", "2:20", OUTPUT, "--overwrite"));

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("team/out exists already");
        assertThat(replacing.succeeded().err()).doesNotContain("\tat ");
        assertOnlyTheTheophResultIsThere();
    }

    @Test
    void aUserNeedsNoPermissionOutsideTheFoldersOfTheInputAndTheOutput() throws IOException, InterruptedException {
        gateway.fail(
                403,
                (method, key) -> !key.startsWith("team/") && !(key.startsWith("in/") && method.matches("GET|HEAD")));

        for (String draws : List.of("in/theoph.csv", "in/*.csv", "in/")) {
            Command.run(blocks("--draws", ROOT + draws, "--blocks", "2:20", OUTPUT, "--overwrite"))
                    .succeeded();
        }

        assertOnlyTheTheophResultIsThere();
    }

    @Test
    void theNextRunPutsBackWhatAKilledRunHadSetAside() throws IOException, InterruptedException {
        Command.run(blocks(THEOPH, OUTPUT)).succeeded();
        Process killed = blocks("--draws", ROOT + "in/theoph.csv", "--blocks", "3", OUTPUT, "--overwrite")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("killed.log").toFile())
                .start();
        try {
            gateway.fail(
                    503,
                    (method, key) -> method.equals("PUT")
                            && key.equals("team/out/report.html")
                            && killed.toHandle().destroyForcibly());
            assertThat(killed.waitFor(5, TimeUnit.MINUTES)).isTrue();
        } finally {
            Command.kill(killed);
        }
        gateway.fail(503, (method, key) -> false);
        assertThat(killed.exitValue()).as("the status of SIGKILL").isEqualTo(137);
        assertThat(store.list("team/out/")).contains("blocks.json").doesNotContain("_SUCCESS");

        Command next = Command.run(blocks(THEOPH, OUTPUT));

        assertThat(next.err()).contains("team/out exists already");
        assertOnlyTheTheophResultIsThere();
    }

    @ParameterizedTest
    @CsvSource({
        "503, PUT, team/.*, 1, Failed: ",
        "503, GET, in/theoph.csv, 1, Failed: ",
        "503, PUT, team/.*/report.html, 1, Failed: ",
        "403, PUT, team/.*, 2, team/out cannot be written",
        "403, GET, team/, 2, team/out cannot be written",
        "403, DELETE|POST, team/.*, 2, team/out cannot be written",
        "403, GET|HEAD, in.*, 2, in/theoph.csv",
        "403, GET, in/theoph.csv, 2, in/theoph.csv cannot be opened"
    })
    void anOutageIsWorthARetryAndADenialIsNot(int answer, String methods, String keys, int status, String message)
            throws IOException, InterruptedException {
        gateway.fail(answer, (method, key) -> method.matches(methods) && key.matches(keys));

        Command command = Command.run(blocks(THEOPH, OUTPUT));

        assertThat(command.status()).as(command.err()).isEqualTo(status);
        assertThat(command.err()).contains(message, "Status Code: " + answer);
        assertThat(store.list("team/out/")).isEmpty();
    }
}
