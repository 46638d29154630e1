package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Stores;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Runs many posteriors on a cluster that this process has started, and kills an executor and then the driver while tasks write. */
final class StormyNight {
    private static final int STORES = 60;

    private StormyNight() {}

    /** @param submit makes the script with Spark's options for client mode */
    static void assertLosesNothing(Path folder, Supplier<ProcessBuilder> submit)
            throws IOException, InterruptedException {
        Stores.wide(STORES, 1).repartition(2).write().parquet(folder + "/stores");
        Stores.wide(STORES, 2, 7).repartition(2).write().parquet(folder + "/later");
        Path out = folder.resolve("nightly/out");
        Path status = folder.resolve("status.json");
        List<Object> job = List.of(
                "--by",
                "store",
                "--blocks",
                "2",
                "--leaders",
                "auto",
                "--require-sound",
                "--compare-with",
                out,
                "--overwrite",
                "--output",
                out,
                "--status-file",
                status,
                "--verbose",
                "--draws");

        Path log = folder.resolve("first.night");
        Process run = onceTasksWrite(Packaged.append(submit.get(), job, folder + "/stores"), log);
        try {
            assertThat(LostExecutor.anExecutor().destroyForcibly()).isTrue();
            assertThat(run.waitFor(5, TimeUnit.MINUTES)).isTrue();
        } finally {
            Command.kill(run);
        }
        assertThat(run.exitValue()).as(Packaged.read(log)).isZero();
        assertThat(Packaged.read(log)).contains("Lost executor");
        assertEachOnce(out);
        Map<String, JsonNode> first = Stores.lines(out);

        Process killed =
                onceTasksWrite(Packaged.append(submit.get(), job, folder + "/later"), folder.resolve("second.night"));
        Command.kill(killed);
        killed.waitFor();
        assertThat(Data.json(status).get("code").asText()).isEqualTo("running");
        assertThat(Stores.lines(out)).isEqualTo(first);
        assertThat(Data.list(out.getParent())).hasSizeGreaterThan(1);

        Command.run(Packaged.append(submit.get(), job, folder + "/later")).succeeded();
        assertEachOnce(out);
        assertThat(Stores.lines(out).get("7").get("tree"))
                .isEqualTo(first.get("7").get("tree"));
        assertThat(Data.json(status).at("/posteriors/kept").asInt()).isPositive();
        assertThat(Data.list(out.getParent())).containsExactly("out");
    }

    private static Process onceTasksWrite(ProcessBuilder builder, Path log) throws IOException, InterruptedException {
        Process run =
                builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Pattern solved = Pattern.compile("(?s)Starting job: Solving the posteriors.*Finished task");
        Command.await(() -> !run.isAlive() || solved.matcher(Packaged.read(log)).find());
        assertThat(run.isAlive()).as(Packaged.read(log)).isTrue();
        return run;
    }

    private static void assertEachOnce(Path out) throws IOException {
        assertThat(Stores.lines(out))
                .hasSize(STORES)
                .allSatisfy((store, line) -> assertThat(line.get("blocks")).hasSize(2));
        Dataset<Row> blocks = TestSpark.session().read().parquet(out + "/blocks.parquet");
        assertThat(blocks.count())
                .isEqualTo(5 * STORES)
                .isEqualTo(blocks.select("store", "position").distinct().count());
    }
}
