package io.posteriorblocks.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.TestSpark;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** Runs the command line in the tests' own Spark. */
final class Cli {
    private Cli() {}

    static Command run(List<String> args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                args.toArray(String[]::new),
                flags -> TestSpark.session().sparkContext(),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8));
        return new Command(status, out.toString(UTF_8), err.toString(UTF_8));
    }
}
