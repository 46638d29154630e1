package io.posteriorblocks.internal.trust;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.trust.ChainDiagnostics.Measured;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Finding;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Trace;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.IEEE754rUtils;

/**
 * The diagnoses of some consecutive columns.
 *
 * @param traces of the worst columns
 * @param jumps by bin, for {@link StackedChains}. There are none unless there is just one chain
 * @param repeats see {@link RepeatedRows#chance}
 * @param weightsClimb see {@link NestedSampling#weightsClimb}
 */
public record ColumnDiagnoses(
        List<Diagnosis> diagnoses,
        List<Trace> traces,
        ChainCopies copies,
        double[] jumps,
        List<WildValues> wild,
        double repeats,
        boolean weightsClimb)
        implements Serializable {
    /**
     * The draws of some columns.
     *
     * @param deviations each column's standard deviation over all draws
     * @param least its lowest value among them
     * @param most its highest
     * @param efficiency the share of the draws that counts in spite of unequal weights
     * @param parameters the number of parameters in the whole run
     */
    public record Draws(
            BinnedDraws binned,
            ChainBins layout,
            double[] deviations,
            double[] least,
            double[] most,
            double efficiency,
            int parameters) {}

    /** The driver may give more than one thread. */
    public static ColumnDiagnoses of(Draws draws, int threads) {
        int[] filled = draws.binned().filled();
        int[] starts = IntStream.of(draws.layout().starts())
                .map(bin -> Indexes.countBelow(filled, bin))
                .toArray();
        ChainCopies copies = ChainCopies.of(draws.binned(), filled, starts);
        int[] kept = Indexes.which(
                starts.length - 1, c -> starts[c + 1] - starts[c] >= ChainBins.MIN_LENGTH && copies.isOriginal(c));
        int columns = draws.binned().columns();
        if (kept.length == 0) {
            return new ColumnDiagnoses(
                    Collections.nCopies(columns, Diagnosis.UNKNOWN),
                    List.of(),
                    copies,
                    new double[0],
                    List.of(),
                    Double.NaN,
                    false);
        }
        int[] bins = IntStream.of(kept)
                .flatMap(c -> Arrays.stream(filled, starts[c], starts[c + 1]))
                .toArray();
        ChainPlaces chains = new ChainPlaces(
                Indexes.subset(draws.layout().chains(), kept),
                Indexes.starts(IntStream.of(kept).map(c -> starts[c + 1] - starts[c])),
                draws.binned().firstDraws(columns, bins, new double[bins.length]));
        Tiling runs = Tiling.even(columns, threads);
        ColumnDiagnoses all = join(IntStream.range(0, runs.stripes())
                .parallel()
                .mapToObj(run -> of(draws, bins, chains, copies, runs.start(run), runs.width(run)))
                .toList());
        return new ColumnDiagnoses(
                all.diagnoses,
                all.traces,
                copies,
                all.jumps,
                all.wild,
                RepeatedRows.chance(draws.binned(), bins, chains.weights()),
                draws.efficiency() < 1 && NestedSampling.weightsClimb(chains));
    }

    private static ColumnDiagnoses of(
            Draws draws, int[] bins, ChainPlaces chains, ChainCopies copies, int first, int count) {
        ChainBins layout = draws.layout();
        ChainDiagnostics diagnostics = new ChainDiagnostics(chains);
        var checks = new ConvergenceChecks(chains, diagnostics.split(), draws.parameters(), layout.burnedIn());
        BatchMeans batches =
                layout.isThinned() ? new BatchMeans(draws.binned(), bins, chains, layout.drawsPerBin()) : null;
        double[] values = new double[bins.length];
        double[] jumps = new double[layout.chains().size() == 1 ? layout.count() : 0];
        List<Diagnosis> diagnoses = new ArrayList<>();
        List<WildValues> wild = new ArrayList<>();
        for (int c = first; c < first + count; c++) {
            Measured measured = diagnostics
                    .measure(draws.binned().firstDraws(c, bins, values))
                    .orElse(null);
            if (measured == null) {
                diagnoses.add(Diagnosis.UNKNOWN);
                continue;
            }
            SplitChains.Figures basic = batches == null
                    ? measured.basic()
                    : batches.measure(c, measured.unit(), draws.deviations()[c], draws.efficiency());
            Finding finding = checks.find(measured);
            double autocorrelation = Double.isNaN(basic.ess()) ? 0 : basic.autocorrelation();
            diagnoses.add(new Diagnosis(basic.rhat(), basic.ess(), autocorrelation, measured.ofRanks(), finding));
            if (!(finding instanceof Finding.Stuck || finding instanceof Finding.UnsettledStart)) {
                WildValues.of(c, measured, chains.weights(), draws).ifPresent(some -> wild.add(some.after(-first)));
            }
            // A parameter with little autocorrelation jumps no further at a seam than elsewhere.
            if (jumps.length > 0 && (basic.ess() < layout.draws() / 3.0 || !(finding instanceof Finding.None))) {
                StackedChains.raiseJumps(jumps, bins, measured.scaled());
            }
        }
        List<Trace> traces = Traces.worst(IntStream.range(0, count), diagnoses)
                .mapToObj(c -> new Trace(
                        c,
                        Traces.lines(draws.binned().firstDraws(first + c, bins, values), chains, layout.drawsPerBin())))
                .toList();
        return new ColumnDiagnoses(diagnoses, traces, copies, jumps, wild, Double.NaN, false);
    }

    /** The diagnoses of all columns, from those of consecutive runs of them. */
    public static ColumnDiagnoses join(List<ColumnDiagnoses> parts) {
        List<Diagnosis> diagnoses = new ArrayList<>();
        Map<Integer, Trace> traces = new TreeMap<>();
        double[] jumps = new double[parts.get(0).jumps.length];
        List<WildValues> wild = new ArrayList<>();
        for (ColumnDiagnoses part : parts) {
            part.wild.forEach(some -> wild.add(some.after(diagnoses.size())));
            part.traces.stream()
                    .map(trace -> trace.after(diagnoses.size()))
                    .forEach(trace -> traces.put(trace.index(), trace));
            diagnoses.addAll(part.diagnoses);
            Arrays.setAll(jumps, bin -> Math.max(jumps[bin], part.jumps[bin]));
        }
        return new ColumnDiagnoses(
                diagnoses,
                Traces.worst(traces.keySet().stream().mapToInt(c -> c), diagnoses)
                        .mapToObj(c -> requireNonNull(traces.get(c)))
                        .toList(),
                // Columns that seldom move cannot show a copy.
                parts.stream()
                        .map(ColumnDiagnoses::copies)
                        .min(Comparator.comparingDouble(ChainCopies::worth))
                        .orElseThrow(),
                jumps,
                wild,
                parts.stream().mapToDouble(ColumnDiagnoses::repeats).reduce(Double.NaN, IEEE754rUtils::min),
                parts.stream().anyMatch(ColumnDiagnoses::weightsClimb));
    }
}
