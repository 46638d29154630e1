package io.posteriorblocks.internal.values;

/**
 * What kind of rows a run's draws are.
 *
 * @param chains how many were seen, or 0 if the rows were not read as chains
 */
public record RowFacts(int chains, Discount discount) {
    public static final RowFacts UNKNOWN = new RowFacts(0, Discount.NONE);

    /** The main reason why the rows are worth fewer draws than their number, before any autocorrelation. */
    public enum Discount {
        NONE,
        WEIGHTS,
        /** The rows are weighted and sorted by their likelihood, and are no chain. */
        NESTED_SAMPLING,
        /** Rows or whole chains repeat. */
        COPIES
    }
}
