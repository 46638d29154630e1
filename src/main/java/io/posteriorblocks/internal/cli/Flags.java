package io.posteriorblocks.internal.cli;

import io.posteriorblocks.BlockCount;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.Cost;
import io.posteriorblocks.DecimalMark;
import io.posteriorblocks.Distance;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.GroupBy;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.Linkage;
import io.posteriorblocks.NonFinite;
import io.posteriorblocks.Objective;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The command line's flags. Each is declared once, with its help and the option that it sets. */
final class Flags {
    private static final List<String> INPUTS = List.of("--draws", "--table", "--correlation", "--parameters");

    private final CommandSpec spec = CommandSpec.create().name("blocks");
    private final BlockOptions.Builder options = BlockOptions.builder();
    private final List<Runnable> setters = new ArrayList<>();
    private final CommandLine.ParseResult parsed;

    /** Parses the arguments. Wrong ones throw picocli's ParameterException. */
    Flags(String[] args) {
        declareInput();
        declareMethod();
        declareOutput();
        spec.usageMessage()
                .sortOptions(false)
                .width(100)
                .showAtFileInUsageHelp(true)
                .customSynopsis(
                        "blocks (--draws PATH... | --table NAME | --correlation PATH | --parameters P)%n              --output DIR [OPTION...]")
                .description(
                        "Finds blocks of correlated parameters for blockwise MCMC, by default exactly those of R's LaplacesDemon::Blocks.%n")
                .footer(
                        "%nscripts/blocks also takes the options of spark-submit, such as --master, --driver-memory and --conf.%n"
                                + "Exit status: 0 done; 2 wrong arguments or input; 1 anything else.");
        // A flag given after a file of options overrides the file's.
        CommandLine parser =
                new CommandLine(spec).setOverwrittenOptionsAllowed(true).setUnmatchedArgumentsAllowed(true);
        parsed = parser.parseArgs(args);
        // --draws takes any number of values, so an unknown flag after it ends up among them.
        Stream<String> paths = has("--draws") ? Stream.of(valueOf("--draws", String[].class)) : Stream.empty();
        Stream.concat(paths.filter(path -> path.matches("--?\\p{L}[-\\w]*(=.*)?")), parsed.unmatched().stream())
                .findFirst()
                .ifPresent(word -> {
                    throw new InvalidInputException(unknown(word));
                });
    }

    private void declareInput() {
        declare(option("--draws PATH", "Files, folders or globs of draws.")
                .type(String[].class)
                .arity("1..*"));
        declare(option("--table NAME", "A table of draws in Spark's catalog.").type(String.class));
        declare(option("--correlation PATH", "A correlation matrix: text, .npy, or a saved one.")
                .type(String.class));
        declare(option("--parameters P", "No data: P parameters, in sequential blocks.")
                .type(Integer.class));
        value("--include PATTERN", String[].class, options::include, "Keep only these parameters. * is the wildcard.");
        value("--exclude PATTERN", String[].class, options::exclude, "Leave these parameters out.");
        choice(
                "--format NAME",
                InputFormat.class,
                options::format,
                "Overrides recognition: "
                        + Stream.of(InputFormat.values()).map(Words::flag).collect(Collectors.joining(", ")) + ".");
        choice("--decimal point|comma", DecimalMark.class, options::decimal, "The decimal mark of ambiguous text.");
        parsed("--burn-in N|P%%", BurnIn::parse, options::burnIn, "Drop the first draws of each chain.");
        value("--weights COLUMN", String.class, options::weights, "Weight the draws by this column.");
        choice(
                "--non-finite POLICY",
                NonFinite.class,
                options::nonFinite,
                "For NaN, infinite and missing values: set-aside (default), drop-draws or fail.");
        bind(
                option("--transform SCALE:PATTERN", "Work on the log or logit scale of these parameters.")
                        .type(String[].class),
                (String[] texts) -> Stream.of(texts).map(Transform::parse).forEach(options::transform));
        toggle("--require-sound", options::requireSound, "Refuse a trial run whose verdict is not sound.");
    }

    private void declareMethod() {
        parsed(
                "--blocks N|MIN:MAX|auto",
                BlockCount::parse,
                options::blocks,
                "How many blocks. In a range, the best silhouette wins. Default: floor(sqrt(p)).");
        toggle("--sequential", options::sequential, "Consecutive blocks, without clustering.");
        choice(
                "--distance rows|direct",
                Distance.class,
                options::distance,
                "Between rows of 1-|R| (default), or 1-|r| itself.");
        choice("--linkage NAME", Linkage.class, options::linkage, "average (default) or complete.");
        choice(
                "--precision NAME",
                FloatingPoint.class,
                options::precision,
                "double (default), or single: about half the time and memory.");
        value("--cut-height H", Double.class, options::cutHeight, "Cut the tree at a height, in place of --blocks.");
        value("--max-size K", Integer.class, options::maxSize, "Split larger blocks.");
        value("--min-size K", Integer.class, options::minSize, "Merge smaller blocks.");
        value("--together A[+B...]", String[].class, options::together, "The parameters that match share a block.");
        choice("--group-by PART", GroupBy.class, options::groupBy, "Blocks by name: variable, or first index.");
        choice(
                "--objective NAME",
                Objective.class,
                options::objective,
                "silhouette (default), or mixing: search for the lowest forecast cost under --max-size.");
        choice(
                "--cost whole|local",
                Cost.class,
                options::cost,
                "Whether a block's update evaluates the whole model (default), or only what depends on it, as in NIMBLE.");
        choice(
                "--inverse NAME",
                Inverse.class,
                options::inverse,
                "How to estimate the inverse correlation: auto (default), dense or neighbours.");
    }

