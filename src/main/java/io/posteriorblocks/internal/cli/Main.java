package io.posteriorblocks.internal.cli;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.ProgressListener;
import io.posteriorblocks.internal.options.Flags;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.SparkUserAppException;
import org.apache.spark.sql.SparkSession;

/** The entry point for spark-submit. */
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int REFUSED = 2;

    private Main() {}

    /**
     * Never exits, since a platform may call this in its own JVM.
     *
     * @throws SparkException if the status is not 0. spark-submit and YARN turn it into that exit status, without a stack trace
     */
    public static void main(String[] args) throws SparkException, ReflectiveOperationException {
        SparkStartup startup = new SparkStartup();
        int status = run(args, startup::spark, System.out, System.err);
        startup.hideWarnings();
        if (status != DONE) {
            // Spark 3.5's constructor takes only the status, and later ones also take a cause.
            Constructor<?> failure = SparkUserAppException.class.getConstructors()[0];
            throw (SparkException)
                    failure.newInstance(Arrays.copyOf(new Object[] {status}, failure.getParameterCount()));
        }
    }

    /** Runs the command, and returns its exit status. Spark is started only once the arguments are known to be sound. */
    static int run(String[] args, Function<Flags, SparkContext> spark, PrintStream out, PrintStream err) {
        ConsoleProgress progress = new ConsoleProgress(err, ConsoleProgress.Style.ofStandardError());
        try {
            List<String> words = List.of(args);
            StatusFile.around(
                    words,
                    SparkStartup::hadoopConfiguration,
                    UnaryOperator.identity(),
                    () -> perform(new Flags(words), spark, progress, out));
            return DONE;
        } catch (InvalidInputException e) {
            progress.clear();
            err.println("Error: " + e.getMessage());
            return REFUSED;
        } catch (Exception | OutOfMemoryError e) {
            progress.clear();
            reportFailure(e, err);
            return FAILED;
        } finally {
            out.flush();
        }
    }

    private static Outcome perform(
            Flags flags, Function<Flags, SparkContext> spark, ProgressListener progress, PrintStream out) {
        Optional<Outcome> help = Outcome.help(flags);
        if (help.isPresent()) {
            out.print(help.get().text());
            return help.get();
        }
        flags.checkInput();
        if (!flags.has("--output") && !flags.has("--dry-run")) {
            throw new InvalidInputException("--output is missing. Name the folder for the result.");
        }
        BlockOptions options = BlockOptions.of(flags.options());
        Outcome outcome = Outcome.ofRun(
                input(flags, spark.apply(flags), UnaryOperator.identity()).withProgress(progress), flags, options);
        out.println(outcome.text());
        if (!flags.has("--dry-run")) {
            out.println("Wrote " + options.output().orElseThrow() + ". Open report.html there to see the blocks.");
        }
        return outcome;
    }

    static String firstLine(Throwable failure) {
        return String.valueOf(failure).lines().findFirst().orElse("");
    }

    static void reportFailure(Throwable failure, PrintStream err) {
        failure.printStackTrace(err);
        err.println("Failed: " + firstLine(failure));
    }

    /** The input that the flags name. {@code resolve} completes a path. */
    static PosteriorBlocks input(Flags flags, SparkContext spark, UnaryOperator<String> resolve) {
        if (flags.has("--table")) {
            return PosteriorBlocks.ofTable(
                    SparkSession.builder().getOrCreate(), flags.valueOf("--table", String.class));
        }
        if (flags.has("--correlation")) {
            return PosteriorBlocks.ofCorrelationFile(
                    spark, resolve.apply(flags.valueOf("--correlation", String.class)));
        }
        return flags.has("--parameters")
                ? PosteriorBlocks.ofParameters(spark, flags.valueOf("--parameters", Integer.class))
                : PosteriorBlocks.ofDrawFiles(
                        spark,
                        Stream.of(flags.valueOf("--draws", String[].class))
                                .map(resolve)
                                .toList());
    }
}
