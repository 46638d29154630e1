package io.posteriorblocks.internal.values;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Posterior;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the status file tells a scheduler of a run's findings. A figure that the run did not reach is null.
 *
 * @param verdict of several posteriors, the worst
 * @param posteriors with {@code --by}, how many have each status and each verdict
 */
public record RunFigures(
        BlockResult.@Nullable Verdict verdict,
        @Nullable Comparison comparison,
        @Nullable Map<String, Integer> posteriors) {
    public static final RunFigures NONE = new RunFigures(null, null, null);

    /** How the blocks compare with the earlier ones. */
    public record Comparison(OptionalDouble adjustedRand, OptionalDouble costRatio) {
        /** The lowest index and the highest ratio of some posteriors, or null if none was compared. */
        public static @Nullable Comparison worstOf(List<Posterior.Figures> figures) {
            Comparison worst = new Comparison(
                    figures.stream()
                            .flatMap(own -> Stream.ofNullable(own.adjustedRand()))
                            .mapToDouble(index -> index)
                            .min(),
                    figures.stream()
                            .flatMapToDouble(own -> own.costRatio().stream())
                            .max());
            return worst.adjustedRand.isPresent() || worst.costRatio.isPresent() ? worst : null;
        }
    }
}
