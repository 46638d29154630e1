package io.posteriorblocks.internal.output;

import io.posteriorblocks.BlockResult;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;

/**
 * A figure that each parameter may have. {@code blocks.parquet} and {@code blocks.R} have a column for each.
 *
 * @param at gives it for a position
 */
record ParameterFigure(String name, IntFunction<OptionalDouble> at) {
    static List<ParameterFigure> all(BlockResult result) {
        return List.of(
                new ParameterFigure("silhouette", result::width),
                new ParameterFigure("tau", result::tau),
                new ParameterFigure("rhat", result::rhat),
                new ParameterFigure("ess", result::ess),
                new ParameterFigure("rank_rhat", result::rankRhat),
                new ParameterFigure("bulk_ess", result::bulkEss),
                new ParameterFigure("tail_ess", result::tailEss));
    }
}
