package io.posteriorblocks.internal.distance;

import io.posteriorblocks.FloatingPoint;

/** The rounding errors of correlations and distances in one precision. */
enum Rounding {
    DOUBLE(8e-15, 1e-4),
    SINGLE(1e-6, 1e-3);

    /** The error of a correlation, and the relative error of a product of two rows of |R|. */
    final double noise;

    /** Where d² is less than this share of |a|² + |b|², d would have fewer than 11 good digits, or 3 in a float. */
    final double cancelled;

    Rounding(double noise, double cancelled) {
        this.noise = noise;
        this.cancelled = cancelled;
    }

    static Rounding of(FloatingPoint precision) {
        return precision == FloatingPoint.DOUBLE ? DOUBLE : SINGLE;
    }
}
