package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.values.Indexes;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An estimate of Q, the inverse of the correlation. Discrete and derived parameters are treated as independent of all
 * others.
 */
public interface InverseCorrelation extends MixingModel {
    /** The clustered parameters that are discrete, or functions of others. */
    BitSet unmovable();

    /** The parameters, of this many, that are not {@link #unmovable}. */
    default int[] movable(int items) {
        return Indexes.which(items, item -> !unmovable().get(item));
    }

    /** The forecast for blockings of the {@link #movable} parameters alone. */
    default MixingModel ofMovable(int items) {
        int[] movable = movable(items);
        return blocking -> {
            int[] labels = Indexes.integer(items, item -> blocking.count() + item);
            IntStream.range(0, movable.length).forEach(k -> labels[movable[k]] = blocking.labels()[k]);
            double[] tau = tau(Blocking.of(labels));
            return Indexes.numeric(movable.length, k -> tau[movable[k]]);
        };
    }
}
