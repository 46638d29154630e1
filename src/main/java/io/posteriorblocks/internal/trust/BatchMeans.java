package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.trust.SplitChains.Figures;

/**
 * The basic R-hat and ESS of a thinned run, by batch means. The thinned draws alone could show no ESS above their own
 * number, so both figures come from the mean of every bin and the variance of all draws.
 */
final class BatchMeans {
    /** Bisection finds the autocorrelation to six decimals in this many steps. */
    private static final int BISECTIONS = 20;

    private final BinnedDraws binned;
    private final int[] bins;
    private final double[] weights;
    private final double[] means;
    private final SplitChains split;
    private final long drawsPerBin;

    BatchMeans(BinnedDraws binned, int[] bins, ChainPlaces chains, long drawsPerBin) {
        this.binned = binned;
        this.bins = bins;
        this.weights = binned.sums(binned.columns(), bins, new double[bins.length]);
        this.means = new double[bins.length];
        this.split = new ChainPlaces(chains.names(), chains.starts(), weights).split(0);
        this.drawsPerBin = drawsPerBin;
    }

    /**
     * The figures of one column, with its variances in this unit.
     *
     * @param deviation the standard deviation of all its draws
     * @param efficiency the share of the draws that counts in spite of unequal weights
     */
    Figures measure(int column, double unit, double deviation, double efficiency) {
        double first = binned.sums(column, bins, means)[0] / weights[0];
        for (int k = 0; k < means.length; k++) {
            means[k] = (means[k] / weights[k] - first) / unit;
        }
        double variance = Math.pow(deviation / unit, 2);
        Figures ofMeans = split.measure(means);
        long draws = ofMeans.draws() * drawsPerBin;
        double within = Math.max(0, variance - ofMeans.between() * (1 - 1.0 / ofMeans.means().length));
        double ess = Math.min(
                ofMeans.ess() * (within + ofMeans.between()) / ofMeans.variance(), draws * Math.log10((double) draws));
        double lagOne = autocorrelationFor(ofMeans.within() / within * efficiency * drawsPerBin);
        return new Figures(draws, ofMeans.means(), within, ofMeans.between(), ess, lagOne, ofMeans.constantHalf());
    }

    /** The φ at which the means of bins of an AR(1) chain vary this many times as much as those of independent draws. */
    private double autocorrelationFor(double inflation) {
        double low = 0;
        double high = 1;
        for (int step = 0; step < BISECTIONS && inflation > 1; step++) {
            double phi = (low + high) / 2;
            double expected = (1 + phi) / (1 - phi)
                    - 2 * phi * (1 - Math.pow(phi, (double) drawsPerBin)) / (drawsPerBin * (1 - phi) * (1 - phi));
            low = expected < inflation ? phi : low;
            high = expected < inflation ? high : phi;
        }
        return low;
    }
}
