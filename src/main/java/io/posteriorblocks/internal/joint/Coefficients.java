package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.matrix.Basis;

/**
 * How every column's conditional mean and standard deviation change when one leader moves by one standard deviation.
 *
 * @param shifts the changes of the means, in units of each column's standard deviation
 * @param stretches the changes of the log standard deviations
 */
public record Coefficients(double[] shifts, double[] stretches) {
    static Coefficients zeros(int columns) {
        return new Coefficients(new double[columns], new double[columns]);
    }

    double[] of(Pool.Kind kind) {
        return kind == Pool.Kind.SHIFT ? shifts : stretches;
    }

    Coefficients times(double factor) {
        return new Coefficients(Basis.times(factor, shifts), Basis.times(factor, stretches));
    }

    /** Adds a multiple of others to these, in place. */
    void add(double factor, Coefficients others) {
        Basis.addTo(shifts, factor, others.shifts);
        Basis.addTo(stretches, factor, others.stretches);
    }
}
