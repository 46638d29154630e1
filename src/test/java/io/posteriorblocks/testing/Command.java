package io.posteriorblocks.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A finished process. */
public record Command(int status, String out, String err) {
    /** It only ends a process that hangs. The longest calibration takes over eight minutes on a slow processor. */
    private static final int MINUTES_UNTIL_HUNG = 30;

    public static Command run(Object... words) throws IOException, InterruptedException {
        return run(builder(words));
    }

    /** A command that finds no Spark but the one that it is given. */
    public static ProcessBuilder builder(Object... words) {
        ProcessBuilder builder = new ProcessBuilder(Stream.of(words)
                .flatMap(word -> word instanceof List<?> several ? several.stream() : Stream.of(word))
                .map(Object::toString)
                .toList());
        builder.environment().keySet().removeIf(name -> name.startsWith("SPARK_") || name.equals("MASTER"));
        builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
        return builder;
    }

    public static Command run(ProcessBuilder builder) throws IOException, InterruptedException {
        Path out = Files.createTempFile("command", ".out");
        Path err = Files.createTempFile("command", ".err");
        Process process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        try {
            assertThat(process.waitFor(MINUTES_UNTIL_HUNG, TimeUnit.MINUTES))
                    .as("%s ends", builder.command())
                    .isTrue();
            return new Command(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            kill(process);
            Files.delete(out);
            Files.delete(err);
        }
    }

    public static void kill(Process process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    /** Waits for a condition, and fails the test if it does not come within minutes. */
    public static void await(BooleanSupplier condition) throws InterruptedException {
        for (int tries = 0; !condition.getAsBoolean(); tries++) {
            assertThat(tries).as("looks at what was waited for").isLessThan(6000);
            Thread.sleep(30);
        }
    }

    public Command succeeded() {
        assertThat(status).as("the status after:%n%s%n%s", out, err).isZero();
        return this;
    }
}