    private void declareOutput() {
        value("--output DIR", String.class, options::output, "The result folder.");
        toggle("--overwrite", options::overwrite, "Replace an earlier result or an empty folder.");
        choice(
                "--proposals KIND",
                Proposals.class,
                options::proposals,
                "Write proposal covariances: conditional, marginal or identity.");
        toggle("--forecast", options::forecast, "Forecast how well the blocks will mix.");
        value("--compare-with DIR", String.class, options::compareWith, "Say what changed since an earlier result.");
        toggle("--save-correlation", options::saveCorrelation, "Also write correlation.parquet, for --correlation.");
        declare(option("--dry-run", "Say what was recognised and how much memory it needs."));
        declare(option("--verbose", "Show Spark's own log."));
        declare(OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help."));
        declare(option("--version", "Show the version.").versionHelp(true));
    }

    /** Whether a flag was given, other than as {@code --flag=false}. */
    boolean has(String flag) {
        return !Boolean.FALSE.equals(parsed.<Object>matchedOptionValue(flag, false));
    }

    String usage() {
        return spec.commandLine().getUsageMessage();
    }

    /** The options, once it is sure that there is one input and an output. */
    BlockOptions options() {
        long inputs = INPUTS.stream().filter(this::has).count();
        if (inputs != 1) {
            throw new InvalidInputException("give " + (inputs == 0 ? "" : "only ")
                    + "one of --draws, --table, --correlation and --parameters. See --help.");
        }
        if (!has("--output") && !has("--dry-run")) {
            throw new InvalidInputException("--output is missing. Name the folder for the result.");
        }
        setters.forEach(Runnable::run);
        // A dry run writes nothing, but must plan for the correlation that the run would save.
        return (has("--output") || !has("--save-correlation") ? options : options.output("dry-run")).build();
    }

    /** The options alone, for a caller of the library, who names the input and the action by its methods. */
    BlockOptions libraryOptions() {
        Stream.concat(INPUTS.stream(), Stream.of("--dry-run", "--verbose", "--help", "--version"))
                .filter(this::has)
                .findFirst()
                .ifPresent(flag -> {
                    throw new InvalidInputException(
                            flag
                                    + " belongs to the command line. The library takes its input and its action from the methods of PosteriorBlocks.");
                });
        setters.forEach(Runnable::run);
        return options.build();
    }

    /** Whether the flag exists, and a later value would replace an earlier one. */
    boolean takesOneValue(String flag) {
        OptionSpec option = spec.findOption(flag);
        return option != null && !option.isMultiValue();
    }

    PosteriorBlocks input(SparkContext spark) {
        if (has("--table")) {
            return PosteriorBlocks.ofTable(SparkSession.builder().getOrCreate(), valueOf("--table", String.class));
        }
        if (has("--correlation")) {
            return PosteriorBlocks.ofCorrelationFile(spark, valueOf("--correlation", String.class));
        }
        return has("--parameters")
                ? PosteriorBlocks.ofParameters(spark, valueOf("--parameters", Integer.class))
                : PosteriorBlocks.ofDrawFiles(spark, List.of(valueOf("--draws", String[].class)));
    }

    /** Suggests the flag that the word abbreviates or is a few edits from. */
    private String unknown(String word) {
        if (!word.startsWith("-")) {
            return Words.quote(word) + " belongs to no flag. See --help.";
        }
        String typed = word.split("=", 2)[0];
        String bare = "--" + typed.replaceFirst("^-+", "").toLowerCase(Locale.ROOT);
        ToIntFunction<String> edits = flag -> flag.startsWith(bare)
                ? 0
                : LevenshteinDistance.getDefaultInstance().apply(flag, bare);
        String nearest = spec.options().stream()
                .map(OptionSpec::longestName)
                .min(Comparator.comparingInt(edits))
                .orElseThrow();
        return "unknown flag " + Words.quote(typed) + ". "
                + (edits.applyAsInt(nearest) <= bare.length() / 3
                        ? "Did you mean " + nearest + "?"
                        : "The nearest is " + nearest + ".")
                + " See --help.";
    }

    private <T> T valueOf(String flag, Class<T> type) {
        return type.cast(spec.findOption(flag).getValue());
    }

    private void toggle(String flag, Runnable setter, String help) {
        bind(option(flag, help), (Boolean on) -> setter.run());
    }

    /** A flag of a type that picocli converts. An array type makes the flag repeatable. */
    private <T> void value(String usage, Class<T> type, Consumer<T> setter, String help) {
        bind(option(usage, help).type(type), setter);
    }

    private <E extends Enum<E>> void choice(String usage, Class<E> type, Consumer<E> setter, String help) {
        parsed(usage, text -> Words.constant(type, text), setter, help);
    }

    @SuppressWarnings("UnusedException") // picocli's exception takes no cause, and the message is all there is.
    private <T> void parsed(String usage, Function<String, T> parser, Consumer<T> setter, String help) {
        bind(
                option(usage, help).type(Object.class).converters(text -> {
                    try {
                        return parser.apply(text);
                    } catch (InvalidInputException e) {
                        throw new CommandLine.TypeConversionException(e.getMessage());
                    }
                }),
                setter);
    }

    private <T> void bind(OptionSpec.Builder builder, Consumer<T> setter) {
        OptionSpec option = declare(builder);
        setters.add(() -> {
            if (has(option.longestName())) {
                setter.accept(option.getValue());
            }
        });
    }

    private OptionSpec declare(OptionSpec.Builder builder) {
        OptionSpec option = builder.build();
        spec.addOption(option);
        return option;
    }

    /** {@code usage} is the flag and then, if it takes a value, that value's label. */
    private static OptionSpec.Builder option(String usage, String help) {
        String[] words = usage.split(" ", 2);
        return OptionSpec.builder(words[0]).paramLabel(words[words.length - 1]).description(help);
    }
}
