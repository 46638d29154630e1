package io.posteriorblocks;

import java.util.List;
import java.util.stream.Stream;

/**
 * A Metropolis move in which a few parameters, the leaders, take a random-walk step, and all other parameters are
 * shifted and rescaled with them. It is a partial non-centring that is learned from the draws. Everything is on the
 * scale of {@link BlockResult#scale}. With t the leaders less their centres, a step δ of the leaders takes each
 * parameter x to
 *
 * <pre>centre + shift·(t + δ) + exp(stretch·δ) · (x − centre − shift·t)</pre>
 *
 * <p>Accept the step with the ratio of the densities times the product of all the factors exp(stretch·δ). That is exact
 * whatever the coefficients are. A parameter that the move leaves unchanged has zeros for its shifts and stretches.
 *
 * @param centre the posterior mean of each parameter, in position order, or 0 if the parameter is unclustered
 * @param shift the slopes of the conditional means, with a row for each leader and a column for each parameter
 * @param stretch the slopes of the log conditional standard deviations, in the same layout
 * @param covariance the proposal covariance of δ
 */
public record JointMove(
        List<Leader> leaders, double[] centre, double[][] shift, double[][] stretch, double[][] covariance) {
    /**
     * A leader, and the variables that are shifted and rescaled most with it.
     *
     * @param shifts the variables whose conditional means depend on the leader, the strongest first
     * @param stretches the variables whose conditional standard deviations depend on the leader
     */
    public record Leader(int position, String name, List<String> shifts, List<String> stretches) {
        public Leader {
            shifts = List.copyOf(shifts);
            stretches = List.copyOf(stretches);
        }
    }

    public JointMove {
        leaders = List.copyOf(leaders);
    }

    /** The same move, with arrays of its own. */
    public JointMove copy() {
        return new JointMove(leaders, centre.clone(), copy(shift), copy(stretch), copy(covariance));
    }

    private static double[][] copy(double[][] matrix) {
        return Stream.of(matrix).map(double[]::clone).toArray(double[][]::new);
    }
}
