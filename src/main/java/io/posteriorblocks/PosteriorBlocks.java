package io.posteriorblocks;

import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.job.Job;
import io.posteriorblocks.internal.spark.ClusterRun;
import io.posteriorblocks.internal.spark.Restarts;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.ThreadRun;
import io.posteriorblocks.internal.storage.Denial;
import io.posteriorblocks.internal.wording.Names;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds blocks for blockwise MCMC. Name the input with an {@code of} method, then {@link #run}:
 *
 * <pre>{@code
 * BlockResult result = PosteriorBlocks.ofDraws(draws).run(BlockOptions.builder().blocks(2, 20).build());
 * }</pre>
 *
 * <p>A run uses the caller's session, neither stops nor reconfigures it, and releases all that it cached. For n draws
 * of p parameters it costs n·p² + p³ operations on executors, and about 5·p² bytes on the driver, or half of that in
 * single precision. Instances are immutable and can be run many times.
 */
public final class PosteriorBlocks {
    private static final Logger LOG = LoggerFactory.getLogger(PosteriorBlocks.class);
    private static final ProgressListener SILENT = (stage, fraction, elapsed) -> {};

    private final SparkContext spark;
    private final Supplier<Configuration> hadoop;
    private final Input input;
    private final ProgressListener progress;

    private PosteriorBlocks(
            SparkContext spark, Supplier<Configuration> hadoop, Input input, ProgressListener progress) {
        this.spark = spark;
        this.hadoop = hadoop;
        this.input = input;
        this.progress = progress;
    }

    private static PosteriorBlocks of(SparkContext spark, Input input) {
        return new PosteriorBlocks(spark, spark::hadoopConfiguration, input, SILENT);
    }

    private static PosteriorBlocks of(SparkSession spark, Input input) {
        try {
            return new PosteriorBlocks(
                    spark.sparkContext(), () -> spark.sessionState().newHadoopConf(), input, SILENT);
        } catch (UnsupportedOperationException e) {
            throw new InvalidInputException(
                    "a Spark Connect session cannot run Posterior Blocks, which needs a SparkContext. Use a classic session, or save the draws as a table and submit the jar with --table.",
                    e);
        }
    }

    /**
     * A table with one row for each draw, in numeric columns or in one array or MLlib vector column; or a table in long
     * format, with one row for each value.
     */
    public static PosteriorBlocks ofDraws(Dataset<Row> draws) {
        return of(draws.sparkSession(), new Input.DrawDataset(draws));
    }

    /** Files, folders or globs on any Hadoop file system, as a sampler wrote them. */
    public static PosteriorBlocks ofDrawFiles(SparkSession spark, List<String> paths) {
        return of(spark, new Input.DrawFiles(List.copyOf(paths)));
    }

    /** The same without a session, which files do not need and which takes a second or two to start. */
    public static PosteriorBlocks ofDrawFiles(SparkContext spark, List<String> paths) {
        return of(spark, new Input.DrawFiles(List.copyOf(paths)));
    }

    /** A table of the session's catalog, read as by {@link #ofDraws}. */
    public static PosteriorBlocks ofTable(SparkSession spark, String name) {
        return of(spark, new Input.CatalogTable(spark, name));
    }

    /** A correlation matrix of nameless parameters. It is read during {@link #run}, and never changed. */
    public static PosteriorBlocks ofCorrelation(SparkSession spark, double[][] correlation) {
        return ofCorrelation(spark, correlation, Names.nameless(correlation.length));
    }

    /** A correlation matrix, with a name for each row. It is read during {@link #run}, and never changed. */
    public static PosteriorBlocks ofCorrelation(SparkSession spark, double[][] correlation, List<String> names) {
        return of(spark, new Input.MatrixRows(List.copyOf(names), correlation.length, row -> correlation[row]));
    }

    /** A correlation matrix of nameless parameters, such as MLlib's {@code Correlation.corr} returns. */
    public static PosteriorBlocks ofCorrelation(SparkSession spark, Matrix correlation) {
        return ofCorrelation(spark, correlation, Names.nameless(correlation.numRows()));
    }

    /** An MLlib correlation matrix, with a name for each row. */
    public static PosteriorBlocks ofCorrelation(SparkSession spark, Matrix correlation, List<String> names) {
        IntFunction<double[]> rows = row -> IntStream.range(0, correlation.numCols())
                .mapToDouble(column -> correlation.apply(row, column))
                .toArray();
        return of(spark, new Input.MatrixRows(List.copyOf(names), correlation.numRows(), rows));
    }

    /** A correlation matrix as delimited text, as {@code .npy}, or as an earlier run saved it. */
    public static PosteriorBlocks ofCorrelationFile(SparkSession spark, String path) {
        return of(spark, new Input.MatrixFile(path));
    }

    /** The same without a session. */
    public static PosteriorBlocks ofCorrelationFile(SparkContext spark, String path) {
        return of(spark, new Input.MatrixFile(path));
    }

    /** No data: this many nameless parameters, in sequential blocks. */
    public static PosteriorBlocks ofParameters(SparkSession spark, int count) {
        return of(spark, new Input.Count(count));
    }

    /** The same without a session. */
    public static PosteriorBlocks ofParameters(SparkContext spark, int count) {
        return of(spark, new Input.Count(count));
    }

    /** A copy that tells the listener how its runs are going. */
    public PosteriorBlocks withProgress(ProgressListener listener) {
        return new PosteriorBlocks(spark, hadoop, input, listener);
    }

    /**
     * Computes the blocks, and writes them if the options name an output folder.
     *
     * @throws InvalidInputException if the input or the options are wrong, access is denied, or the driver's memory
     *     is too small, even where an executor found the fault
     * @throws java.io.UncheckedIOException if a file system fails
     */
    public BlockResult run(BlockOptions options) {
        BlockResult result = perform(options, Job::run);
        result.warnings().forEach(warning -> LOG.warn("{}", warning));
        return result;
    }

    /**
     * Computes the blocks of each posterior that the options' {@code by} tells apart, and writes them to the options' output
     * folder. A posterior whose draws are refused is listed with its refusal, and the others are written.
     *
     * @throws InvalidInputException as {@link #run} does, and if no posterior was solved
     */
    public Posteriors runEach(BlockOptions options) {
        Posteriors result = perform(options, Job::runEach);
        result.warnings().forEach(warning -> LOG.warn("{}", warning));
        return result;
    }

    /** Describes, for people, what {@link #run} would read and drop and how much memory it needs. Writes nothing. */
    public String dryRun(BlockOptions options) {
        return perform(options, Job::describe);
    }

    private SparkRun runFor(BlockOptions options) {
        Configuration configuration = hadoop.get();
        boolean inThread = spark.getLocalProperty(SparkRun.SMALL_WORK_IN_THREAD) != null
                && Job.with(new ThreadRun(configuration), input, options, Job::isSmall);
        return inThread ? new ThreadRun(configuration) : ClusterRun.of(spark, configuration, progress);
    }

    private <T> T perform(BlockOptions options, Function<Job, T> action) {
        try {
            return Restarts.run(() -> Job.with(runFor(options), input, options, action));
        } catch (InvalidInputException e) {
            throw e;
        } catch (Exception e) {
            Optional<String> denial = Denial.in(e);
            if (denial.isPresent()) {
                throw new InvalidInputException("the file system refused: " + denial.get(), e);
            }
            throw e;
        }
    }
}
