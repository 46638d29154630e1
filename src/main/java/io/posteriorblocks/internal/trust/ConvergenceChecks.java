package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Diagnosis.Trouble;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;

/**
 * Diagnoses each parameter from its sums by bin.
 *
 * <p>A fixed limit on R-hat or the ESS would be passed by chance among many parameters, or in short chains. So each trouble
 * is a test whose level is divided by the number of parameters, as in Bonferroni's correction.
 */
public final class ConvergenceChecks {
    /** The chance that a sound run fails one kind of test. */
    static final double FALSE_ALARM = 0.01;

    /** The halves may differ as much as they would with this ESS, however fast the parameter looks. */
    static final double GOOD_ESS = 400;

    /** Real chains are somewhat slower than their autocorrelation at lag 1 says. */
    private static final double LONGER_MEMORY = 1.5;

    /** A start that widens the variance this many times, beyond the sampling error, is no chance. */
    private static final double INFLATED = 2;

    private static final double[] BURN_INS = {0.1, 0.2, 0.3, 0.4, 0.5};

    private final ChainBins layout;
    private final int[] filled;
    private final int[] chains;
    private final double[] weights;
    private final double[] sums;
    private final double[] squares;
    private final SplitChains whole;
    private final List<SplitChains> afterBurnIn;
    private final double level;
    private final double normalLimit;
    private final double chiSquareLimit;

    private ConvergenceChecks(
            BinSums all, ChainBins layout, int[] filled, int[] halfStarts, int[] chains, int parameters) {
        this.layout = layout;
        this.filled = filled;
        this.chains = chains;
        this.weights = IntStream.of(filled).mapToDouble(all::weight).toArray();
        this.sums = new double[filled.length];
        this.squares = new double[filled.length];
        long[] rows = IntStream.of(filled).mapToLong(all::rows).toArray();
        DoubleFunction<SplitChains> from =
                share -> new SplitChains(halves(halfStarts, chains, share), rows, weights, all.weightEfficiency());
        this.whole = from.apply(0);
        this.afterBurnIn = DoubleStream.of(BURN_INS).mapToObj(from).toList();
        this.level = FALSE_ALARM / parameters;
        this.normalLimit = Math.sqrt(2) * Erf.erfcInv(2 * level);
        // Wilson and Hilferty's (1931) approximation of the quantile of χ² over its degrees of freedom.
        double spread = 2 / (9 * (2.0 * chains.length - 1));
        this.chiSquareLimit = Math.pow(1 - spread + normalLimit * Math.sqrt(spread), 3);
    }

    /** A diagnosis for each column of the sums, which are some of this many parameters. */
    public static Diagnosis[] diagnose(BinSums all, ChainBins layout, int parameters) {
        int[] filled = Indexes.which(layout.count(), bin -> all.rows(bin) > 0);
        int[] starts = IntStream.of(layout.halfStarts())
                .map(bin -> Arrays.binarySearch(filled, bin))
                .map(found -> found >= 0 ? found : -found - 1)
                .toArray();
        IntPredicate hasVariance = half -> IntStream.range(starts[half], starts[half + 1])
                        .mapToLong(k -> all.rows(filled[k]))
                        .sum()
                > 1;
        int[] chains = Indexes.which(
                layout.chains().size(), chain -> hasVariance.test(2 * chain) && hasVariance.test(2 * chain + 1));
        Diagnosis[] found = new Diagnosis[all.columns()];
        Arrays.fill(found, Diagnosis.UNKNOWN);
        if (chains.length > 0) {
            ConvergenceChecks diagnoser = new ConvergenceChecks(all, layout, filled, starts, chains, parameters);
            Arrays.setAll(found, column -> diagnoser.diagnose(all, column));
        }
        return found;
    }

    /** The least ESS of a sound run. A short run cannot have 100, and needs a fifth of its draws. */
    static double leastEss(double draws) {
        return Math.max(10, Math.min(100, draws / 5));
    }

