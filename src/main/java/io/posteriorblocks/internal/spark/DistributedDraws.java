package io.posteriorblocks.internal.spark;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.RunDoubt;
import io.posteriorblocks.internal.values.SampledDimension;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The draws of the selected parameters. Executors read them when a stage runs a job on the chunks.
 *
 * @param description what they are read from, for people
 * @param storedRows the rows before any are dropped, if headers give them
 */
public record DistributedDraws(
        String description,
        List<String> names,
        List<Transform.Scale> scales,
        ChainBins bins,
        Origin origin,
        OptionalLong storedRows,

        Partitions<DrawChunk> chunks) {

    /**
     * What the files show of the run that made them.
     *
     * @param mayBeStacked whether the rows were taken for one chain only because nothing said otherwise
     * @param maxDivergent the share of divergent draws that casts no doubt on the run
     */
    public record Origin(
            Map<RunDoubt, String> doubts,
            boolean mayBeStacked,
            Optional<SampledDimension> dimension,
            double maxDivergent) {}

    /**
     * About how many draws there are. If neither the chains nor the headers give the number, a Spark job reads the
     * draws to count them.
     */
    public long count() {
        return bins.whyUnordered() == null
                ? bins.draws()
                : storedRows.orElseGet(() -> chunks.map(chunk -> (long) chunk.rows()).collect().stream()
                        .reduce(0L, Long::sum));
    }

    /** The refusal for draws whose second reading differs from the first. */
    public InvalidInputException changed() {
        return new InvalidInputException(
                description + " changed between two readings. Wait until it is written, or cache it.");
    }
}
