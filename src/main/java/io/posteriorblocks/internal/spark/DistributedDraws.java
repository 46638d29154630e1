package io.posteriorblocks.internal.spark;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.wording.Remark;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.api.java.JavaRDD;

/**
 * The draws of the selected parameters. Executors read them when a stage runs a job on the chunks.
 *
 * @param description what they are read from, for people
 * @param storedRows the rows before any are dropped, if headers give them
 * @param remarks what is dropped or assumed in reading them
 */
public record DistributedDraws(
        String description,
        List<String> names,
        List<Transform.Scale> scales,
        ChainBins bins,
        OptionalLong storedRows,
        List<Remark> remarks,
        JavaRDD<DrawChunk> chunks) {
    /** About how many draws there are. Without an order or headers that tell, it takes a Spark job that reads them. */
    public long count() {
        return bins.whyUnordered() == null
                ? bins.draws()
                : storedRows.orElseGet(
                        () -> chunks.map(chunk -> (long) chunk.rows()).fold(0L, Long::sum));
    }

    /** The refusal for draws whose second reading differs from the first. */
    public InvalidInputException changed() {
        return new InvalidInputException(
                description + " changed between two readings. Wait until it is written, or cache it.");
    }
}
