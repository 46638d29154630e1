package io.posteriorblocks;

import io.posteriorblocks.internal.output.ResultViews;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The blocks, and how they were found. Immutable. A position is 1-based, in the input's order, among the parameters
 * left after bookkeeping columns and the include and exclude patterns. Later releases may add methods, so do not
 * implement this interface.
 */
public interface BlockResult {
    /** How the blocks were chosen. */
    enum Method {
        SEQUENTIAL,
        HIERARCHICAL,
        GROUPED,
        MIXING
    }

    /** Blocks are numbered from 1 by their lowest position, and positions ascend. */
    record Block(int number, List<Integer> positions, List<String> names) {
        public Block {
            positions = List.copyOf(positions);
            names = List.copyOf(names);
        }
    }

    /** A parameter in no block. The reason is {@code constant}, {@code non-finite} or {@code missing}. */
    record Unclustered(int position, String name, String reason) {}

    /** A number of blocks that was tried, with its mean silhouette width. */
    record Candidate(int n, double meanWidth, boolean chosen) {}

    /** A row of R's {@code hclust}: −i is the i-th clustered parameter, and +j the result of the j-th merge. */
    record Merge(int left, int right, double height) {}

    /**
     * How random-walk Metropolis with conditional proposals mixes on the posterior's Gaussian approximation, without
     * any joint move. A cost is the number of model evaluations for one effective draw of the slowest parameter.
     *
     * @param maxTau the slowest parameter's autocorrelation time, in sweeps
     * @param componentwise the cost with each parameter in a block of its own
     * @param sequential the cost with as many sequential blocks
     * @param singleBlock the cost with one block
     */
    record Forecast(
            double cost, double maxTau, String slowest, double componentwise, double sequential, double singleBlock) {}

    /** Whether the trial run can be trusted. */
    enum Verdict {
        SOUND,
        DOUBTFUL,
        /** There were no draws, they have no order, or they are from an approximation. */
        UNKNOWN
    }

    /**
     * The verdict on the trial run, with split R-hat and the effective sample size over the clustered parameters.
     *
     * @param reason sentences that say why the verdict is not sound and what to do; empty if it is sound
     */
    record Trust(
            Verdict verdict, String reason, OptionalDouble maxRhat, OptionalDouble minEss, OptionalDouble medianEss) {
        public static Trust unknown(String reason) {
            return new Trust(
                    Verdict.UNKNOWN, reason, OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.empty());
        }
    }

    /**
     * How the blocks differ from those of an earlier result. Parameters are matched by name.
     *
     * @param adjustedRand 1 for the same blocks, and about 0 for unrelated ones; empty if fewer than two parameters are
     *     shared
     * @param moved the shared parameters that changed their block. Earlier blocks are paired with present ones for
     *     this, the largest overlap first
     * @param added the parameters that only this result clusters
     * @param removed the parameters that only the earlier result clusters
     * @param previousCost the forecast cost of the earlier blocks on these draws; empty without a forecast
     */
    record Comparison(
            OptionalDouble adjustedRand,
            List<String> moved,
            List<String> added,
            List<String> removed,
            OptionalDouble previousCost) {
        public Comparison {
            moved = List.copyOf(moved);
            added = List.copyOf(added);
            removed = List.copyOf(removed);
        }
    }

    /**
     * How the inverse of the correlation was estimated.
     *
     * @param method {@link Inverse#DENSE} or {@link Inverse#NEIGHBOURS}
     * @param reason a phrase that completes "because …"
     * @param derived the parameters that are functions of others, and were treated as independent of all others
     */
    record InverseEstimate(Inverse method, String reason, List<String> derived) {
        public InverseEstimate {
            derived = List.copyOf(derived);
        }
    }

    Method method();

    /** All parameters in position order, the unclustered too. */
    List<String> names();

    /** The rows used. Empty if no draws were read. */
    OptionalLong drawCount();

    List<Block> blocks();

    List<Unclustered> unclustered();

    /** The candidates of a range. Empty for a fixed number of blocks. */
    List<Candidate> silhouette();

