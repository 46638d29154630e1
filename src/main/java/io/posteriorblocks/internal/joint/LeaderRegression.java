package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.joint.RegressionSums.Own;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The regression of all columns on leaders that are added one at a time. Each leader enters by its residual given the
 * earlier leaders, as in Gram–Schmidt, so the sampling errors of the leaders' coefficients are independent.
 */
final class LeaderRegression {
    /** The least correlation of neighbouring residuals that makes them a series. */
    private static final double SERIES = 0.3;

    private final Columns columns;
    private final int[] candidates;
    private final RegressionSums values;

    /** For each candidate, every column's covariance with the candidate's residual given the leaders. */
    private final List<Coefficients> covariances;

    private final double[] unexplained;

    /**
     * The variance of the response in the regression for the stretches, which is half the squared residual over its
     * mean.
     */
    private final double[] spreadOfSquares;

    private final List<Integer> leaders = new ArrayList<>();
    private final List<Coefficients> coefficients = new ArrayList<>();

    /** Without the sums of the squared residuals, all stretches are zero. */
    LeaderRegression(Columns columns, Candidates candidates, RegressionSums values, Optional<RegressionSums> squares) {
        this.columns = columns;
        this.candidates = candidates.columns();
        this.values = values;
        this.unexplained = values.mean(Own.SQUARE);
        int count = columns.count();
        double[] variances = squares.orElse(values).mean(Own.VALUE);
        double[] fourth = squares.orElse(values).mean(Own.SQUARE);
        // The variance goes as exp(2 b t), so a stretch b is half the slope of the squares over their mean.
        double[] half =
                Indexes.numeric(count, j -> squares.isPresent() && variances[j] > least() ? 0.5 / variances[j] : 0);
        this.spreadOfSquares = Indexes.numeric(count, j -> Math.max(0.5, fourth[j] * half[j] * half[j] - 0.25));
        this.covariances = Indexes.list(this.candidates.length, c -> {
            double[] withSquares = squares.orElse(values).covariances(c);
            return new Coefficients(values.covariances(c), Indexes.numeric(count, j -> half[j] * withSquares[j]));
        });
    }

    /** The leaders' columns, in the order in which they were added. */
    int[] leaders() {
        return Indexes.integer(leaders.size(), l -> candidates[leaders.get(l)]);
    }

    /** The leaders as indexes among the candidates. */
    List<Integer> chosen() {
        return leaders;
    }

    List<Coefficients> coefficients() {
        return coefficients;
    }

    /** Whether a candidate has any residual variance given the leaders. */
    boolean isFree(int candidate) {
        return unexplained[candidates[candidate]] > least();
    }

    /** The coefficients that a candidate would have as the next leader. */
    Coefficients next(int candidate) {
        return covariances.get(candidate).times(1 / Math.sqrt(unexplained[candidates[candidate]]));
    }

    void add(int candidate) {
        Coefficients own = next(candidate);
        for (int c = 0; c < candidates.length; c++) {
            covariances.get(c).add(-own.shifts()[candidates[c]], own);
        }
        for (int j = 0; j < unexplained.length; j++) {
            unexplained[j] -= own.shifts()[j] * own.shifts()[j];
        }
        leaders.add(candidate);
        coefficients.add(own);
    }

    /** The share of each column's variance that the leaders do not explain. */
    double[] unexplained() {
        return unexplainedWith(Coefficients.zeros(unexplained.length));
    }

    /** The same with one more leader. */
    double[] unexplainedWith(Coefficients next) {
        return Indexes.numeric(
                unexplained.length, j -> Math.max(least(), unexplained[j] - next.shifts()[j] * next.shifts()[j]));
    }

    /** The sampling variances of a leader's coefficients. */
    Coefficients noise(int leader, double[] variances) {
        double[] noise = columns.noiseBeside(leader);
        return new Coefficients(
                Indexes.numeric(noise.length, j -> noise[j] * variances[j]),
                Indexes.numeric(noise.length, j -> noise[j] * spreadOfSquares[j]));
    }

    /** Turns coefficients on the orthogonalised leaders into coefficients on the standardised leaders themselves. */
    List<Coefficients> onLeaders(List<Coefficients> onParts) {
        int[] own = leaders();
        List<Coefficients> solved = new ArrayList<>(onParts);
        for (int l = own.length - 1; l >= 0; l--) {
            Coefficients rest = onParts.get(l).times(1);
            for (int later = l + 1; later < own.length; later++) {
                rest.add(-coefficients.get(l).shifts()[own[later]], solved.get(later));
            }
            solved.set(l, rest.times(1 / coefficients.get(l).shifts()[own[l]]));
        }
        return solved;
    }

    /**
     * The residuals of each column given the leaders. In a series, such as a random walk, each element is also
     * regressed on the one before it. The density of a series depends on its increments, whose spread changes faster
     * with the leaders than that of the values does.
     */
    RegressionPass.Residuals residuals() {
        double[] withPrevious = values.mean(Own.TIMES_PREVIOUS);
        double[] variances = unexplained();
        int[] variable = columns.variables().indexOf();
        double[] onPrevious = new double[variances.length];
        for (int j = 1; j < onPrevious.length; j++) {
            double covariance = withPrevious[j];
            for (Coefficients own : coefficients) {
                covariance -= own.shifts()[j] * own.shifts()[j - 1];
            }
            boolean series = variable[j] == variable[j - 1]
                    && variances[j - 1] > least()
                    && covariance > SERIES * Math.sqrt(variances[j] * variances[j - 1]);
            onPrevious[j] = series ? covariance / variances[j - 1] : 0;
        }
        return residuals(onPrevious);
    }

    /** The residuals of each column given the leaders alone, also in a series. */
    RegressionPass.Residuals residualsOfValues() {
        return residuals(new double[columns.count()]);
    }

    private RegressionPass.Residuals residuals(double[] onPrevious) {
        double[][] slopes = onLeaders(coefficients).stream()
                .map(Coefficients::shifts)
                .map(own -> Indexes.numeric(own.length, j -> own[j] - onPrevious[j] * own[Math.max(0, j - 1)]))
                .toArray(double[][]::new);
        return new RegressionPass.Residuals(Indexes.integer(leaders.size(), leaders::get), slopes, onPrevious);
    }

    private double least() {
        return columns.kinds().digits().residual();
    }
}
