package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.OrderedSum;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.MoveFit;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * Fits the joint move in two passes over the draws. The first pass regresses each column on the candidates, which gives
 * the shifts and a first choice of leaders. The second regresses the squared residuals, which gives the stretches, and
 * then the leaders are chosen again. If a variable is an autocorrelated series, the second pass uses its increments,
 * and a third pass fits the stretches of its values for NIMBLE's version of the move.
 */
public record JointMoveStage(
        SparkRun spark, DistributedDraws draws, Parameters parameters, ColumnKinds kinds, Messages messages) {
    /** With fewer draws, chance correlations are too large for their sampling variance to tell them from real ones. */
    private static final int LEAST_DRAWS = 50;

    /** The positions that {@code --leaders} names. It refuses a pattern that matches nothing. */
    public static BitSet namedLeaders(List<String> patterns, List<String> names) {
        return Candidates.named(patterns, names);
    }

    /** The move of {@code --leaders auto}. */
    public Optional<MoveFit> fitAutomatically() {
        return fit(List.of(Candidates.AUTO));
    }

    /** The move for the values of {@code --leaders}, or a note that says why there is none. */
    public Optional<MoveFit> fit(List<String> patterns) {
        Columns columns = Columns.of(parameters, kinds);
        Candidates candidates = Candidates.of(patterns, parameters, columns);
        if (parameters.effectiveDraws() < LEAST_DRAWS) {
            return none("it needs " + LEAST_DRAWS + " draws to learn from. Make a longer trial run.");
        }
        if (candidates.columns().length == 0) {
            return none("no parameter is seen to be slower than the rest. If you know the parameters at the top of the"
                    + " model, name them with --leaders.");
        }
        RegressionPass pass = RegressionPass.first(columns, candidates);
        RegressionSums values = sum(pass);

        Pools pools = Pools.of(columns, candidates.columns());
        LeaderSearch search = new LeaderSearch(columns, candidates, pools);
        RegressionPass.Residuals residuals = search.run(
                        new LeaderRegression(columns, candidates, values, Optional.empty()))
                .residuals();
        RegressionSums squares = sum(pass.second(residuals));
        LeaderRegression chosen = search.run(new LeaderRegression(columns, candidates, values, Optional.of(squares)));

        if (chosen.leaders().length == 0) {
            return none(
                    "nothing would be gained: no parameter would mix faster if the others were shifted and rescaled with it.");
        }
        int size = parameters.names().size();
        MoveFit.Series series = null;
        if (DoubleStream.of(residuals.onPrevious()).anyMatch(slope -> slope != 0)) {
            RegressionSums ofValues = sum(pass.second(chosen.residualsOfValues()));
            LeaderRegression again = new LeaderRegression(columns, candidates, values, Optional.of(ofValues));
            chosen.chosen().forEach(again::add);
            series = FittedMove.of(columns, again, pools).series(size, residuals.onPrevious());
        }
        return Optional.of(new MoveFit(FittedMove.of(columns, chosen, pools).export(size), series));
    }

    private Optional<MoveFit> none(String why) {
        messages.note(Topic.NO_JOINT_MOVE, "There is no joint move, because " + why);
        return Optional.empty();
    }

    private RegressionSums sum(RegressionPass pass) {
        Supplier<SerializedValue<RegressionPass>> shared = spark.share(new SerializedValue<>(pass));
        Supplier<Blas> source = spark.blas();
        RegressionSums all = new RegressionSums(pass);
        OrderedSum.addTo(all, spark, draws.chunks(), RegressionSums.bytes(pass), RegressionSums::add, chunks -> {
            RegressionPass own = shared.get().open();
            Blas blas = source.get();
            RegressionSums sums = new RegressionSums(own);
            chunks.forEachRemaining(chunk -> sums.add(blas, own, chunk));
            return sums;
        });
        if (all.rows() != parameters.draws()) {
            throw draws.changed();
        }
        return all;
    }
}
