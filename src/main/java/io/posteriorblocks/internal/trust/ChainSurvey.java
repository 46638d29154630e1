package io.posteriorblocks.internal.trust;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.Diagnosis;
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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * What the sums of some columns show.
 *
 * @param traces of the worst columns
 * @param jumps by bin, for {@link StackedChains}. They are all 0 unless there is just one chain
 */
public record ChainSurvey(List<Diagnosis> diagnoses, List<Trace> traces, ChainCopies copies, double[] jumps)
        implements Serializable {
    private static final int TRACED_CHAINS = 8;
    private static final int TRACED_STRETCHES = 100;

    /** The columns of the sums are some of this many parameters. The driver may give more than one thread. */
    public static ChainSurvey of(ChainSums all, ChainBins layout, int parameters, int threads) {
        Tiling runs = Tiling.even(all.values().columns(), threads);
        return join(IntStream.range(0, runs.stripes())
                .parallel()
                .mapToObj(run -> of(all, layout, parameters, runs.start(run), runs.width(run)))
                .toList());
    }

    private static ChainSurvey of(ChainSums all, ChainBins layout, int parameters, int first, int count) {
        BinSums values = all.values();
        FilledBins withCopies = FilledBins.of(values, layout);
        ChainCopies copies = ChainCopies.of(all, withCopies);
        FilledBins filled = withCopies.keeping(copies::isOriginal);
        double[] jumps = new double[layout.count()];
        if (filled.chains().length == 0) {
            return new ChainSurvey(Collections.nCopies(count, Diagnosis.UNKNOWN), List.of(), copies, jumps);
        }
        ConvergenceChecks checks = new ConvergenceChecks(all, filled, parameters);
        double[] sums = new double[filled.bins().length];
        double[] squares = new double[sums.length];
        List<Diagnosis> diagnoses = new ArrayList<>();
        for (int c = first; c < first + count; c++) {
            values.copyColumn(c, filled.bins(), sums, squares);
            Diagnosis diagnosis = checks.diagnose(c, sums, squares);
            diagnoses.add(diagnosis);
            // A parameter that forgets its past at once jumps no further at a seam than elsewhere.
            if (layout.chains().size() == 1
                    && (diagnosis.ess() < layout.draws() / 3.0
                            || !diagnosis.remedy().isEmpty())) {
                StackedChains.raiseJumps(jumps, filled, sums);
            }
        }
        List<Trace> traces = worst(IntStream.range(0, count), diagnoses)
                .mapToObj(c -> new Trace(c, lines(values, filled, first + c)))
                .toList();
        return new ChainSurvey(diagnoses, traces, copies, jumps);
    }

    /** The survey of all columns, from those of consecutive runs of them. */
    public static ChainSurvey join(List<ChainSurvey> parts) {
        List<Diagnosis> diagnoses = new ArrayList<>();
        Map<Integer, Trace> traces = new TreeMap<>();
        double[] jumps = new double[parts.get(0).jumps.length];
        for (ChainSurvey part : parts) {
            part.traces.stream()
                    .map(trace -> trace.after(diagnoses.size()))
                    .forEach(trace -> traces.put(trace.index(), trace));
            diagnoses.addAll(part.diagnoses);
            Arrays.setAll(jumps, bin -> Math.max(jumps[bin], part.jumps[bin]));
        }
        return new ChainSurvey(
                diagnoses,
                worst(traces.keySet().stream().mapToInt(c -> c), diagnoses)
                        .mapToObj(c -> requireNonNull(traces.get(c)))
                        .toList(),
                // Columns that seldom move cannot show a copy.
                parts.stream()
                        .map(ChainSurvey::copies)
                        .min(Comparator.comparingDouble(ChainCopies::worth))
                        .orElseThrow(),
                jumps);
    }

    /** Each column's autocorrelation at lag 1. */
    public static DoubleStream autocorrelations(BinSums all, ChainBins layout) {
        FilledBins filled = FilledBins.of(all, layout);
        SplitChains whole = filled.split(0);
        double[] sums = new double[filled.bins().length];
        double[] squares = new double[sums.length];
        return IntStream.range(0, filled.chains().length == 0 ? 0 : all.columns())
                .mapToDouble(c -> {
                    all.copyColumn(c, filled.bins(), sums, squares);
                    return whole.measure(sums, squares).autocorrelation();
                })
                .map(phi -> Double.isNaN(phi) ? 0 : phi);
    }

    private static IntStream worst(IntStream columns, List<Diagnosis> diagnoses) {
        return columns.filter(c -> Double.isFinite(diagnoses.get(c).ess()))
                .boxed()
                .sorted(Comparator.comparing(diagnoses::get, Diagnosis.WORST_FIRST))
                .limit(Trace.DRAWN)
                .mapToInt(c -> c);
    }

    /** Of many chains, it takes those with the lowest and the highest means, and some between. */
    private static List<Trace.Line> lines(BinSums values, FilledBins filled, int column) {
        List<Trace.Line> lines = IntStream.of(filled.chains())
                .mapToObj(chain -> line(values, filled, column, chain))
                .toList();
        int[] byMean = Indexes.order(
                lines.size(), k -> (float) StatUtils.mean(lines.get(k).means()));
        int count = Math.min(TRACED_CHAINS, lines.size());
        int[] chosen = IntStream.range(0, count)
                .map(k -> byMean[k * (lines.size() - 1) / Math.max(1, count - 1)])
                .sorted()
                .toArray();
        return Indexes.subset(lines, chosen);
    }

    private static Trace.Line line(BinSums values, FilledBins filled, int column, int chain) {
        int bins = filled.end(chain) - filled.start(chain);
        int count = Math.min(TRACED_STRETCHES, bins);
        Trace.Line line = new Trace.Line(
                filled.layout().chains().get(chain), new long[count], new double[count], new double[count]);
        for (int k = 0; k < count; k++) {
            int from = filled.start(chain) + k * bins / count;
            int to = filled.start(chain) + (k + 1) * bins / count;
            BinSums.Stretch stretch = values.stretch(column, Arrays.copyOfRange(filled.bins(), from, to));
            line.ends()[k] = (k == 0 ? 0 : line.ends()[k - 1])
                    + Arrays.stream(filled.rows(), from, to).sum();
            line.means()[k] = stretch.mean();
            line.deviations()[k] = stretch.deviation();
        }
        return line;
    }
}
