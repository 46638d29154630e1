package io.posteriorblocks.internal.values;

/** How many regressors the draws can support in the regression of one parameter on others. */
public final class Regressors {
    /** With fewer draws for each regressor, a regression would fit chance. */
    public static final int DRAWS_FOR_EACH = 3;

    /** Even a chain that hardly moves shows an exact relation among this many parameters, given enough rows. */
    private static final int FEW = 6;

    private static final int ROWS_FOR_EACH_OF_FEW = 10;

    private Regressors() {}

    /**
     * The largest number of regressors.
     *
     * @param effectiveDraws allowing for the autocorrelation
     * @param draws not allowing for the autocorrelation
     */
    public static int most(double effectiveDraws, double draws) {
        return (int) Math.max(effectiveDraws / DRAWS_FOR_EACH, Math.min(FEW, draws / ROWS_FOR_EACH_OF_FEW));
    }
}
