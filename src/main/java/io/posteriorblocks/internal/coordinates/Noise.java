package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Parameters;

/**
 * The sampling variances of estimates from the fitted draws.
 *
 * @param draws the number of fitted draws, allowing for weights
 * @param autocorrelations each column's, at lag 1
 */
record Noise(double draws, double[] autocorrelations) {
    /** The variance of |ε| over its squared mean, for a normal ε. */
    private static final double OF_ABSOLUTE_VALUES = Math.PI / 2 - 1;

    /** Absolute values are taken to be at least this autocorrelated. Under NUTS they are, even where the values are not. */
    private static final double LEAST_FOR_ABSOLUTE_VALUES = 0.5;

    static Noise of(Parameters parameters) {
        return new Noise(
                Rows.Part.FITTED.share * parameters.effectiveDraws(),
                parameters.diagnostics().byPosition().stream()
                        .mapToDouble(Diagnosis::autocorrelation)
                        .toArray());
    }

    /** The sampling variance of the correlation of two unrelated columns. */
    double ofCorrelation(int column, int other) {
        return variance(autocorrelations[column] * autocorrelations[other]);
    }

    /** The sampling variance of a column's stretch for one standard deviation of a leader. */
    double ofStretch(int column, int leader) {
        return OF_ABSOLUTE_VALUES
                * variance(Math.max(LEAST_FOR_ABSOLUTE_VALUES, autocorrelations[column]) * autocorrelations[leader]);
    }

    private double variance(double productOfAutocorrelations) {
        return 1 / Math.max(1, Diagnosis.drawsByBartlett(draws, productOfAutocorrelations));
    }
}
