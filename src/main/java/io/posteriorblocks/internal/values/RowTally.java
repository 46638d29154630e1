package io.posteriorblocks.internal.values;

import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;

/** What tasks count as they read: the rows that did not become draws, and the digits of the others. Tallies add up. */
public final class RowTally implements Serializable {
    private static final long serialVersionUID = 1L;

    private final LinkedHashSet<String> warnings = new LinkedHashSet<>();
    private long nonFinite;
    private long weightless;
    private long fullOverRounded;

    public void warn(List<String> more) {
        warnings.addAll(more);
    }

    public void countNonFinite() {
        nonFinite++;
    }

    public void countWeightless() {
        weightless++;
    }

    public void add(RowTally other) {
        warnings.addAll(other.warnings);
        nonFinite += other.nonFinite;
        weightless += other.weightless;
        fullOverRounded += other.fullOverRounded;
    }

    /** Takes a stored value for a sample of all. Whole numbers say nothing of the digits. */
    public void countDigits(double value) {
        if (Double.isFinite(value) && value != Math.rint(value)) {
            fullOverRounded += Digits.of(value) == Digits.FULL ? 1 : -1;
        }
    }

    public Digits digits() {
        return fullOverRounded > 0 ? Digits.FULL : Digits.ROUNDED;
    }

    public List<Remark> remarks() {
        List<Remark> remarks =
                new ArrayList<>(warnings.stream().sorted().map(Remark::warning).toList());
        if (nonFinite > 0) {
            remarks.add(Remark.warning(
                    "Dropped " + Words.count(nonFinite, "draw") + " with a NaN, infinite or missing value."));
        }
        if (weightless > 0) {
            remarks.add(Remark.note("Dropped " + Words.count(weightless, "draw") + " of weight 0."));
        }
        return remarks;
    }
}
