package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Installs the Python package, and uses it from another folder. Its own tests are in {@code src/test/python}. */
class WheelIT {
    private static final Path WHEEL =
            Packaged.JAR.resolveSibling("posterior_blocks-" + Provenance.release() + "-py3-none-any.whl");
    private static final Path TESTS = Path.of("src/test/python").toAbsolutePath();
    private static final Path CONNECT = TESTS.resolve("test_connect.py");

    @TempDir
    Path folder;

    @BeforeEach
    void requirePython() throws IOException, InterruptedException {
        Programs.requirePythonModules(
                "pip",
                "pytest",
                "psutil",
                "pyspark",
                "pyarrow",
                "arviz",
                "zarr",
                "jax",
                "emcee",
                "numpyro",
                "pymc",
                "cmdstanpy");
    }

    @Test
    void passesItsTests() throws IOException, InterruptedException {
        install(WHEEL);
        assertCommandWorks();
        assertThat(pytest(TESTS, "--ignore-glob", "*_sampler.py", "--ignore", CONNECT))
                .contains(" passed")
                .doesNotContain("skipped");
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @ValueSource(strings = {"numpyro", "pymc"})
    void keepsThePosteriorInARealSampler(String library) throws IOException, InterruptedException {
        Programs.requirePythonModules(library);
        install(WHEEL);
        assertThat(pytest(TESTS.resolve("test_" + library + "_sampler.py")))
                .contains(" passed")
                .doesNotContain("skipped");
    }

    @Tag("deployment")
    @Test
    void worksThroughSparkConnect() throws IOException, InterruptedException {
        install(WHEEL);
        assertThat(pytest(CONNECT)).contains(" passed").doesNotContain("skipped");
    }

    /** It clones the last commit. */
    @Tag("deployment")
    @Test
    void installsFromAGitUrl() throws IOException, InterruptedException {
        Path clone = folder.resolve("clone");
        run("git", "clone", "-q", "file://" + Path.of("").toAbsolutePath(), clone);
        install("git+file://" + clone + "#subdirectory=src/main/python");
        PathUtils.deleteDirectory(clone);
        assertCommandWorks();
        assertThat(pytest(TESTS.resolve("test_sessions.py"), "-k", "needs_only_numpy"))
                .contains("1 passed");
    }

    private void install(Object source) throws IOException, InterruptedException {
        List<String> offline = List.of("--no-index", "--no-deps", "--no-build-isolation");
        run("python3", "-m", "pip", "install", offline, "--target", folder.resolve("site packages"), source);
    }

    private void assertCommandWorks() throws IOException, InterruptedException {
        Path command = folder.resolve("site packages/bin/posterior-blocks");
        run(command, "--draws", Packaged.THEOPH, "--blocks", "2:20", "--output", "out");
        Packaged.assertTheophBlocks(folder.resolve("out"));
    }

    private String pytest(Object... arguments) throws IOException, InterruptedException {
        return run("python3", "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", List.of(arguments));
    }

    private String run(Object... words) throws IOException, InterruptedException {
        ProcessBuilder builder = Command.builder(words).directory(folder.toFile());
        builder.environment().remove("SPARK_HOME");
        builder.environment().put("PYTHONPATH", folder.resolve("site packages").toString());
        builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        return Command.run(builder).succeeded().out();
    }
}
