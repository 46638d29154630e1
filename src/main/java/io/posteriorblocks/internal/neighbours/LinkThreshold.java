package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.correlation.Submatrix;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.Regressors;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * How strong a link must be to stand out from chance, given the draws and each parameter's autocorrelation.
 *
 * @param draws the number of draws, lowered for unequal weights
 */
record LinkThreshold(double draws, float[] autocorrelations, Digits digits) implements Serializable {

    /** However few the effective draws, a partial correlation above 0.8 counts, since −log(1 − 0.8²) is about 1. */
    private static final double MAX_PRICE = 1;

    static LinkThreshold of(Parameters parameters, Digits digits) {
        int[] clustered = parameters.clustered();
        float[] autocorrelations = new float[clustered.length];
        IntStream.range(0, clustered.length)
                .forEach(i -> autocorrelations[i] = (float)
                        parameters.diagnostics().byPosition().get(clustered[i]).autocorrelation());
        return new LinkThreshold(parameters.assumedDraws(), autocorrelations, digits);
    }

    private double drawsFor(int item, int other) {
        return Diagnosis.drawsByBartlett(draws, autocorrelations[item] * autocorrelations[other]);
    }

    /** Each parameter's mean r² with unrelated others. The others' autocorrelations are taken in hundredths. */
    double[] squaresByChance() {
        int[] counts = new int[100];
        for (float phi : autocorrelations) {
            counts[Math.min(99, Math.round(100 * phi))]++;
        }
        double[] squares = new double[autocorrelations.length];
        for (int item = 0; item < squares.length; item++) {
            for (int step = 0; step < counts.length; step++) {
                double effective = Diagnosis.drawsByBartlett(draws - 1, autocorrelations[item] * step / 100.0);
                squares[item] += counts[step] / effective / squares.length;
            }
        }
        return squares;
    }

    int mostRegressors(int item) {
        return Regressors.most(drawsFor(item, item), draws);
    }

    /** Regresses the first item on the others, each of which must reach this χ² to stay, and on the sums, which need reach none. */
    @SuppressWarnings("serial")
    Submatrix.Solver<double[]> regressing(double chiSquare) {
        return (of, covariances) ->
                regression(of.items(), of.sums().size(), chiSquare).solve(covariances);
    }

    private SubsetRegression regression(int[] items, int sums, double chiSquare) {
        float[] prices = new float[items.length - 1 + sums];
        for (int k = 1; k < items.length; k++) {
            prices[k - 1] = (float) Math.min(MAX_PRICE, chiSquare / drawsFor(items[0], items[k]));
        }
        return new SubsetRegression(
                items, prices, (float) drawsFor(items[0], items[0]), mostRegressors(items[0]), digits.residual());
    }
}
