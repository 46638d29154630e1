package io.posteriorblocks.internal.values;

/** How exactly the draws were stored. It decides how tight a linear relation must be to make a column derived. */
public enum Digits {
    /** Floats, text of up to ten digits, or unknown. Samplers print six digits. */
    ROUNDED(1e-7),
    /** All that a double holds. The limit is then the rounding in our own sums and factorisations. */
    FULL(1e-10);

    private final double residual;

    Digits(double residual) {
        this.residual = residual;
    }

    /** The share of its variance that rounding may leave unexplained in a column that is exactly derived. */
    public double residual() {
        return residual;
    }

    public static Digits of(double value) {
        double tenDigits = value * Math.pow(10, 9 - Math.floor(Math.log10(Math.abs(value))));
        return (float) value != value && Math.abs(tenDigits - Math.rint(tenDigits)) > 1e-4 ? FULL : ROUNDED;
    }
}