    /** The merges by ascending height. Empty without clustering. */
    List<Merge> tree();

    /** A parameter's silhouette width in the final blocks. Empty if it is unclustered, or without clustering. */
    OptionalDouble width(int position);

    /** Empty if none was asked for, or if it was withheld, which a warning explains. */
    Optional<Forecast> forecast();

    /** A parameter's forecast autocorrelation time, in sweeps. Empty if it is unclustered, discrete or derived, or without a forecast. */
    OptionalDouble tau(int position);

    /** A copy of a block's proposal covariance, in the order of its positions. Empty if none was asked for. */
    Optional<double[][]> proposal(int block);

    /** A copy of the joint move. Empty if no leaders were asked for, or if it would gain nothing, which a note explains. */
    Optional<JointMove> jointMove();

    /** Empty without a search, a forecast or conditional proposals. */
    Optional<InverseEstimate> inverse();

    Trust trust();

    /** A parameter's split R-hat. Empty if it is unclustered, or if the verdict is unknown. */
    OptionalDouble rhat(int position);

    /** A parameter's effective sample size. Empty if it is unclustered, or if the verdict is unknown. */
    OptionalDouble ess(int position);

    /** The larger of a parameter's rank-normalised and folded split R-hat, which Stan prints. Empty as {@link #rhat} is. */
    OptionalDouble rankRhat(int position);

    /** The effective sample size of a parameter's ranks. Empty as {@link #ess} is. */
    OptionalDouble bulkEss(int position);

    /**
     * The lower effective sample size of a parameter's 5% and 95% quantiles. Empty as {@link #ess} is, and if no draw
     * lies beyond either quantile.
     */
    OptionalDouble tailEss(int position);

    /** The largest {@link #rankRhat}. */
    default OptionalDouble maxRankRhat() {
        return IntStream.rangeClosed(1, names().size())
                .mapToObj(this::rankRhat)
                .flatMapToDouble(OptionalDouble::stream)
                .max();
    }

    /** The least {@link #bulkEss}. */
    default OptionalDouble minBulkEss() {
        return IntStream.rangeClosed(1, names().size())
                .mapToObj(this::bulkEss)
                .flatMapToDouble(OptionalDouble::stream)
                .min();
    }

    /** The least {@link #tailEss}. */
    default OptionalDouble minTailEss() {
        return IntStream.rangeClosed(1, names().size())
                .mapToObj(this::tailEss)
                .flatMapToDouble(OptionalDouble::stream)
                .min();
    }

    /** The scale of a parameter's correlations, diagnostics and proposal. */
    Transform.Scale scale(int position);

    /** Empty if none was asked for, or if the earlier result does not exist. */
    Optional<Comparison> comparison();

    /** What was dropped or assumed while the input was read. */
    List<String> notes();

    List<String> warnings();

    /** A few lines for people: what was read, the number of blocks and why, their sizes, and the warnings. */
    String summary();

    /** The content of {@code blocks.json} without its key {@code run}, which describes the run that wrote that file. */
    default String json() {
        return ResultViews.json(this);
    }

    /** One row for each parameter, with the columns of {@code blocks.parquet}. */
    default Dataset<Row> blocksTable(SparkSession spark) {
        return ResultViews.blocks(spark, this);
    }

    /** One row for each candidate, with the columns of {@code silhouette.parquet}. */
    default Dataset<Row> silhouetteTable(SparkSession spark) {
        return ResultViews.silhouette(spark, this);
    }

    /**
     * One row for each entry of a proposal covariance, with the columns of {@code proposals.parquet}. Empty if no
     * proposals were asked for.
     */
    default Dataset<Row> proposalsTable(SparkSession spark) {
        return ResultViews.proposals(spark, this);
    }

    /** One row for each leader and parameter, with the columns of {@code joint_move.parquet}. Empty without a move. */
    default Dataset<Row> jointMoveTable(SparkSession spark) {
        return ResultViews.jointMove(spark, this);
    }
}
