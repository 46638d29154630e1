package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Kills an executor in the middle of a run, on a cluster that this process has started. */
final class LostExecutor {
    private LostExecutor() {}

    /** @param submit the script with Spark's options for client mode, to which the job's are added */
    static void assertChangesNothing(Path folder, ProcessBuilder submit) throws IOException, InterruptedException {
        // Wide enough for the shuffle and for many tiles, so that the executor takes some of each with it.
        double[] values = Stream.of(Data.draws(1, 400, 4000))
                .flatMapToDouble(DoubleStream::of)
                .toArray();
        Path draws = Data.write(folder, "wide.npy", Data.npy("<f8", "False", "400, 4000", values));
        List<String> job = List.of("--draws", draws.toString(), "--blocks", "auto", "--output");
        Command.run(Packaged.SCRIPT, job, folder.resolve("calm")).succeeded();

        Path log = folder.resolve("driver.log");
        Process run = Packaged.append(submit, job, folder.resolve("stormy"), "--verbose")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Command.await(() -> Packaged.read(log).split("Starting job: Measuring the distances", -1).length > 2);
            assertThat(anExecutor().destroyForcibly()).isTrue();
            assertThat(run.waitFor(5, TimeUnit.MINUTES)).isTrue();
        } finally {
            Command.kill(run);
        }

        assertThat(run.exitValue()).as(Packaged.read(log)).isZero();
        assertThat(Packaged.read(log)).contains("Lost executor");
        JsonNode calm = Data.json(folder.resolve("calm/blocks.json"));
        JsonNode stormy = Data.json(folder.resolve("stormy/blocks.json"));
        assertThat(List.of("/blocks", "/tree/merge"))
                .allMatch(part -> !calm.at(part).isEmpty() && stormy.at(part).equals(calm.at(part)));
    }

    /** The shell that YARN puts around an executor names the same class, but not as an argument of its own. */
    static ProcessHandle anExecutor() {
        return ProcessHandle.current()
                .descendants()
                .filter(process -> Packaged.read(Path.of("/proc/" + process.pid() + "/cmdline"))
                        .contains("ExecutorBackend\0"))
                .findFirst()
                .orElseThrow();
    }
}
