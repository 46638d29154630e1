package io.posteriorblocks.internal.correlation;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/** The covariances among a few standardised parameters, and perhaps weighted sums of others. */
public record Submatrix(int[] items, List<Sum> sums) {
    /** A weighted sum of standardised parameters. */
    public record Sum(int[] items, double[] weights) {}

    /** A computation that needs only a submatrix. Tasks carry it, with all that it captures. */
    public interface Solver<T extends Serializable> extends Serializable {
        /** {@code covariances} are of the items and then the sums. The method may change them. */
        T solve(Submatrix of, double[][] covariances);
    }

    public static Submatrix of(int[] items) {
        return new Submatrix(items, List.of());
    }

    /** The submatrix for regressing an item on some others. */
    public static Submatrix of(int first, int[] others, List<Sum> sums) {
        return new Submatrix(ArrayUtils.insert(0, others, first), sums);
    }

    int size() {
        return items.length + sums.size();
    }
}
