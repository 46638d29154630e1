package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.Variables;

/**
 * The clustered parameters, which are the only ones that the joint move reads or changes. Column j is the j-th of them.
 */
public record Columns(int[] positions, Parameters parameters, ColumnKinds kinds, Variables variables) {
    public static Columns of(Parameters all, ColumnKinds kinds) {
        Parameters clustered = all.select(all.clustered());
        return new Columns(all.clustered(), clustered, kinds, Variables.of(clustered.names()));
    }

    /** Only the columns that a random-walk Metropolis sampler can move: those that are neither discrete nor derived. */
    public Columns movable() {
        int[] movable = Indexes.which(count(), kinds::isMovable);
        Parameters own = parameters.select(movable);
        return new Columns(
                Indexes.integer(movable.length, k -> positions[movable[k]]),
                own,
                kinds.select(movable),
                Variables.of(own.names()));
    }

    /** The same columns, if they had these standard deviations. */
    public Columns withDeviations(double[] deviations) {
        return new Columns(positions, parameters.withDeviations(deviations), kinds, variables);
    }

    public int count() {
        return positions.length;
    }

    String name(int column) {
        return parameters.names().get(column);
    }

    private double autocorrelation(int column) {
        return parameters.diagnostics().byPosition().get(column).autocorrelation();
    }

    /** The autocorrelation time that the first lag implies. It varies far less by chance than the ESS does. */
    double time(int column) {
        return parameters.effectiveDraws() / draws(autocorrelation(column));
    }

    /** The sampling variance of each column's correlation with a leader, if the true correlation is 0. */
    double[] noiseBeside(int leader) {
        return Indexes.numeric(count(), j -> 1 / draws(autocorrelation(j) * autocorrelation(leader)));
    }

    private double draws(double autocorrelation) {
        return Math.max(1, Diagnosis.drawsByBartlett(parameters.effectiveDraws(), autocorrelation));
    }
}
