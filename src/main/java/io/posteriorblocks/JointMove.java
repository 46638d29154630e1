package io.posteriorblocks;

import java.util.List;
import java.util.stream.Stream;

/**
 * A move in which a few leaders walk and all other parameters are carried along. Everything is on the scale of {@link
 * BlockResult#scale}. With t the leaders less their centres, a step δ of the leaders takes each parameter x to
 *
 * <pre>centre + shift·(t + δ) + exp(stretch·δ) · (x − centre − shift·t)</pre>
 *
 * <p>Accept it with the ratio of the densities times the product of all the factors exp(stretch·δ). That is exact
 * whatever the coefficients are. A parameter that is not carried has zeros.
 *
 * @param centre one value a parameter, in position order
 * @param shift one row a leader, and one column a parameter
 * @param stretch the same
 * @param covariance that of δ
 */
public record JointMove(
        List<Leader> leaders, double[] centre, double[][] shift, double[][] stretch, double[][] covariance) {
    /**
     * A leader, and the variables that it carries furthest.
     *
     * @param shifts the variables whose means follow it, the strongest first
     * @param stretches the variables whose spreads follow it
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
