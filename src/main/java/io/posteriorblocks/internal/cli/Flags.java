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
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The flags, as picocli fills them in. */
@Command(
        name = "blocks",
        sortOptions = false,
        usageHelpWidth = 100,
        showAtFileInUsageHelp = true,
        customSynopsis =
                "blocks (--draws PATH... | --table NAME | --correlation PATH | --parameters P)%n              --output DIR [OPTION...]",
        description =
                "Finds blocks of correlated parameters for blockwise MCMC, by default exactly those of R's LaplacesDemon::Blocks.%n",
        footer =
                "%nscripts/blocks also takes Spark's --master, --deploy-mode, --driver-memory, --executor-memory and --conf.%n"
                        + "Exit status: 0 done; 2 wrong arguments or input; 1 anything else.")
final class Flags {
    @Option(names = "--draws", arity = "1..*", paramLabel = "PATH", description = "Files, folders or globs of draws.")
    List<String> draws = new ArrayList<>();

    @Option(names = "--table", paramLabel = "NAME", description = "A table of draws in Spark's catalog.")
    @Nullable
    String table;

    @Option(
            names = "--correlation",
            paramLabel = "PATH",
            description = "A correlation matrix: text, .npy, or a saved one.")
    @Nullable
    String correlation;

    @Option(names = "--parameters", paramLabel = "P", description = "No data: P parameters, in sequential blocks.")
    @Nullable
    Integer parameters;

    @Option(names = "--output", paramLabel = "DIR", description = "The result folder.")
    @Nullable
    String output;

    @Option(names = "--overwrite", description = "Replace an earlier result or an empty folder.")
    boolean overwrite;

    @Option(
            names = "--blocks",
            paramLabel = "N|MIN:MAX|auto",
            description = "How many blocks. In a range, the best silhouette wins. Default: floor(sqrt(p)).")
    @Nullable
    BlockCount blocks;

    @Option(names = "--sequential", description = "Consecutive blocks, without clustering.")
    boolean sequential;

    @Option(names = "--include", paramLabel = "PATTERN", description = "Keep only these parameters. * is the wildcard.")
    List<String> include = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "PATTERN", description = "Leave these parameters out.")
    List<String> exclude = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description =
                    "Overrides recognition: parquet, orc, npy, arviz, csv, stan, long, coda, turing, beast, mrbayes, revbayes, cobaya, getdist or montepython.")
    @Nullable
    InputFormat format;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark of text, where it is ambiguous.")
    @Nullable
    DecimalMark decimal;

    @Option(names = "--burn-in", paramLabel = "N|P%%", description = "Drop the first draws of each chain.")
    @Nullable
    BurnIn burnIn;

    @Option(names = "--weights", paramLabel = "COLUMN", description = "Weight the draws by this column.")
    @Nullable
    String weights;

    @Option(
            names = "--non-finite",
            paramLabel = "POLICY",
            description = "For NaN, infinite and missing values: set-aside (default), drop-draws or fail.")
    NonFinite nonFinite = NonFinite.SET_ASIDE;

    @Option(
            names = "--distance",
            paramLabel = "rows|direct",
            description = "Between rows of 1-|R| (default), or 1-|r| itself.")
    Distance distance = Distance.ROWS;

    @Option(names = "--linkage", paramLabel = "NAME", description = "average (default) or complete.")
    Linkage linkage = Linkage.AVERAGE;

    @Option(names = "--cut-height", paramLabel = "H", description = "Cut the tree at a height, in place of --blocks.")
    @Nullable
    Double cutHeight;

    @Option(names = "--max-size", paramLabel = "K", description = "Split larger blocks.")
    @Nullable
    Integer maxSize;

    @Option(names = "--min-size", paramLabel = "K", description = "Merge smaller blocks.")
    int minSize = 1;

    @Option(names = "--together", paramLabel = "A[+B...]", description = "The parameters that match share a block.")
    List<String> together = new ArrayList<>();

    @Option(names = "--group-by", paramLabel = "PART", description = "Blocks by name: variable, or first index.")
    @Nullable
    GroupBy groupBy;

    @Option(
            names = "--objective",
            paramLabel = "NAME",
            description = "silhouette (default), or mixing: search for the lowest forecast cost under --max-size.")
    Objective objective = Objective.SILHOUETTE;

    @Option(
            names = "--proposals",
            paramLabel = "KIND",
            description = "Write proposal covariances: conditional, marginal or identity.")
    @Nullable
    Proposals proposals;

    @Option(names = "--forecast", description = "Forecast how well the blocks will mix.")
    boolean forecast;

    @Option(names = "--save-correlation", description = "Also write correlation.parquet, for --correlation.")
    boolean saveCorrelation;

    @Option(names = "--dry-run", description = "Say what was recognised and how much memory it needs.")
    boolean dryRun;

    @Option(names = "--verbose", description = "Show Spark's own log.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    /** The options, once it is sure that there is one input and an output. */
    BlockOptions options() {
        long inputs = Stream.of(draws.isEmpty() ? null : draws, table, correlation, parameters)
                .filter(Objects::nonNull)
                .count();
        if (inputs != 1) {
            throw new InvalidInputException("give " + (inputs == 0 ? "" : "only ")
                    + "one of --draws, --table, --correlation and --parameters. See --help.");
        }
        if (output == null && !dryRun) {
            throw new InvalidInputException("--output is missing. Name the folder for the result.");
        }
        BlockOptions.Builder options = BlockOptions.builder()
                .nonFinite(nonFinite)
                .distance(distance)
                .linkage(linkage)
                .minSize(minSize)
                .objective(objective);
        include.forEach(options::include);
        exclude.forEach(options::exclude);
        together.forEach(options::together);
        ifGiven(output, options::output);
        ifGiven(blocks, options::blocks);
        ifGiven(format, options::format);
        ifGiven(decimal, options::decimal);
        ifGiven(burnIn, options::burnIn);
        ifGiven(weights, options::weights);
        ifGiven(cutHeight, options::cutHeight);
        ifGiven(maxSize, options::maxSize);
        ifGiven(groupBy, options::groupBy);
        ifGiven(proposals, options::proposals);
        ifSet(overwrite, options::overwrite);
        ifSet(sequential, options::sequential);
        ifSet(forecast, options::forecast);
        ifSet(saveCorrelation && output != null, options::saveCorrelation);
        return options.build();
    }

    PosteriorBlocks input(SparkContext spark) {
        if (table != null) {
            return PosteriorBlocks.ofTable(SparkSession.builder().getOrCreate(), table);
        }
        if (correlation != null) {
            return PosteriorBlocks.ofCorrelationFile(spark, correlation);
        }
        return parameters != null
                ? PosteriorBlocks.ofParameters(spark, parameters)
                : PosteriorBlocks.ofDrawFiles(spark, draws);
    }

    private static <T> void ifGiven(@Nullable T value, Consumer<T> setter) {
        Optional.ofNullable(value).ifPresent(setter);
    }

    private static void ifSet(boolean flag, Runnable setter) {
        if (flag) {
            setter.run();
        }
    }
}
