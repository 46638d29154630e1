package io.posteriorblocks.deployment;

import io.posteriorblocks.testing.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A master and two workers, as processes on loopback. */
final class StandaloneCluster implements AutoCloseable {
    private final Path folder;
    private final Path home;
    private final List<Process> processes = new ArrayList<>();
    private final String url;

    StandaloneCluster(Path folder, Path home, String scalaVersion, int workerCores)
            throws IOException, InterruptedException {
        this.folder = folder;
        this.home = home;
        this.url = "spark://127.0.0.1:" + Packaged.freePort();
        if (!Files.exists(home.resolve("RELEASE"))) {
            Files.createFile(home.resolve("RELEASE"));
        }
        start("master", scalaVersion, "master.Master", "--port", url.substring(url.lastIndexOf(':') + 1));
        Command.await(() -> Packaged.read(folder.resolve("master.log")).contains("ALIVE"));
        for (String worker : List.of("first", "second")) {
            start(
                    worker,
                    scalaVersion,
                    "worker.Worker",
                    "--cores",
                    Integer.toString(workerCores),
                    "--memory",
                    "2g",
                    "--work-dir",
                    folder.resolve(worker).toString(),
                    url);
        }
        Command.await(() -> Packaged.read(folder.resolve("master.log")).split("Registering worker", -1).length == 3);
    }

    String url() {
        return url;
    }

    String workerLogs() {
        return Packaged.read(folder.resolve("first.log")) + Packaged.read(folder.resolve("second.log"));
    }

    /** What the drivers that ran on the workers wrote to standard error. */
    String driverErrors() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().matches(".*/driver-[^/]*/stderr"))
                    .map(Packaged::read)
                    .collect(Collectors.joining());
        }
    }

    private void start(String name, String scalaVersion, String main, String... args) throws IOException {
        ProcessBuilder builder = Packaged.on(
                home,
                Packaged.JVM,
                "-Xmx300m",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                home + "/jars/*",
                "org.apache.spark.deploy." + main,
                "--host",
                "127.0.0.1",
                "--webui-port",
                "0",
                List.of(args));
        builder.environment().put("SPARK_SCALA_VERSION", scalaVersion);
        processes.add(builder.redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile())
                .start());
    }

    @Override
    public void close() {
        processes.forEach(Command::kill);
    }
}
