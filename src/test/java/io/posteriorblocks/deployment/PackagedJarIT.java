package io.posteriorblocks.deployment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackagedJarIT {
    @TempDir
    Path folder;

    @Test
    void tasksRunInExecutorProcesses() throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Command command = Command.run(
                        Packaged.SCRIPT,
                        "--master",
                        "local-cluster[2,1,1024]",
                        List.of("--deploy-mode", "client", "--driver-memory", "900m", "--executor-memory", "800m"),
                        List.of("--conf", "spark.task.cpus=0.5", "--name", "a night"),
                        Packaged.eventLog(folder.resolve("events")),
                        "--draws",
                        Packaged.THEOPH,
                        "--blocks",
                        "2:20",
                        "--output",
                        out)
                .succeeded();

        assertThat(command.err()).doesNotContain("\tat ", "Exception", "Warning");
        Packaged.assertTheophBlocks(out);
        assertThat(Data.json(out.resolve("blocks.json")).at("/run/blas")).hasToString("[\"openblas\"]");
        assertThat(Packaged.executorsByStage(folder.resolve("events")))
                .containsKeys(
                        "Correlating the parameters", "Measuring the distances", "Scoring the candidates by silhouette")
                .allSatisfy((stage, executors) -> assertThat(executors).isSubsetOf("0", "1"));
        // The script itself reads these released flags, so ReleaseGuardTest cannot see them.
        assertThat(Files.readString(Packaged.eventFile(folder.resolve("events"))))
                .contains(
                        "\"spark.app.name\":\"a night\"",
                        "\"spark.submit.deployMode\":\"client\"",
                        "\"spark.driver.memory\":\"900m\"",
                        "\"spark.executor.memory\":\"800m\"");
    }

    @Test
    void theScriptsOwnRefusalIsInTheStatusFile() throws IOException, InterruptedException {
        Path status = folder.resolve("the status.json");
        Path options = Data.write(folder, "options", "# It's nightly.\n--status-file \"" + status + "\"\n");
        assertThat(Command.run(Packaged.SCRIPT, "@" + options, "--driver-memory", "8\"\\")
                        .status())
                .isEqualTo(2);
        assertThat(Data.json(status).get("code").asText()).isEqualTo("refused");
        assertThat(Data.json(status).get("message").asText()).startsWith("--driver-memory '8\"\\' is no size");
    }

    @Test
    void anExecutorsRefusalIsOneMessageAndStatus2() throws IOException, InterruptedException {
        Command command = Command.run(
                Packaged.SCRIPT,
                "--master",
                "local-cluster[1,1,1024]",
                "--draws",
                Packaged.BAD,
                "--output",
                folder.resolve("out"));

        assertThat(command.status()).isEqualTo(2);
        assertThat(command.err())
                .containsOnlyOnce("Error: ")
                .contains("word.csv, line 4, column 'beta': 'oops'")
                .doesNotContain("\tat ");
        assertThat(Data.list(folder)).isEmpty();
    }

    @Tag("deployment")
    @Test
    void aJobThatWaitsForResourcesSaysSo() throws IOException, InterruptedException {
        Path log = folder.resolve("log");
        // The only worker has one core, so no executor of two can start.
        Process run = Command.builder(
                        Packaged.SCRIPT,
                        List.of("--master", "local-cluster[1,1,1024]", "--conf", "spark.executor.cores=2"),
                        List.of("--conf", "spark.starvation.timeout=1s"),
                        List.of("--draws", Packaged.THEOPH, "--output", folder.resolve("out")))
                .redirectError(log.toFile())
                .start();
        String warning = "Initial job has not accepted any resources";
        try {
            Command.await(() -> !run.isAlive() || Packaged.read(log).contains(warning));
        } finally {
            Command.kill(run);
        }

        assertThat(Packaged.read(log)).contains(warning);
    }

    @Test
    void sparksBlasServesWhereOpenBlasCannotLoad() throws IOException, InterruptedException {
        ProcessBuilder builder = Command.builder(
                        Packaged.SCRIPT,
                        "--draws",
                        Packaged.THEOPH,
                        "--blocks",
                        "2:20",
                        "--forecast",
                        "--output",
                        "out")
                .directory(folder.toFile());
        builder.environment()
                .put(
                        "SPARK_SUBMIT_OPTS",
                        "-Dorg.bytedeco.javacpp.platform=linux-riscv64 -Djna.noclasspath=true -Djna.nosys=true");

        assertThat(Command.run(builder).succeeded().out())
                .contains(
                        "at best 264",
                        "Warning: The products ran on the BLAS of spark (OpenBLAS did not load",
                        "Install openblas-threads");
        Packaged.assertTheophBlocks(folder.resolve("out"));
        assertThat(Data.json(folder.resolve("out/blocks.json"))
                        .at("/run/blas/0")
                        .asText())
                .startsWith("spark");
    }

    @Tag("deployment")
    @Test
    void theSystemsOpenBlasServesBeforeSparks() throws IOException, InterruptedException {
        Programs.requirePythonModules("h5netcdf");
        String lib = Command.run("python3", "-c", "import sys; print(sys.prefix + '/lib')")
                .out()
                .strip();
        for (String flags : List.of(
                "--blocks 2:20 --precision single --forecast",
                "--objective mixing --max-size 6 --inverse neighbours")) {
            List<JsonNode> results = new ArrayList<>();
            for (String options :
                    List.of("", "-Dorg.bytedeco.javacpp.platform=linux-riscv64 -Djna.library.path=" + lib)) {
                ProcessBuilder builder = Command.builder(
                        Packaged.SCRIPT,
                        "--draws",
                        Packaged.THEOPH,
                        List.of(flags.split(" ", -1)),
                        "--overwrite",
                        "--output",
                        folder.resolve("out"));
                builder.environment().put("SPARK_SUBMIT_OPTS", options);
                assertThat(Command.run(builder).succeeded().out()).doesNotContain("BLAS");
                results.add(Data.json(folder.resolve("out/blocks.json")));
            }
            assertThat(results.get(1).at("/run/blas/0").asText()).isEqualTo("system (openblas)");
            assertThat(results.get(1).get("blocks")).isEqualTo(results.get(0).get("blocks"));
            assertThat(results.get(1).at("/forecast/cost").asDouble())
                    .isCloseTo(results.get(0).at("/forecast/cost").asDouble(), within(1e-3));
        }
    }

    /** RHEL 9 and Amazon Linux 2023 have glibc 2.34. A library names each version of glibc that it needs. */
    @Test
    void noLibraryNeedsANewerGlibcThan234() throws IOException {
        try (ZipFile jar = new ZipFile(Packaged.JAR.toFile())) {
            Set<Integer> needed = new TreeSet<>();
            for (ZipEntry entry : jar.stream()
                    .filter(entry -> entry.getName().matches("org/.*/linux-.*\\.so.*"))
                    .toList()) {
                Pattern.compile("GLIBC_2\\.(\\d+)")
                        .matcher(new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1))
                        .results()
                        .forEach(version -> needed.add(Integer.valueOf(version.group(1))));
            }
            assertThat(needed).last().isEqualTo(34);
        }
    }

    @Tag("deployment")
    @Test
    void theCoresOfExecutorsThatAreStillStartingCount() throws IOException, InterruptedException {
        Packaged.assertEightTasksCorrelate(
                folder, Command.builder(Packaged.SCRIPT, "--master", "local-cluster[2,4,1024]"));
    }

    @Test
    void theScriptPassesOnSparksOptionsAndYieldsToAFileOfProperties() throws IOException, InterruptedException {
        Path submit = Data.write(folder, "bin/spark-submit", "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
        assertThat(submit.toFile().setExecutable(true)).isTrue();

        Command command = Command.run(Packaged.on(
                folder,
                Packaged.SCRIPT,
                List.of("--name", "a night", "--draws", "a=b.csv", "--queue=low", "--packages", "a:b:1", "--supervise"),
                List.of("--files", "x,y", "-c", "spark.a=b", "--properties-file", "conf/yarn.conf", "--blocks=2")));

        assertThat(command.succeeded().out().lines().toList())
                .endsWith(
                        "--name",
                        "a night",
                        "--queue",
                        "low",
                        "--packages",
                        "a:b:1",
                        "--supervise",
                        "--files",
                        "x,y",
                        "--conf",
                        "spark.a=b",
                        "--properties-file",
                        "conf/yarn.conf",
                        "--class",
                        "io.posteriorblocks.internal.cli.Main",
                        Packaged.JAR.toString(),
                        "--draws",
                        "a=b.csv",
                        "--blocks=2")
                .filteredOn(word -> word.startsWith("spark.driver."))
                .singleElement()
                .asString()
                .startsWith("spark.driver.defaultJavaOptions=-XX:");
    }

    @Test
    void theExampleOfTheDocsRuns() throws IOException, InterruptedException {
        Packaged.assertExampleRuns(folder, Packaged.SPARK);
    }

    /** Under its own name, the linker would mix it up with the OpenBLAS of the system, which MLlib loads. */
    @Test
    void theOpenBlasForLinuxHasANameOfItsOwn() throws IOException {
        try (ZipFile jar = new ZipFile(Packaged.JAR.toFile())) {
            for (String name : List.of(
                    "x86_64/libopenblas.so.0",
                    "x86_64/libjniopenblas.so",
                    "arm64/libopenblas.so.0",
                    "arm64/libjniopenblas.so")) {
                String content = new String(
                        jar.getInputStream(jar.getEntry("org/bytedeco/openblas/linux-" + name))
                                .readAllBytes(),
                        ISO_8859_1);

                assertThat(List.of(content.contains("libpb_oblas.so.0"), content.contains("libopenblas.so.0")))
                        .containsExactly(true, false);
            }
        }
    }

    @Test
    void theJarHoldsOnlyOurClassesAndThoseThatNativeCodeNames() throws IOException {
        try (ZipFile jar = new ZipFile(Packaged.JAR.toFile())) {
            List<String> names = jar.stream().map(ZipEntry::getName).toList();

            assertThat(names)
                    .filteredOn(name -> name.endsWith(".class"))
                    .contains("io/posteriorblocks/PosteriorBlocks.class")
                    .allMatch(name -> name.matches("(io/posteriorblocks|org/bytedeco|com/sun/jna)/.*")
                            && !name.contains("/bench/"));
            assertThat(List.of("linux-x86_64", "linux-arm64", "macosx-x86_64", "macosx-arm64"))
                    .allMatch(platform -> names.stream().anyMatch(name -> name.contains(platform + "/libopenblas")));
        }
    }

    @Test
    void theNoticeAndTheBillOfMaterialsNameAllThatIsBundled() throws IOException {
        try (FileSystem jar = FileSystems.newFileSystem(Packaged.JAR);
                Stream<Path> entries = Files.walk(jar.getPath("/"))) {
            Pattern part = Pattern.compile("/shaded/(\\w+)|^/(?:org/bytedeco|com/sun)/(\\w+)$|/(lib(?!jni)\\w+)\\.");
            Set<String> bundled = entries.flatMap(
                            entry -> part.matcher(entry.toString()).results())
                    .map(found -> Stream.of(found.group(1), found.group(2), found.group(3))
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElseThrow())
                    .collect(Collectors.toSet());
            String notice = Files.readString(jar.getPath("META-INF/NOTICE.txt"));
            String bill = Files.readString(jar.getPath("META-INF/sbom/posterior-blocks.cdx.json"));

            assertThat(new ObjectMapper().readTree(bill).get("components").findValuesAsText("name"))
                    .hasSameElementsAs(bundled);
            assertThat(notice.toLowerCase(Locale.ROOT)).contains(bundled);
            assertThat(notice + bill).doesNotContain("${");
            assertThat(Pattern.compile("META-INF/\\S+\\w").matcher(notice).results())
                    .isNotEmpty()
                    .allMatch(file -> Files.isRegularFile(jar.getPath(file.group())));
            assertThat(List.of("cblas", "f77blas", "lapacke"))
                    .allSatisfy(header -> assertThat(
                                    Files.readString(jar.getPath("META-INF/licenses/openblas/" + header + ".txt")))
                            .contains("Copyright", "POSSIBILITY OF SUCH DAMAGE")
                            .doesNotContain("#include"));
            assertThat(List.of("LICENSE", "META-INF/LICENSE")).noneMatch(name -> Files.exists(jar.getPath(name)));
        }
    }
}
