package io.posteriorblocks.internal.values;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The diagnosis of every parameter, by position.
 *
 * @param whyUnknown why there are no diagnostics, or null if there are
 * @param drawsForInverse the effective draws behind the dense inverse, as a saved correlation records them; or NaN
 */
public record ChainFindings(
        List<Diagnosis> byPosition, @Nullable String whyUnknown, double drawsForInverse) {
    public ChainFindings(List<Diagnosis> byPosition, @Nullable String whyUnknown) {
        this(byPosition, whyUnknown, Double.NaN);
    }

    public static ChainFindings unknown(int parameters, String why) {
        return new ChainFindings(Collections.nCopies(parameters, Diagnosis.UNKNOWN), why);
    }
}
