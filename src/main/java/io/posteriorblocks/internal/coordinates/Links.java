package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;

/**
 * Autoregression along a series. Column j's residual r[j] is its own step, plus a coefficient, its link, times a state
 * h that sums the columns before it: h[j] = decay[j]·h[j−1] + r[j]. With decay 0 the state is the previous element, as
 * for a random walk. With decay 1 it is the running sum, as for a random walk that is written by its steps. Both
 * numbers are 0 outside a series.
 */
record Links(double[] links, double[] decays) implements Serializable {
    static Links none(int columns) {
        return new Links(new double[columns], new double[columns]);
    }

    /** From the lines of the residuals to those of the steps. */
    double[][] toSteps(double[][] residuals) {
        return along(residuals, -1);
    }

    double[][] fromSteps(double[][] steps) {
        return along(steps, 1);
    }

    private double[][] along(double[][] given, int sign) {
        double[][] found = given.clone();
        double[][] residuals = sign < 0 ? given : found;
        double[] state = new double[0];
        for (int j = 0; j < given.length; j++) {
            if (links[j] != 0) {
                found[j] = given[j].clone();
                Basis.addTo(found[j], sign * links[j], state);
            }
            state = next(state, decays[j], residuals[j]);
        }
        return found;
    }

    static double[] next(double[] state, double decay, double[] residual) {
        return decay == 0 ? residual : Indexes.numeric(state.length, row -> decay * state[row] + residual[row]);
    }
}
