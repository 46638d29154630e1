package io.posteriorblocks.internal.result;

import io.posteriorblocks.BlockResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a sampler needs besides the blocks. Each part is there only if it was asked for.
 *
 * @param proposals a covariance for each block, or none
 * @param tau each clustered parameter's autocorrelation time
 */
public record Advice(List<double[][]> proposals, BlockResult.@Nullable Forecast forecast, double @Nullable [] tau) {}
