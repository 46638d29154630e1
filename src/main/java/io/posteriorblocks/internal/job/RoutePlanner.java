package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.internal.columns.ClassifierStage;
import io.posteriorblocks.internal.correlation.CorrelationQueries;
import io.posteriorblocks.internal.correlation.TileCorrelationsStage;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.neighbours.NeighbourInverse;
import io.posteriorblocks.internal.neighbours.NeighbourStage;
import io.posteriorblocks.internal.sampling.DenseInverse;
import io.posteriorblocks.internal.sampling.ResidualStage;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.survey.Survey;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Needs;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.Optional;

/**
 * Chooses between the dense inverse and the neighbour method, by the one rule of {@link #whyNotDense}. The survey and the dry
 * run ask it beforehand whether the whole matrix can be needed, and {@link #plan} applies it to what the survey found.
 */
record RoutePlanner(SparkRun spark, BlockOptions options, MemoryNeeds memory) {
    private static final String ASKED = "--inverse asks for it";

    /** The matrix gives a fuller report, so it is also built where it is cheap or will be saved. No output steers a search. */
    boolean alwaysNeedsMatrix() {
        boolean worthIt = memory.parameters() <= DenseInverse.MAX_PARAMETERS
                || options.minSize() > 1
                || options.saveCorrelation();
        return memory.isMatrixRequired() || (needs().method() != Needs.Method.SEARCH && worthIt && memory.matrixFits());
    }

    /** Whether this many draws could support a dense inverse, if they turn out to be independent. */
    boolean mayNeedMatrix(long draws) {
        return needs().inverse()
                && whyNotDense(memory.parameters(), (double) draws, draws).isEmpty();
    }

    /** The classifier searches the correlation only where the run computes all of it anyway, in double precision. */
    ClassifierStage.Scope classifierScope(Survey survey) {
        boolean held = survey.correlations().heldMatrix().isPresent();
        if (!needs().advice() || !(needs().inverse() || (held && memory.precision() == FloatingPoint.DOUBLE))) {
            return ClassifierStage.Scope.NOT_AT_ALL;
        }
        Parameters parameters = survey.parameters();
        boolean mayBeDense = whyNotDense(parameters.clustered().length, parameters.effectiveDraws(), parameters.draws())
                .isEmpty();
        return (held || mayBeDense) && memory.whyDenseDoesNotFit().isEmpty()
                ? ClassifierStage.Scope.WHOLE_MATRIX
                : ClassifierStage.Scope.NEIGHBOURHOODS;
    }

    /** What is known before the draws are read, for the dry run. */
    List<String> describe() {
        if (!needs().values()) {
            return List.of("Correlations: none are needed.");
        }
        long enough = DenseInverse.drawsNeeded(memory.parameters());
        String route = memory.source() instanceof SuppliedMatrix
                ? "the supplied matrix"
                : alwaysNeedsMatrix()
                        ? "the whole matrix"
                        : mayNeedMatrix(enough)
                                ? "the whole matrix if the run turns out to have at least "
                                        + Words.count(enough, "draw") + ", and otherwise only those that are needed"
                                : "only those that are needed, without the whole matrix";
        String inverse = options.inverse() == Inverse.DENSE
                ? "dense, because " + ASKED
                : whyNotDense(memory.parameters(), Double.NaN, 0)
                        .map(why -> "from neighbours, because " + why)
                        .orElse("dense if the run turns out to have at least " + Words.number(enough)
                                + " effective draws, and otherwise from neighbours");
        return needs().inverse()
                ? List.of("Correlations: " + route + ".", "Inverse: " + inverse + ".")
                : List.of("Correlations: " + route + ".");
    }

