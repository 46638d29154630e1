package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.coordinates.Coordinates;
import io.posteriorblocks.internal.values.MoveFit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a sampler needs besides the blocks. Each part is there only if it was asked for.
 *
 * @param proposals a covariance for each block, or none
 * @param tau each clustered parameter's autocorrelation time
 * @param inverse how the inverse correlation was estimated
 */
public record SamplerAdvice(
        List<double[][]> proposals,
        BlockResult.@Nullable Forecast forecast,
        double @Nullable [] tau,
        BlockResult.@Nullable InverseEstimate inverse,
        @Nullable MoveFit move,
        @Nullable Coordinates coordinates) {
    /** Advice that consists of proposals, if there are any. */
    public static SamplerAdvice of(List<double[][]> proposals) {
        return new SamplerAdvice(proposals, null, null, null, null, null);
    }

    /** Adds what was fitted to the draws themselves. */
    public SamplerAdvice with(Optional<MoveFit> newMove, Optional<Coordinates> newCoordinates) {
        return new SamplerAdvice(proposals, forecast, tau, inverse, newMove.orElse(null), newCoordinates.orElse(null));
    }
}
