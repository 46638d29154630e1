package io.posteriorblocks.internal.values;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of each parameter once the input is read.
 *
 * @param reasons why a parameter joins no block, or null if it does
 * @param deviations the posterior standard deviations, NaN where unknown
 * @param draws the rows that the correlation came from, or 0 if that is unknown
 * @param effectiveDraws the same, allowing for unequal weights
 * @param scales the scale on which each parameter was measured
 */
public record Parameters(
        List<String> names,
        @Nullable UnclusteredReason[] reasons,
        double[] deviations,
        long draws,
        double effectiveDraws,
        List<Transform.Scale> scales,
        Digits digits,
        ChainFindings diagnostics) {

    /** Parameters of which only the names are known. */
    public static Parameters named(List<String> names, String whyNoDiagnostics) {
        double[] unknown = new double[names.size()];
        Arrays.fill(unknown, Double.NaN);
        return new Parameters(
                names,
                new UnclusteredReason[names.size()],
                unknown,
                0,
                0,
                Collections.nCopies(names.size(), Transform.Scale.IDENTITY),
                Digits.ROUNDED,
                ChainFindings.unknown(names.size(), whyNoDiagnostics));
    }

    /** The ascending 0-based positions of the parameters that join blocks. Matrix index i means element i of these. */
    public int[] clustered() {
        return IntStream.range(0, reasons.length)
                .filter(i -> reasons[i] == null)
                .toArray();
    }

    /** What is known of the parameters at these 0-based positions. */
    public Parameters select(int[] positions) {
        return new Parameters(
                IntStream.of(positions).mapToObj(names::get).toList(),
                IntStream.of(positions).mapToObj(i -> reasons[i]).toArray(UnclusteredReason[]::new),
                IntStream.of(positions).mapToDouble(i -> deviations[i]).toArray(),
                draws,
                effectiveDraws,
                IntStream.of(positions).mapToObj(scales::get).toList(),
                digits,
                new ChainFindings(
                        IntStream.of(positions)
                                .mapToObj(diagnostics.byPosition()::get)
                                .toList(),
                        diagnostics.whyUnknown(),
                        diagnostics.drawsForInverse()));
    }

    public List<String> clusteredNames() {
        return IntStream.of(clustered()).mapToObj(names::get).toList();
    }

    /** The independent draws that would give a typical correlation the same error. */
    public double drawsForCorrelations() {
        return Diagnosis.drawsForCorrelations(
                effectiveDraws, IntStream.of(clustered()).mapToObj(diagnostics.byPosition()::get));
    }

    /** Names the parameters that join no block. It refuses if they leave fewer than two. */
    public List<Remark> warningsOfSetAside(String source) {
        List<String> setAside = new ArrayList<>();
        for (UnclusteredReason reason : UnclusteredReason.values()) {
            List<String> some = IntStream.range(0, reasons.length)
                    .filter(i -> reasons[i] == reason)
                    .mapToObj(names::get)
                    .toList();
            if (!some.isEmpty()) {
                setAside.add(
                        "Left " + Words.count(some.size(), Words.flag(reason) + " parameter") + " out of the blocks: "
                                + Words.list(some) + "."
                                + (reason == UnclusteredReason.NON_FINITE
                                        ? " To drop the draws with NaN, infinite or missing values instead, use --non-finite drop-draws."
                                        : ""));
            }
        }
        int usable = clustered().length;
        if (usable < 2) {
            throw new InvalidInputException((source + " gives " + Words.count(usable, "usable parameter")
                            + ", and blocks need at least 2. " + String.join(" ", setAside))
                    .strip());
        }
        return setAside.stream().map(Remark::warning).toList();
    }
}
