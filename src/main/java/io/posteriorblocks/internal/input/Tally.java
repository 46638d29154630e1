package io.posteriorblocks.internal.input;

import io.posteriorblocks.internal.wording.Remarks;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;

/** What happened to the rows that did not become draws. Tallies of parts add up to that of the whole. */
public final class Tally implements Serializable {
    private static final long serialVersionUID = 1L;

    private final LinkedHashSet<String> warnings = new LinkedHashSet<>();
    private long nonFinite;
    private long weightless;

    void warn(List<String> more) {
        warnings.addAll(more);
    }

    void countNonFinite() {
        nonFinite++;
    }

    void countWeightless() {
        weightless++;
    }

    public void add(Tally other) {
        warnings.addAll(other.warnings);
        nonFinite += other.nonFinite;
        weightless += other.weightless;
    }

    public void tell(Remarks remarks) {
        warnings.stream().sorted().forEach(remarks::warn);
        if (nonFinite > 0) {
            remarks.warn("Dropped " + Words.count(nonFinite, "draw") + " with a NaN, infinite or missing value.");
        }
        if (weightless > 0) {
            remarks.note("Dropped " + Words.count(weightless, "draw") + " of weight 0.");
        }
    }
}
