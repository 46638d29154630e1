package io.posteriorblocks.internal.values;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The diagnosis of every parameter, by position, and what is known of the run as a whole.
 *
 * @param whyUnknown why there are no diagnostics, or null if there are
 * @param drawsForInverse the effective draws behind the dense inverse, as a saved correlation records them; or NaN
 * @param doubts each with its sentences for people
 * @param traces of the worst parameters, the worst first
 */
public record ChainFindings(
        List<Diagnosis> byPosition,
        @Nullable String whyUnknown,
        double drawsForInverse,
        Map<RunDoubt, String> doubts,
        List<Trace> traces,
        RowFacts rows) {

    public static ChainFindings unknown(int parameters, String why) {
        return new ChainFindings(
                Collections.nCopies(parameters, Diagnosis.UNKNOWN),
                why,
                Double.NaN,
                Map.of(),
                List.of(),
                RowFacts.UNKNOWN);
    }

    /** The findings on the parameters at these 0-based positions, without the traces. */
    ChainFindings select(int[] positions) {
        return new ChainFindings(
                Indexes.subset(byPosition, positions), whyUnknown, drawsForInverse, doubts, List.of(), rows);
    }
}
