package io.posteriorblocks.deployment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The packaged jar, and the Sparks that it is run on. */
final class Packaged {
    static final Path JAR = Path.of("target/posterior-blocks.jar").toAbsolutePath();
    static final Path SCRIPT = Path.of("scripts/blocks").toAbsolutePath();
    static final Path THEOPH = Path.of("src/example/theoph.csv").toAbsolutePath();
    static final Path SPARK = Path.of("target/spark").toAbsolutePath();
    static final Path BAD = Data.RESOURCES.resolve("data/bad/word.csv").toAbsolutePath();

    /** The jars of YARN and S3, which only the deployment profile resolves. */
    static final Path PLATFORMS = Path.of("target/platforms").toAbsolutePath();

    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    static final List<String> JVM =
            List.of(JAVA, "@" + Path.of("conf/jvm.options").toAbsolutePath());

    private Packaged() {}

    /** Spark 3.5.10 on Scala 2.12, which Maven resolves on first use. */
    static Path spark35() throws IOException, InterruptedException {
        Path home = Path.of("target/spark-3.5").toAbsolutePath();
        if (!Files.exists(home.resolve("RELEASE"))) {
            resolve("spark-3.5", home.resolve("jars"));
            Files.createFile(home.resolve("RELEASE"));
        }
        return home;
    }

    /** Copies the jars that one of the tests' POMs depends on. */
    static void resolve(String pom, Path jars, String... settings) throws IOException, InterruptedException {
        Command.run(
                        "mvn",
                        "-B",
                        "-q",
                        "-f",
                        Data.RESOURCES.resolve(pom + "/pom.xml"),
                        List.of(settings),
                        "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies",
                        "-DoutputDirectory=" + jars,
                        "-DmarkersDirectory=" + jars.resolveSibling("markers"))
                .succeeded();
    }

    static ProcessBuilder on(Path sparkHome, Object... words) {
        ProcessBuilder builder = Command.builder(words);
        builder.environment().put("SPARK_HOME", sparkHome.toString());
        return builder;
    }

    static ProcessBuilder append(ProcessBuilder builder, Object... words) {
        return builder.command(
                Command.builder(builder.command(), Command.builder(words).command())
                        .command());
    }

    /** Compiles the example of docs/library.md, and runs it through Spark's submit class. */
    static void assertExampleRuns(Path folder, Path sparkHome) throws IOException, InterruptedException {
        String classpath = sparkHome + "/jars/*" + File.pathSeparator + JAR + File.pathSeparator + folder;
        Command.run(JAVA + "c", "-proc:none", "-cp", classpath, Data.write(folder, "Example.java", fromDocs("java")))
                .succeeded();

        Command example = Command.run(
                JVM,
                "-cp",
                classpath,
                "org.apache.spark.deploy.SparkSubmit",
                "--conf",
                "spark.ui.enabled=false",
                "--class",
                "Example",
                "spark-internal",
                THEOPH);

        assertThat(example.succeeded().out())
                .contains("Block 1: [log_cl[1], log_ka[1], log_ke[1]]", "Block 14:", "at best 264");
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    /** What a process has written so far. */
    static String read(Path file) {
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (IOException notYet) {
            return "";
        }
    }

    static String fromDocs(String language) throws IOException {
        Matcher code = Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/library.md")));
        assertThat(code.find()).isTrue();
        return code.group(1);
    }

    static void assertTheophBlocks(Path output) throws IOException {
        assertThat(output.resolve("_SUCCESS")).exists();
        assertThat(Data.json(output.resolve("blocks.json")).get("blocks").findValues("positions"))
                .containsExactlyElementsOf(Data.json(Data.RESOURCES.resolve("cases/core/theoph-range.json"))
                        .at("/expect/blocks"));
    }

    /** The settings that make Spark log its events as plain JSON lines. */
    static List<String> eventLog(Path folder) throws IOException {
        return Stream.of(
                        "enabled=true",
                        "compress=false",
                        "rolling.enabled=false",
                        "dir=" + Files.createDirectories(folder).toUri())
                .flatMap(setting -> Stream.of("--conf", "spark.eventLog." + setting))
                .toList();
    }

    static Path eventFile(Path events) throws IOException {
        return events.resolve(Data.list(events).stream()
                .filter(name -> !name.startsWith("."))
                .findFirst()
                .orElseThrow());
    }

    /** Runs a job on a cluster of eight cores, which no setting names. */
    static void assertEightTasksCorrelate(Path folder, ProcessBuilder submit) throws IOException, InterruptedException {
        double[] values = new Random(1).doubles(1_200_000).toArray();
        Path draws = Data.write(folder, "d.npy", Data.npy("<f8", "False", "20000, 60", values));
        Path events = folder.resolve("events");
        Command command =
                Command.run(append(submit, eventLog(events), "--draws", draws, "--output", folder.resolve("out")));
        assertThat(command.succeeded().out()).contains("The work was partitioned for 8 cores.");
        assertThat(tasksOf("Correlating the parameters", events)).isEqualTo(8);
    }

    /** The tasks of the first Spark stage with this name. */
    private static int tasksOf(String name, Path events) throws IOException {
        for (String line : Files.readAllLines(eventFile(events))) {
            JsonNode stage = new ObjectMapper().readTree(line).path("Stage Info");
            if (stage.path("Stage Name").asText().equals(name)) {
                return stage.get("Number of Tasks").asInt();
            }
        }
        return 0;
    }

    /** For each stage's name, the executors that finished its tasks. */
    static Map<String, Set<String>> executorsByStage(Path events) throws IOException {
        Map<Integer, String> names = new HashMap<>();
        Map<String, Set<String>> executors = new TreeMap<>();
        ObjectMapper mapper = new ObjectMapper();
        for (String line : Files.readAllLines(eventFile(events))) {
            JsonNode event = mapper.readTree(line);
            if (event.get("Event").asText().endsWith("StageSubmitted")) {
                names.put(
                        event.at("/Stage Info/Stage ID").asInt(),
                        event.at("/Stage Info/Stage Name").asText());
            } else if (event.at("/Task End Reason/Reason").asText().equals("Success")) {
                executors
                        .computeIfAbsent(names.get(event.get("Stage ID").asInt()), name -> new TreeSet<>())
                        .add(event.at("/Task Info/Executor ID").asText());
            }
        }
        return executors;
    }
}
