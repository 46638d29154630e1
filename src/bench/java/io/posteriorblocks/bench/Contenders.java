package io.posteriorblocks.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.matrix.Blas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs us and the peers, each as a whole process, and prints what each took. */
record Contenders(Path folder, Figures figures) {
    private static final int EDGE = 2000;

    private static final String SUBMIT = """
            export SPARK_HOME=target/spark SPARK_SCALA_VERSION=2.13 SPARK_LOCAL_IP=127.0.0.1
            mapfile -d '' words < <(java -Xmx128m -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main \\
              org.apache.spark.deploy.SparkSubmit "$@" | tail -n +2)
            exec "${words[@]}"
            """;

    /** One of our runs, with its blocks.json. */
    record Ours(Measured process, JsonNode result) {
        double seconds() {
            return process.seconds();
        }

        double stages(String... names) {
            return Stream.of(names)
                    .mapToDouble(name -> result.at("/run/seconds/" + name).asDouble())
                    .sum();
        }

        Blocking blocks() {
            int[] labels = new int[result.get("parameter_count").asInt()];
            result.get("blocks")
                    .forEach(block -> block.get("positions")
                            .forEach(position -> labels[position.asInt() - 1] =
                                    block.get("block").asInt()));
            return Blocking.of(labels);
        }
    }

    Ours ours(String label, Object... args) throws IOException, InterruptedException {
        return launched(label, List.of("scripts/blocks"), args);
    }

    /** Runs us as bin/spark-submit does, which Maven's jars lack: Spark's launcher prints the JVM's command, and bash runs it. */
    Ours submitted(String label, List<String> sparkOptions, Object... args) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("bash", "-c", SUBMIT, "spark-submit"));
        command.addAll(sparkOptions);
        command.addAll(List.of(
                "--master",
                "local[*]",
                "--driver-memory",
                "8g",
                "--conf",
                "spark.ui.enabled=false",
                "target/posterior-blocks.jar"));
        return launched(label, command, args);
    }

    Ours launched(String label, List<String> launcher, Object... args) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(launcher);
        command.addAll(List.of("--overwrite", "--output", output().toString()));
        Stream.of(args).map(Object::toString).forEach(command::add);
        Ours ours = new Ours(
                run(label, command),
                new ObjectMapper().readTree(output().resolve("blocks.json").toFile()));
        StringJoiner stages = new StringJoiner(", ");
        ours.result
                .at("/run/seconds")
                .properties()
                .forEach(stage -> stages.add(String.format(
                        Locale.ROOT, "%s %.1f", stage.getKey(), stage.getValue().asDouble())));
        System.out.println("      " + stages);
        return ours;
    }

    Path output() {
        return folder.resolve("out");
    }

    /** Spark on all cores, with the heap that we get, the collector for throughput, and the vector API for its BLAS. */
    Measured spark(String label, Object... args) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                ProcessHandle.current().info().command().orElse("java"),
                "-XX:MaxRAMPercentage=66",
                "-XX:+UseParallelGC",
                "-XX:+UseTransparentHugePages",
                "--add-modules=jdk.incubator.vector",
                "@conf/jvm.options",
                "-Dlog4j2.configurationFile=conf/log4j2.properties",
                "-cp",
                System.getProperty("java.class.path"),
                SparkPeer.class.getName()));
        Stream.of(args).map(Object::toString).forEach(command::add);
        return run(label, command);
    }

    double sparkScan(String format, Path path) throws IOException, InterruptedException {
        String line = spark("Spark's scan", format, path)
                .output()
                .lines()
                .filter(each -> each.startsWith(SparkPeer.SCANNED))
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(line.substring(SparkPeer.SCANNED.length()));
    }

    Measured scipy(Path draws, String precision) throws IOException, InterruptedException {
        String labels = folder.resolve("labels.txt").toString();
        return run(
                "SciPy, " + precision,
                List.of("python3", "src/bench/python/scipy_peer.py", draws.toString(), "2", "50", precision, labels));
    }

    Blocking scipyBlocks() throws IOException {
        return Blocking.of(Files.readAllLines(folder.resolve("labels.txt")).stream()
                .mapToInt(Integer::parseInt)
                .toArray());
    }

    /** Operations a second of bare dsyrk calls on all cores at once. */
    static double syrkRate() {
        return onAllCores(blas -> {
            try (Blas.Memory a = blas.allocate(FloatingPoint.DOUBLE, EDGE * EDGE);
                    Blas.Memory c = blas.allocate(FloatingPoint.DOUBLE, EDGE * EDGE)) {
                a.doubles()
                        .put(new SplittableRandom(1).doubles((long) EDGE * EDGE).toArray());
                return Math.pow(EDGE, 3) * callsASecond(() -> blas.syrk(Blas.Slab.ofRows(a, 0, EDGE, EDGE), 1, c));
            }
        });
    }

    /** The same of bare sgemm calls. */
    static double sgemmRate() {
        return onAllCores(blas -> {
            try (Blas.Memory a = blas.allocate(FloatingPoint.SINGLE, EDGE * EDGE);
                    Blas.Memory c = blas.allocate(FloatingPoint.SINGLE, EDGE * EDGE)) {
                new SplittableRandom(1)
                        .doubles((long) EDGE * EDGE)
                        .forEach(value -> a.floats().put((float) value));
                Blas.Slab rows = Blas.Slab.ofRows(a, 0, EDGE, EDGE);
                return 2 * Math.pow(EDGE, 3) * callsASecond(() -> blas.gemm(rows, rows, 0, c));
            }
        });
    }

    private static double onAllCores(ToDoubleFunction<Blas> rate) {
        return IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .mapToDouble(core -> rate.applyAsDouble(Blas.best()))
                .sum();
    }

    /** Repeats a call for about four seconds. */
    private static double callsASecond(Runnable call) {
        long start = System.nanoTime();
        int calls = 0;
        for (; System.nanoTime() - start < 4e9; calls++) {
            call.run();
        }
        return calls / ((System.nanoTime() - start) / 1e9);
    }

    private Measured run(String label, List<String> command) throws IOException, InterruptedException {
        Measured measured = Measured.run(folder.resolve("log.txt"), command);
        System.out.printf(Locale.ROOT, "  %-32s %s%n", label, measured);
        figures.keep(label + ", in s", measured.seconds());
        figures.keep(label + ", in GB", measured.peakBytes() / 1e9);
        return measured;
    }
}