    /**
     * Chooses the inverse, and estimates it. Only the dense inverse itself can show that it exists and that its draws are
     * enough, so it is computed wherever it may serve.
     */
    Route plan(Survey survey, ColumnKinds kinds, Messages messages) {
        Parameters parameters = survey.parameters();
        int p = parameters.clustered().length;
        long rows = parameters.draws();
        boolean forced = options.inverse() == Inverse.DENSE;
        if (forced && rows > 0 && rows <= p + 1) {
            throw new InvalidInputException("--inverse dense needs more draws than parameters, and "
                    + tooFew(p, parameters.effectiveDraws(), rows) + ". Use --inverse neighbours.");
        }
        // A saved correlation records the draws behind the dense inverse, so that a later run chooses alike.
        boolean wanted = needs().inverse() || options.saveCorrelation();
        Optional<String> whyNot = whyNotDense(p, rows > 0 ? parameters.effectiveDraws() : Double.NaN, rows);
        if (!wanted || (whyNot.isPresent() && !forced)) {
            return withoutDense(survey, kinds, whyNot.orElse(""), Double.NaN);
        }
        if (!needs().inverse() && !needsResiduals(parameters)) {
            return withoutDense(survey, kinds, "", knownDraws(parameters));
        }

        SymmetricMatrix collected = survey.correlations().collectMatrix(spark);
        DenseInverse dense = spark.stage(
                        Stage.INVERSE, () -> DenseInverse.of(spark.blas().get(), collected.toRows(), kinds))
                .orElse(null);
        if (dense == null) {
            if (forced) {
                throw new InvalidInputException(
                        "--inverse dense needs a correlation that is positive definite, and this one is not. Use --inverse neighbours.");
            }
            return withoutDense(survey, kinds, "the correlation is not positive definite", Double.NaN);
        }
        double draws = survey.draws().isPresent() && needsResiduals(parameters)
                ? spark.stage(
                        Stage.INVERSE,
                        () -> ResidualStage.effectiveDraws(spark, survey.draws().get(), parameters, dense))
                : knownDraws(parameters);
        Optional<String> doubt = whyNotDense(p, draws, rows);
        if (!needs().inverse() || (doubt.isPresent() && !forced)) {
            return withoutDense(survey, kinds, doubt.orElse(""), draws);
        }
        doubt.ifPresent(why -> messages.warn(
                Topic.DENSE_INVERSE_DOUBTFUL,
                "The dense inverse is not to be trusted, because " + why + ". Leave --inverse out."));
        String reason = forced
                ? ASKED
                : Double.isNaN(draws)
                        ? "it fits, and the matrix does not say how many draws it is from"
                        : count(draws, rows) + " are enough for " + Words.count(p, "parameter");
        var inverse = new ChosenInverse.Dense(doubt.isEmpty() ? dense.from(draws) : dense, reason, doubt);
        return new Route(
                new TileCorrelationsStage(survey.correlations().buildMatrix(spark)), Optional.of(inverse), draws);
    }

    /** A phrase that completes "because …". The effective draws among these rows are NaN if they are unknown. */
    private Optional<String> whyNotDense(int parameters, double draws, long rows) {
        if (options.inverse() == Inverse.NEIGHBOURS) {
            return Optional.of(ASKED);
        }
        boolean enough = Double.isNaN(draws) || DenseInverse.suffice(draws, parameters);
        return memory.whyDenseDoesNotFit()
                .or(() -> enough ? Optional.empty() : Optional.of(tooFew(parameters, draws, rows)));
    }

    private Route withoutDense(Survey survey, ColumnKinds kinds, String reason, double draws) {
        CorrelationQueries correlations = survey.correlations();
        if (!needs().inverse()) {
            return new Route(correlations, Optional.empty(), draws);
        }
        NeighbourInverse estimate = NeighbourStage.estimate(spark, correlations, survey.parameters(), kinds);
        return new Route(
                correlations, Optional.of(new ChosenInverse.FromNeighbours(estimate, reason, correlations)), draws);
    }

    /** The parameters' own autocorrelations settle it if they allow enough draws. Otherwise those of the residuals may. */
    private static boolean needsResiduals(Parameters parameters) {
        return parameters.diagnostics().whyUnknown() == null
                && !DenseInverse.suffice(parameters.drawsForCorrelations(), parameters.clustered().length);
    }

    private static double knownDraws(Parameters parameters) {
        double saved = parameters.diagnostics().drawsForInverse();
        return parameters.draws() == 0 || !Double.isNaN(saved) ? saved : parameters.drawsForCorrelations();
    }

    private Needs needs() {
        return Needs.of(options);
    }

    private static String tooFew(int parameters, double draws, long rows) {
        return count(draws, rows) + " are too few for the dense inverse of " + Words.count(parameters, "parameter")
                + ", which needs " + Words.number(DenseInverse.drawsNeeded(parameters));
    }

    private static String count(double draws, long rows) {
        return Words.number(Math.round(draws))
                + (Math.round(draws) < rows ? " effective draws of a correlation" : " draws");
    }
}
