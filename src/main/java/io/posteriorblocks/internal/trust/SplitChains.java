package io.posteriorblocks.internal.trust;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Split R-hat and the effective sample size of one series, from its sums by bin. They are those of Vehtari, Gelman,
 * Simpson, Carpenter and Bürkner (2021), and equal R's {@code posterior::rhat_basic} and
 * {@code ess_basic} where a bin is one draw. Otherwise the ESS comes from the autocorrelations of the bins' means. Halves of
 * unequal length or weight count by their weight.
 *
 * <p>An instance is a choice of halves, and serves one parameter after another.
 */
final class SplitChains {
    /** Halves with fewer bins show too few lags. If there are many such halves, their means give the ESS instead. */
    private static final int FEW_BINS = 8;

    private static final int MANY_HALVES = 32;

    private static final int LAGS_A_PASS = 4;

    private final int[][] halves;
    private final double[] weights;
    private final double[] halfWeights;
    private final double totalWeight;
    private final double efficiency;
    private final long rows;
    private final int bins;

    /** Each bin's deviation from the mean of its half. */
    private final double[] deviations;

    /** Those of the present series, by lag, as far as they are {@link #known}. */
    private final double[] autocovariances;

    private int known;

    /**
     * One parameter's figures.
     *
     * @param between the variance of the halves' means, over the variance within a half
     * @param autocorrelation at lag 1, about the mean of all draws
     * @param withinAutocorrelation at lag 1, about the means of the halves
     * @param constantHalf a half in which the parameter never moved, or −1
     */
    record Figures(
            double variance,
            double rhat,
            double ess,
            double between,
            double autocorrelation,
            double withinAutocorrelation,
            double[] means,
            int constantHalf) {}

    /**
     * @param halves the first bin of each half, and the bin after its last
     * @param efficiency see {@link BinSums#weightEfficiency}
     */
    SplitChains(int[][] halves, long[] binRows, double[] weights, double efficiency) {
        this.halves = halves;
        this.weights = weights;
        this.efficiency = efficiency;
        this.halfWeights = Stream.of(halves)
                .mapToDouble(half -> StatUtils.sum(weights, half[0], half[1] - half[0]))
                .toArray();
        this.totalWeight = DoubleStream.of(halfWeights).sum();
        this.rows = Stream.of(halves)
                .mapToLong(half -> Arrays.stream(binRows, half[0], half[1]).sum())
                .sum();
        this.bins = Stream.of(halves).mapToInt(half -> half[1] - half[0]).sum();
        this.deviations = new double[weights.length];
        this.autocovariances = new double[weights.length + 2 * LAGS_A_PASS];
    }

    int[][] halves() {
        return halves;
    }

    /** The number of draws, lowered for unequal weights. */
    double draws() {
        return rows * efficiency;
    }

    Figures measure(double[] sums, double[] squares) {
        int count = halves.length;
        double[] means = new double[count];
        double within = 0;
        double mean = 0;
        int constantHalf = -1;
        double perBin = bins / totalWeight;
        for (int h = 0; h < count; h++) {
            int from = halves[h][0];
            int to = halves[h][1];
            double total = 0;
            double raw = 0;
            for (int bin = from; bin < to; bin++) {
                total += sums[bin];
                raw += squares[bin];
            }
            double own = total / halfWeights[h];
            means[h] = own;
            double centred = raw - halfWeights[h] * means[h] * means[h];
            boolean constant = centred <= 1e-12 * raw;
            constantHalf = constant ? h : constantHalf;
            within += constant ? 0 : centred / totalWeight;
            mean += means[h] * halfWeights[h] / totalWeight;
            double factor = constant ? 0 : perBin;
            for (int bin = from; bin < to; bin++) {
                deviations[bin] = (sums[bin] - weights[bin] * own) * factor;
            }
        }
        known = 0;
        double spread = 0;
        double concentration = 0;
        for (int h = 0; h < count; h++) {
            double share = halfWeights[h] / totalWeight;
            spread += share * (means[h] - mean) * (means[h] - mean);
            concentration += share * share;
        }
        double between = concentration < 1 ? spread / (1 - concentration) : 0;
        // Rounding alone can set the means of a constant apart.
        double variance = within == 0 && between <= 1e-24 * mean * mean ? Double.NaN : within + between;
        // The floor keeps R-hat finite where every chain is stuck at a value of its own.
        double unbiased = Math.max(within * rows / (rows - count), 1e-12 * variance);
        double binVariance = autocovariance(0);
        double varianceOfMean = bins < FEW_BINS * count && count >= MANY_HALVES
                ? between / count
                : (binVariance + between) * autocorrelationTime(binVariance, between) / bins;
        double ess = Math.min(variance / varianceOfMean, rows * Math.log10((double) rows));
        double lagOne = within == 0
                ? 0
                : bins == rows
                        ? autocovariance(1) / binVariance
                        : lagOneFromInflation(binVariance / within * draws() / bins);
        return new Figures(
                variance,
                Math.sqrt(variance / unbiased),
                ess,
                between / unbiased,
                Math.max(0, 1 - (1 - lagOne) * within / variance),
                Math.max(0, lagOne),
                means,
                constantHalf);
    }