    private Diagnosis diagnose(BinSums all, int column) {
        all.copyColumn(column, filled, sums, squares);
        SplitChains.Figures figures = whole.measure(sums, squares);
        if (!Double.isFinite(figures.rhat())) {
            return Diagnosis.UNKNOWN;
        }
        boolean stuck = isStuck(figures);
        boolean disagree = halvesDisagree(whole, figures);
        boolean troubled = stuck || disagree || isSlow(whole, figures);
        boolean suspect = !stuck && (troubled || figures.ess() < Math.min(GOOD_ESS, whole.draws() / 4));
        for (int k = 0; k < BURN_INS.length && suspect; k++) {
            SplitChains rest = afterBurnIn.get(k);
            SplitChains.Figures later = rest.measure(sums, squares);
            if (later.ess() > Math.max(3 * figures.ess(), leastEss(rest.draws())) && !halvesDisagree(rest, later)) {
                // One step more than is just enough leaves a margin.
                double share =
                        layout.burnedIn() + (1 - layout.burnedIn()) * BURN_INS[Math.min(k + 1, BURN_INS.length - 1)];
                boolean certain = troubled
                        || figures.variance()
                                > (INFLATED + normalLimit * Math.sqrt(2 / rest.draws())) * later.variance();
                return diagnosis(
                        figures,
                        certain ? Trouble.UNSETTLED_START : Trouble.NONE,
                        Math.min(99, (int) Math.ceil(100 * share - 1e-9)) + "%");
            }
        }
        if (!troubled) {
            return diagnosis(figures, Trouble.NONE, "");
        }
        int apart = stuck ? figures.constantHalf() / 2 : disagree ? chainApart(figures.means()) : -1;
        return apart >= 0 && chains.length > 1
                ? diagnosis(figures, Trouble.CHAINS_DISAGREE, layout.chains().get(chains[apart]))
                : diagnosis(figures, Trouble.TOO_FEW_DRAWS, "");
    }

    /** Whether the halves' means differ more than the autocorrelation within them explains. */
    private boolean halvesDisagree(SplitChains split, SplitChains.Figures figures) {
        double perHalf = split.draws() / split.halves().length;
        double phi = figures.withinAutocorrelation();
        // A short series understates its autocorrelation by about (1 + 3φ)/n.
        double high = Math.min(0.9999, phi + (1 + 3 * phi) / perHalf + 2 * Math.sqrt((1 - phi * phi) / split.draws()));
        double time = Math.max(LONGER_MEMORY * (1 + high) / (1 - high), split.draws() / GOOD_ESS);
        return figures.between() * perHalf / time > chiSquareLimit;
    }

    /** Whether the ESS is too low, and the autocorrelation at lag 1 confirms that beyond its own error. */
    private boolean isSlow(SplitChains split, SplitChains.Figures figures) {
        double phi = figures.autocorrelation();
        double low = phi - normalLimit * Math.sqrt((1 - phi * phi) / split.draws());
        return Math.max(figures.ess(), split.draws() * (1 - low) / (1 + Math.max(0, low))) < leastEss(split.draws());
    }

    /** Whether it stands still through a half, though it moves so often elsewhere that this cannot be chance. */
    private boolean isStuck(SplitChains.Figures figures) {
        if (figures.constantHalf() < 0) {
            return false;
        }
        int moves = 0;
        int steps = 0;
        for (int[] half : whole.halves()) {
            int own = (int) IntStream.range(half[0] + 1, half[1])
                    .filter(bin -> Math.abs(sums[bin] / weights[bin] - sums[bin - 1] / weights[bin - 1])
                            > 1e-9 * Math.sqrt(squares[bin] / weights[bin]))
                    .count();
            moves += own;
            steps += own > 0 ? half[1] - half[0] : 0;
        }
        int[] still = whole.halves()[figures.constantHalf()];
        // A rare event of a discrete parameter makes two moves.
        return moves > 0
                && (still[1] - still[0]) / 2.0 * Math.log1p(-(double) moves / steps)
                        < Math.log(level / whole.halves().length);
    }

    /** The chain furthest from the median chain, or −1 if the halves of a chain differ about as much as the chains do. */
    private static int chainApart(double[] halfMeans) {
        int count = halfMeans.length / 2;
        double[] means = Indexes.numeric(count, c -> (halfMeans[2 * c] + halfMeans[2 * c + 1]) / 2);
        double[] sorted = DoubleStream.of(means).sorted().toArray();
        double median = sorted[(count - 1) / 2];
        int furthest = IntStream.range(0, count)
                .reduce((a, b) -> Math.abs(means[b] - median) > Math.abs(means[a] - median) ? b : a)
                .orElseThrow();
        double drift = IntStream.range(0, count)
                .mapToDouble(c -> Math.abs(halfMeans[2 * c] - halfMeans[2 * c + 1]))
                .average()
                .orElseThrow();
        return Math.abs(means[furthest] - median) > 1.5 * drift ? furthest : -1;
    }

    /** The two halves of each chain, after this share of its bins. */
    private static int[][] halves(int[] starts, int[] chains, double share) {
        return IntStream.of(chains)
                .boxed()
                .flatMap(chain -> {
                    int end = starts[2 * chain + 2];
                    int first = Math.min(end - 2, starts[2 * chain] + (int) (share * (end - starts[2 * chain])));
                    int middle = share == 0 ? starts[2 * chain + 1] : (first + end) / 2;
                    return Stream.of(new int[] {first, middle}, new int[] {middle, end});
                })
                .toArray(int[][]::new);
    }

    private static Diagnosis diagnosis(SplitChains.Figures figures, Trouble trouble, String remedy) {
        return new Diagnosis(figures.rhat(), figures.ess(), figures.autocorrelation(), trouble, remedy);
    }
}
