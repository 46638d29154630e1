package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.correlation.Submatrix;
import io.posteriorblocks.internal.sampling.MarginalCorrelation;
import io.posteriorblocks.internal.sampling.MixingModel;
import io.posteriorblocks.internal.sampling.ProposalCovariances;
import io.posteriorblocks.internal.sampling.SamplerAdvice;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.trust.Verdicts;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Works out the proposals and the forecast that the options ask for. */
record AdviceStage(SparkRun spark, BlockRules rules, ColumnKinds kinds, Route route, Blocking blocking) {
    SamplerAdvice advise() {
        if (route.inverse().isEmpty() && rules.options().proposals().isEmpty()) {
            return SamplerAdvice.of(List.of());
        }
        return spark.stage(
                Stage.SAMPLING,
                () -> withForecast(
                        rules.options().proposals().map(this::proposals).orElse(List.of())));
    }

    /** The forecast is of the parameters that a random walk can move. The others get no τ. */
    private SamplerAdvice withForecast(List<double[][]> proposals) {
        ChosenInverse inverse = route.inverse().orElse(null);
        if (inverse == null) {
            return SamplerAdvice.of(proposals);
        }
        List<String> names = rules.parameters().clusteredNames();
        List<String> derived =
                Indexes.subset(names, Indexes.which(names.size(), i -> kinds.kind(i) == ColumnKinds.Kind.DERIVED));
        var described = new BlockResult.InverseEstimate(inverse.method(), inverse.reason(), derived);
        if (!rules.options().forecast() || withholdsForecast(inverse)) {
            return new SamplerAdvice(proposals, null, null, described, null, null);
        }
        int[] movable = inverse.estimate().movable(names.size());
        MixingModel model = inverse.estimate().ofMovable(names.size());
        Blocking moved = blocking.among(movable);
        double[] times = model.tau(moved);
        double[] tau = Indexes.numeric(names.size(), item -> Double.NaN);
        IntStream.range(0, movable.length).forEach(k -> tau[movable[k]] = times[k]);
        return new SamplerAdvice(
                proposals,
                model.forecast(moved, times, rules.options().cost(), Indexes.subset(names, movable)),
                tau,
                described,
                null,
                null);
    }

    private boolean withholdsForecast(ChosenInverse inverse) {
        Optional<String> why = Verdicts.spoilForecast(rules.parameters())
                ? Optional.of("the trial run is doubtful")
                : inverse.whyNoForecast(blocking);
        why.ifPresent(reason -> rules.messages()
                .warn(Topic.FORECAST_WITHHELD, "The mixing forecast is withheld, because " + reason + "."));
        return why.isPresent();
    }

    private List<double[][]> proposals(Proposals kind) {
        ProposalCovariances.checkSize(blocking);
        return switch (kind) {
            case IDENTITY -> ProposalCovariances.identity(blocking);
            case MARGINAL -> rescaled(marginal());
            case CONDITIONAL -> rescaled(route.inverse().orElseThrow().conditionalCorrelations(spark, blocking));
        };
    }

    private List<double[][]> rescaled(List<double[][]> correlations) {
        Parameters parameters = rules.parameters();
        if (Double.isNaN(parameters.deviations()[parameters.clustered()[0]])) {
            rules.messages()
                    .warn(
                            Topic.NO_SCALES,
                            "A supplied correlation has no scales, so the proposals are for parameters of variance 1. Multiply entry (i, j) by both standard deviations.");
        }
        return ProposalCovariances.rescaled(correlations, blocking, parameters);
    }

    private List<double[][]> marginal() {
        List<Submatrix> blocks = Indexes.list(blocking.count(), block -> Submatrix.of(blocking.members(block)));
        var solver = new MarginalCorrelation(rules.parameters().effectiveDraws(), kinds.digits(), kinds.detached());
        List<MarginalCorrelation.Answer> answers = route.correlations().solve(spark, blocks, solver);
        long shrunk =
                answers.stream().filter(MarginalCorrelation.Answer::shrunk).count();
        if (shrunk > 0) {
            rules.messages()
                    .warn(
                            Topic.PROPOSALS_SHRUNK,
                            "The marginal proposals of " + Words.count(shrunk, "block")
                                    + " were shrunk towards independence, since they are too large for the draws or not positive definite.");
        }
        return answers.stream().map(MarginalCorrelation.Answer::matrix).toList();
    }
}