    /** The ESS of a series of zeros and ones, which are their own squares. It is NaN if they are all the same. */
    double ess(double[] indicators) {
        return measure(indicators, indicators).ess();
    }

    /** The weighted variance of the means of equally many consecutive bins, chain after chain. */
    double varianceOfStretches(double[] sums, int count) {
        double[] totals = new double[count];
        double[] stretchWeights = new double[count];
        int seen = 0;
        for (int[] half : halves) {
            for (int bin = half[0]; bin < half[1]; bin++, seen++) {
                totals[seen * count / bins] += sums[bin];
                stretchWeights[seen * count / bins] += weights[bin];
            }
        }
        double mean = StatUtils.sum(totals) / totalWeight;
        return IntStream.range(0, count)
                .filter(k -> stretchWeights[k] > 0)
                .mapToDouble(k -> stretchWeights[k] / totalWeight * Math.pow(totals[k] / stretchWeights[k] - mean, 2))
                .sum();
    }

    /** The autocorrelation time of the bins, by the initial monotone sequence of Geyer (1992). */
    private double autocorrelationTime(double binVariance, double between) {
        double unbiased = binVariance * bins / Math.max(1, bins - halves.length);
        IntToDoubleFunction rho = lag -> 1 - (unbiased - autocovariance(lag)) / (binVariance + between);
        double time = -1;
        double smallest = Double.POSITIVE_INFINITY;
        double even = 1;
        double pair = even + rho.applyAsDouble(1);
        for (int lag = 0; lag < bins / halves.length - 5 && pair > 0; lag += 2) {
            smallest = Math.min(smallest, pair);
            time += 2 * smallest;
            even = rho.applyAsDouble(lag + 2);
            pair = even + rho.applyAsDouble(lag + 3);
        }
        return smallest == Double.POSITIVE_INFINITY ? 2 : Math.max(1e-9, time + (even > 0 || pair >= 0 ? even : 0));
    }

    private double autocovariance(int lag) {
        for (; known <= lag; known += LAGS_A_PASS) {
            Arrays.fill(autocovariances, known, known + LAGS_A_PASS, 0);
            for (int[] half : halves) {
                addProducts(half[0], half[1], known);
            }
        }
        return autocovariances[lag] / bins;
    }

    /** Adds a half's products at four lags. Each earlier bin is loaded once, and then handed from lag to lag. */
    private void addProducts(int from, int to, int lag) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        double oneBack = 0;
        double twoBack = 0;
        double threeBack = 0;
        for (int bin = from + lag; bin < to; bin++) {
            double now = deviations[bin];
            double lagged = deviations[bin - lag];
            first += now * lagged;
            second += now * oneBack;
            third += now * twoBack;
            fourth += now * threeBack;
            threeBack = twoBack;
            twoBack = oneBack;
            oneBack = lagged;
        }
        autocovariances[lag] += first;
        autocovariances[lag + 1] += second;
        autocovariances[lag + 2] += third;
        autocovariances[lag + 3] += fourth;
    }

    /** The φ at which the means of bins of an AR(1) chain vary this many times as much as those of independent draws. */
    private double lagOneFromInflation(double inflation) {
        double size = (double) rows / bins;
        double low = 0;
        double high = 1;
        for (int step = 0; step < 20 && inflation > 1; step++) {
            double phi = (low + high) / 2;
            double expected =
                    (1 + phi) / (1 - phi) - 2 * phi * (1 - Math.pow(phi, size)) / (size * (1 - phi) * (1 - phi));
            low = expected < inflation ? phi : low;
            high = expected < inflation ? high : phi;
        }
        return low;
    }
}
