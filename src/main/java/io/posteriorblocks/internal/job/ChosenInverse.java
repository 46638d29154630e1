package io.posteriorblocks.internal.job;

import io.posteriorblocks.internal.neighbours.NeighbourInverse;
import io.posteriorblocks.internal.sampling.DenseInverse;
import io.posteriorblocks.internal.sampling.InverseCorrelation;
import java.util.Optional;
import java.util.function.Function;

/** The inverse of the correlation, by the method that the route came to once the draws were diagnosed. */
sealed interface ChosenInverse {
    /** The doubt says why the draws are too few, if {@code --inverse dense} was given in spite of that. */
    record Dense(DenseInverse inverse, String reason, double draws, Optional<String> doubt) implements ChosenInverse {}

    record FromNeighbours(NeighbourInverse inverse, String reason, double draws) implements ChosenInverse {}

    InverseCorrelation inverse();

    /** Why this method was taken. It completes "because …". */
    String reason();

    /** The effective draws that a dense inverse has or would have, or NaN if that is unknown. */
    double draws();

    /** A switch over the two methods, which Java 17 lacks. */
    default <T> T match(Function<Dense, T> dense, Function<FromNeighbours, T> neighbours) {
        return this instanceof Dense own ? dense.apply(own) : neighbours.apply((FromNeighbours) this);
    }
}
