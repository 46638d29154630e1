package io.posteriorblocks.internal.columns;

import io.posteriorblocks.internal.correlation.Screening;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.correlation.Submatrix;
import io.posteriorblocks.internal.matrix.Cholesky;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.survey.Survey;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.ColumnKinds.Reason;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.Regressors;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Decides which of the clustered columns a random walk can move. {@link SampleTests} look at the values as they were
 * written. The correlation then shows the linear combinations that have too many terms for a few rows to reveal.
 */
@SuppressWarnings("serial")
public record ClassifierStage(SparkRun spark, Survey survey) {
    /** How the correlation is searched for linear combinations. */
    public enum Scope {
        NOT_AT_ALL,
        /** Each column among its strongest correlations. */
        NEIGHBOURHOODS,
        /** All columns at once, on the driver, if the draws are enough for that. */
        WHOLE_MATRIX
    }

    /**
     * Gives each clustered column its kind, and the reason for it.
     *
     * @param sampled the positions that the user named as leaders, which are therefore known to be sampled
     */
    public ColumnKinds classify(BitSet sampled, Scope scope) {
        Parameters parameters = survey.parameters();
        ColumnKinds kinds =
                SampleTests.classify(parameters, survey.evidence(), sampled).select(parameters.clustered());
        if (scope == Scope.NOT_AT_ALL) {
            return kinds;
        }
        boolean whole = scope == Scope.WHOLE_MATRIX
                && parameters.assumedDraws() >= Regressors.DRAWS_FOR_EACH * kinds.reasons().length;
        Optional<BitSet> inWhole = whole ? inWholeMatrix(kinds) : Optional.empty();
        return kinds.with(Reason.LINEAR_COMBINATION, inWhole.orElseGet(() -> inNeighbourhoods(kinds)));
    }

    private Optional<BitSet> inWholeMatrix(ColumnKinds kinds) {
        SymmetricMatrix collected = survey.correlations().collectMatrix(spark);
        return spark.stage(Stage.CLASSIFY, () -> {
            double[][] rows = Cholesky.detach(collected.toRows(), kinds.detached());
            return LinearCombinations.find(spark.blas().get(), rows, kinds.digits(), kinds.rounding());
        });
    }

    private BitSet inNeighbourhoods(ColumnKinds kinds) {
        Parameters parameters = survey.parameters();
        StrongestCorrelations strongest = spark.stage(
                Stage.CANDIDATES, () -> survey.correlations().findStrongest(spark, Screening.of(parameters)));
        long most = 1L + Regressors.most(parameters.assumedDrawsForCorrelations(), parameters.assumedDraws());
        BitSet detached = kinds.detached();
        List<Submatrix> wanted = IntStream.range(0, strongest.size())
                .filter(item -> !detached.get(item))
                .mapToObj(item -> IntStream.of(strongest.itemAndOthers(item))
                        .filter(other -> !detached.get(other))
                        .limit(most)
                        .toArray())
                .filter(items -> items.length > 1)
                .map(Submatrix::of)
                .toList();
        Digits digits = kinds.digits();
        double[] rounding = kinds.rounding();
        Submatrix.Solver<int[]> solver =
                (of, correlation) -> LinearCombinations.among(of.items(), correlation, digits, rounding);
        BitSet found = new BitSet();
        spark.stage(Stage.CLASSIFY, () -> survey.correlations().solve(spark, wanted, solver))
                .forEach(items -> IntStream.of(items).forEach(found::set));
        return found;
    }
}
