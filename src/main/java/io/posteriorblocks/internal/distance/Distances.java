package io.posteriorblocks.internal.distance;

import io.posteriorblocks.internal.spark.DistributedMatrix;

/**
 * The distances on the executors.
 *
 * @param squaredLengths of each parameter's row of R, or zeros for direct distances, which come from no product
 */
public record Distances(DistributedMatrix matrix, double[] squaredLengths) {
    /** About the most by which rounding changes a distance of this size from a parameter. */
    public double error(int item, double distance) {
        Rounding rounding = Rounding.of(matrix.precision());
        // The error of d² is the noise times |a|² + |b|², unless the pair was so close that it was computed again.
        double fromProduct = Math.min(squaredLengths[item] / distance, distance / (2 * rounding.cancelled));
        return rounding.noise * (1 + distance + (distance > 0 ? fromProduct : 0));
    }
}
