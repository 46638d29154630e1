package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import io.posteriorblocks.testing.Rscript;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks and installs the R package. Its own tests are in {@code src/main/r/tests}. */
class RPackageIT {
    private static final String SOURCE_PACKAGE = "posteriorblocks_" + Provenance.release() + ".tar.gz";
    private static final String READ =
            "draws <- read.csv(system.file('extdata', 'theoph.csv', package = 'posteriorblocks'), check.names = FALSE)";
    private static final String RUN =
            "result <- posteriorblocks::posterior_blocks(draws, blocks = 2:20, output = 'out'%s)";

    @TempDir
    Path folder;

    private Path library;

    @BeforeEach
    void requireR() throws IOException, InterruptedException {
        Programs.requireRPackages(
                "coda",
                "jsonlite",
                "posterior",
                "processx",
                "knitr",
                "LaplacesDemon",
                "nimble",
                "testthat",
                "remotes",
                "R2jags",
                "MCMCglmm");
        library = Files.createDirectory(folder.resolve("a library"));
    }

    @Test
    void passesItsCheckAndItsTestsAndReadsEveryRelease() throws IOException, InterruptedException {
        check("--no-examples");
        assertThat(folder.resolve("posteriorblocks.Rcheck/tests/testthat.Rout"))
                .content()
                .contains("FAIL 0 | WARN 0 | SKIP 0");

        library = folder.resolve("posteriorblocks.Rcheck");
        Path stored = Data.RESOURCES.resolve("stored").toAbsolutePath();
        List<Path> releases = Data.list(stored).stream().map(stored::resolve).toList();
        Command read = run(inR("Rscript", stored.resolveSibling("r/package/stored.R"), releases));
        assertThat(read.out().lines().filter(line -> line.contains(" blocks of ")))
                .hasSameSizeAs(releases);

        Command brms = run(
                inR("Rscript", stored.resolveSibling("r/package/brms.R"), stored.resolveSibling("samplers/brms.rds")));
        assertThat(brms.out().lines()).hasSize(5);
    }

    @Test
    void wouldGetTheSparkThatTheProjectIsBuiltFor() throws IOException {
        List<String> versions = Files.readAllLines(Path.of("src/main/r/inst/spark/pom.xml")).stream()
                .filter(line -> line.matches(" *<\\w+\\.version>.*"))
                .toList();
        assertThat(versions).hasSize(2).isSubsetOf(Files.readAllLines(Path.of("pom.xml")));
    }

    @Tag("deployment")
    @Test
    void itsExamplesRun() throws IOException, InterruptedException {
        assertThat(check("--no-tests")).containsPattern("checking examples ... (\\[.*] )?OK");
    }

    /** It clones the last commit. Each way of installing also finds Spark in another way. */
    @Tag("deployment")
    @ParameterizedTest
    @CsvSource({"folder, PySpark", "source package, Maven", "git, SPARK_HOME"})
    void worksOnceItsCloneIsGone(String way, String spark) throws IOException, InterruptedException {
        Path clone = folder.resolve("a clone");
        run(Command.builder("git", "clone", "-q", "file://" + Path.of("").toAbsolutePath(), clone));
        switch (way) {
            case "folder" -> run(inR("R", "CMD", "INSTALL", "src/main/r").directory(clone.toFile()));
            case "git" ->
                run(inR(
                        "Rscript",
                        "-e",
                        "remotes::install_git(commandArgs(TRUE), subdir = 'src/main/r', dependencies = FALSE)",
                        clone.toUri()));
            default -> run(inR("R", "CMD", "INSTALL", sourcePackage()));
        }
        PathUtils.deleteDirectory(clone);

        ProcessBuilder example = inR("Rscript", "-e", READ, "-e", RUN.formatted(""));
        if (!spark.equals("SPARK_HOME")) {
            example.environment().remove("SPARK_HOME");
        }
        if (spark.equals("PySpark")) {
            Programs.requirePythonModules("pyspark");
        } else {
            hidePythons(example);
        }
        assertThat(run(example).err().contains("through Maven")).isEqualTo(spark.equals("Maven"));
        Packaged.assertTheophBlocks(folder.resolve("out"));
    }

    @Tag("deployment")
    @Test
    void sendsDrawsInMemoryToExecutors() throws IOException, InterruptedException {
        run(inR("R", "CMD", "INSTALL", sourcePackage()));
        Path events = folder.resolve("events");
        String settings = ", master = 'local-cluster[2,1,1024]', conf = grep('=', commandArgs(TRUE), value = TRUE)";
        // The worker would solve the example in one thread. Four copies of it have the same correlation.
        String script = READ + "; draws <- rbind(draws, draws, draws, draws)[-(1:2)]; " + RUN.formatted(settings);
        run(inR("Rscript", "-e", script, "--args", Packaged.eventLog(events)));
        Packaged.assertTheophBlocks(folder.resolve("out"));
        assertThat(Packaged.executorsByStage(events).get("Correlating the parameters"))
                .isNotEmpty()
                .doesNotContain("driver");
    }

    /** Gives the check's report, in which only the size may be noted. */
    private String check(String without) throws IOException, InterruptedException {
        String report = run(inR("R", "CMD", "check", "--no-manual", without, sourcePackage()))
                .out();
        assertThat(report.lines().filter(line -> line.matches(".*\\b(NOTE|WARNING|ERROR)\\b.*")))
                .as(report)
                .allMatch(line -> line.contains("package size") || line.equals("Status: 1 NOTE"));
        return report;
    }

    private static Path sourcePackage() {
        return Packaged.JAR.resolveSibling(SOURCE_PACKAGE);
    }

    private void hidePythons(ProcessBuilder builder) throws IOException {
        for (String name : List.of("python", "python3")) {
            assertThat(Data.write(folder, "bin/" + name, "#!/bin/sh\nexit 1\n")
                            .toFile()
                            .setExecutable(true))
                    .isTrue();
        }
        builder.environment()
                .merge("PATH", folder.resolve("bin").toString(), (rest, first) -> first + File.pathSeparator + rest);
    }

    private ProcessBuilder inR(Object... words) {
        ProcessBuilder builder = Packaged.on(Packaged.SPARK, words).directory(folder.toFile());
        builder.environment().put("R_LIBS", library.toString());
        builder.environment().put("R_USER_CACHE_DIR", folder.resolve("cache").toString());
        builder.environment().put("MAKEFLAGS", Rscript.UNOPTIMISED);
        builder.environment().put("_R_CHECK_TESTS_NLINES_", "0");
        return builder;
    }

    private static Command run(ProcessBuilder builder) throws IOException, InterruptedException {
        return Command.run(builder).succeeded();
    }
}
