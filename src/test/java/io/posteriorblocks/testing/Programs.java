package io.posteriorblocks.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The other programs that tests run. Where one is missing, the test is skipped and says so. With {@code
 * -Dprograms.required} it fails.
 */
public final class Programs {
    private Programs() {}

    public static void require(String program) {
        if (Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .noneMatch(folder -> Files.isExecutable(Path.of(folder, program)))) {
            missing(program);
        }
    }

    public static void requireRPackages(String... names) throws IOException, InterruptedException {
        require("Rscript");
        String test = "cat(Filter(function(name) !nzchar(system.file(package = name)), commandArgs(TRUE)))";
        String absent =
                Command.run("Rscript", "-e", test, List.of(names)).succeeded().out();
        if (!absent.isEmpty()) {
            missing("the R package " + absent);
        }
    }

    public static void requirePythonModules(String... names) throws IOException, InterruptedException {
        require("python3");
        for (String name : names) {
            if (Command.run("python3", "-c", "import " + name).status() != 0) {
                missing("the Python module " + name);
            }
        }
    }

    private static void missing(String what) {
        if (Boolean.getBoolean("programs.required")) {
            fail(what + " is not installed");
        }
        skip(what + " is not installed");
    }

    /** Maven prints only how many tests were skipped, so this prints which and why. */
    static void skip(String reason) {
        String test = StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getClassName().matches(".*(Test|IT)"))
                        .map(frame -> frame.getClassName().replaceAll(".*\\.", "") + "." + frame.getMethodName())
                        .findFirst())
                .orElse("a test");
        System.out.println("Skipped " + test + ", since " + reason + ".");
        abort(reason);
    }
}
