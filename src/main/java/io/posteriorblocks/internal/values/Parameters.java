package io.posteriorblocks.internal.values;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of each parameter once the input is read.
 *
 * @param reasons why a parameter joins no block, or null if it does
 * @param means the posterior means, NaN where unknown
 * @param deviations the same for the standard deviations
 * @param nearEdge whether a parameter may come near a bound. It is true where that is unknown
 * @param draws the rows that the correlation came from, or 0 if that is unknown
 * @param effectiveDraws the same, allowing for unequal weights and for copies
 * @param scales the scale on which each parameter was measured
 */
public record Parameters(
        List<String> names,
        @Nullable UnclusteredReason[] reasons,
        double[] means,
        double[] deviations,
        boolean[] nearEdge,
        long draws,
        double effectiveDraws,
        List<Transform.Scale> scales,

        ChainFindings diagnostics) {

    /** A supplied matrix does not say how many draws it is from. It is taken for this many, so that a partial correlation of 0.05 counts. */
    private static final double ASSUMED_DRAWS = 10_000;

    /** The advice for a sampler that does not move. */
    public static final String IF_STUCK = "Check its initial values and its step sizes, and run it again.";

    /** Parameters of which only the names are known. */
    public static Parameters named(List<String> names, String whyNoDiagnostics) {
        boolean[] nearEdge = new boolean[names.size()];
        Arrays.fill(nearEdge, true);
        return new Parameters(
                names,
                new UnclusteredReason[names.size()],
                Indexes.numeric(names.size(), i -> Double.NaN),
                Indexes.numeric(names.size(), i -> Double.NaN),
                nearEdge,
                0,
                0,
                Collections.nCopies(names.size(), Transform.Scale.IDENTITY),
                ChainFindings.unknown(names.size(), whyNoDiagnostics));
    }

    /** The ascending 0-based positions of the parameters that join blocks. Matrix index i means element i of these. */
    public int[] clustered() {
        return Indexes.which(reasons.length, i -> reasons[i] == null);
    }

    /** What is known of the parameters at these 0-based positions. */
    public Parameters select(int[] positions) {
        boolean[] edges = new boolean[positions.length];
        IntStream.range(0, positions.length).forEach(k -> edges[k] = nearEdge[positions[k]]);
        return new Parameters(
                Indexes.subset(names, positions),
                Indexes.subset(Arrays.asList(reasons), positions).toArray(UnclusteredReason[]::new),
                Indexes.numeric(positions.length, k -> means[positions[k]]),
                Indexes.numeric(positions.length, k -> deviations[positions[k]]),
                edges,
                draws,
                effectiveDraws,
                Indexes.subset(scales, positions),
                diagnostics.select(positions));
    }

    public Parameters withDeviations(double[] others) {
        return new Parameters(names, reasons, means, others, nearEdge, draws, effectiveDraws, scales, diagnostics);
    }

    /** Why a parameter joins no block, as the output spells it. */
    public @Nullable String reasonAt(int index) {
        return Optional.ofNullable(reasons[index]).map(Words::flag).orElse(null);
    }

    public List<String> clusteredNames() {
        return Indexes.subset(names, clustered());
    }

    /** The effective draws, or an assumption where they are unknown. */
    public double assumedDraws() {
        return draws > 0 ? effectiveDraws : ASSUMED_DRAWS;
    }

    /** The independent draws that would give a typical correlation the same error. */
    public double drawsForCorrelations() {
        return Diagnosis.drawsForCorrelations(
                effectiveDraws,
                IntStream.of(clustered())
                        .mapToDouble(i -> diagnostics.byPosition().get(i).autocorrelation()));
    }

    /** The same, or an assumption where the draws are unknown. */
    public double assumedDrawsForCorrelations() {
        return draws > 0 ? drawsForCorrelations() : ASSUMED_DRAWS;
    }

    /** Names the parameters that join no block. It refuses if they leave fewer than two. */
    public void reportSetAside(String source, Messages messages) {
        List<String> setAside = new ArrayList<>();
        for (UnclusteredReason reason : UnclusteredReason.values()) {
            List<String> some = Indexes.subset(names, Indexes.which(reasons.length, i -> reasons[i] == reason));
            String advice = reason == UnclusteredReason.NON_FINITE
                    ? " To drop the draws with NaN, infinite or missing values instead, use --non-finite drop-draws."
                    : "";
            if (!some.isEmpty()) {
                setAside.add("Left " + Words.count(some.size(), Words.flag(reason) + " parameter")
                        + " out of the blocks: " + Words.list(some) + "." + advice);
            }
        }
        int usable = clustered().length;
        if (draws > 0 && Stream.of(reasons).allMatch(reason -> reason == UnclusteredReason.CONSTANT)) {
            throw new InvalidInputException("the sampler is stuck: no parameter moves in the "
                    + Words.count(draws, "draw") + " of " + source + ". " + IF_STUCK);
        }
        if (usable < 2) {
            throw new InvalidInputException((source + " gives " + Words.count(usable, "usable parameter")
                            + ", and blocks need at least 2. " + String.join(" ", setAside))
                    .strip());
        }
        setAside.forEach(text -> messages.warn(Topic.UNCLUSTERED, text));
    }
}
