package io.posteriorblocks;

import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How one posterior fared in {@link PosteriorBlocks#runEach}. It is a row of {@code posteriors.parquet}.
 *
 * @param by its key, by the names of the columns. A value is a Long, a Double, a LocalDate, a String or null
 * @param verdict the verdict on this run's draws, and {@code UNKNOWN} if they were refused before they were judged
 * @param reason the refusal, or else why the verdict is not sound; empty if there is neither
 * @param figures null unless the status is {@link Status#SOLVED}
 */
@SuppressWarnings("serial")
public record Posterior(
        Map<String, @Nullable Object> by,
        Status status,
        BlockResult.Verdict verdict,
        String reason,
        @Nullable Figures figures)
        implements Serializable {
    /** What the result folder holds for a posterior. */
    public enum Status {
        /** The blocks that this run found. */
        SOLVED,
        /** The blocks of an earlier run, since this run's draws were refused under {@code --require-sound}. */
        KEPT,
        /** No blocks. */
        REFUSED
    }

    /**
     * The main figures of a {@link BlockResult}. Each is null where the result lacks it.
     *
     * @param blocking a digest of the blocks' names, which is equal for posteriors with the same blocks
     */
    public record Figures(
            int parameterCount,
            @Nullable Long drawCount,
            int blockCount,
            String blocking,
            int warningCount,
            @Nullable Double maxRankRhat,
            @Nullable Double minBulkEss,
            @Nullable Double minTailEss,
            @Nullable Double cost,
            @Nullable Double previousCost,
            @Nullable Double adjustedRand)
            implements Serializable {
        /** How many times as much the earlier blocks would cost as these. */
        public OptionalDouble costRatio() {
            return cost == null || previousCost == null
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(previousCost / cost);
        }
    }

    /** The key for people, as in {@code store='north'}. */
    public String name() {
        return by.entrySet().stream()
                .map(column -> column.getKey() + "="
                        + (column.getValue() instanceof String text ? Words.quote(text) : column.getValue()))
                .collect(Collectors.joining(", "));
    }
}
