package io.posteriorblocks.internal.silhouette;

import java.util.Optional;

/**
 * The silhouette widths of a series of clusterings.
 *
 * @param means each clustering's mean width
 * @param byItem for each clustering, every item's width; or no arrays, where they would be too many to collect
 */
public record Silhouettes(double[] means, double[][] byItem) {
    public Optional<double[]> widths(int clustering) {
        return clustering < byItem.length ? Optional.of(byItem[clustering]) : Optional.empty();
    }
}
