package io.posteriorblocks.internal.cli;

import io.posteriorblocks.BlockCount;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.DecimalMark;
import io.posteriorblocks.Distance;
import io.posteriorblocks.GroupBy;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Linkage;
import io.posteriorblocks.NonFinite;
import io.posteriorblocks.Objective;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.wording.Words;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.SparkContext;
import picocli.CommandLine;

/** The entry point for spark-submit. */
public final class Main {
    private static final int DONE = 0;
    private static final int FAILED = 1;
    private static final int REFUSED = 2;

    private Main() {}

    public static void main(String[] args) {
        int status = run(args, Startup::spark, System.out, System.err);
        if (status != DONE && Startup.isClusterMode()) {
            // Every cluster manager takes an exception for a failed application, and not all do an exit status.
            throw new IllegalStateException(
                    "Posterior Blocks ended with status " + status + ". The cause is in the driver's standard error.");
        }
        // On YARN, a driver that exits by itself counts as failed.
        if (!Startup.isClusterMode()) {
            System.exit(status);
        }
    }

    /** Runs the command, and returns its exit status. Spark is started only once the arguments are known to be sound. */
    static int run(String[] args, Function<Flags, SparkContext> spark, PrintStream out, PrintStream err) {
        ConsoleProgress progress = new ConsoleProgress(err, ConsoleProgress.Style.ofStandardError());
        try {
            Flags flags = new Flags();
            CommandLine parser = parser(flags);
            parser.parseArgs(args);
            if (flags.help || flags.version) {
                out.print(flags.help ? parser.getUsageMessage() : "Posterior Blocks " + Provenance.release() + "\n");
                return DONE;
            }
            BlockOptions options = flags.options();
            PosteriorBlocks blocks = flags.input(spark.apply(flags)).withProgress(progress);
            out.println(
                    flags.dryRun
                            ? blocks.dryRun(options)
                            : blocks.run(options).summary() + "\nWrote " + flags.output
                                    + ". Open report.html there to see the blocks.");
            return DONE;
        } catch (InvalidInputException | CommandLine.ParameterException e) {
            progress.clear();
            err.println("Error: " + e.getMessage()
                    + (e instanceof CommandLine.UnmatchedArgumentException ? ". See --help." : ""));
            return REFUSED;
        } catch (Exception | OutOfMemoryError e) {
            progress.clear();
            e.printStackTrace(err);
            err.println("Failed: " + String.valueOf(e).lines().findFirst().orElse(""));
            return FAILED;
        } finally {
            out.flush();
        }
    }

    private static CommandLine parser(Flags flags) {
        // A flag given after a file of options overrides the file's.
        CommandLine parser = new CommandLine(flags).setOverwrittenOptionsAllowed(true);
        parser.registerConverter(BlockCount.class, converter(BlockCount::parse));
        parser.registerConverter(BurnIn.class, converter(BurnIn::parse));
        register(parser, InputFormat.class);
        register(parser, DecimalMark.class);
        register(parser, NonFinite.class);
        register(parser, Distance.class);
        register(parser, Linkage.class);
        register(parser, GroupBy.class);
        register(parser, Objective.class);
        register(parser, Proposals.class);
        return parser;
    }

    private static <E extends Enum<E>> void register(CommandLine parser, Class<E> type) {
        List<E> values = List.of(type.getEnumConstants());
        parser.registerConverter(
                type,
                text -> values.stream()
                        .filter(value -> Words.flag(value).equalsIgnoreCase(text))
                        .findFirst()
                        .orElseThrow(() -> new CommandLine.TypeConversionException(Words.quote(text) + " is none of "
                                + values.stream().map(Words::flag).collect(Collectors.joining(", ")) + ".")));
    }

    @SuppressWarnings("UnusedException") // picocli's exception takes no cause, and the message is all there is.
    private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parse) {
        return text -> {
            try {
                return parse.apply(text);
            } catch (InvalidInputException e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        };
    }
}
