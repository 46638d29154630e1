package io.posteriorblocks.internal.values;

import java.io.Serializable;
import java.util.Comparator;
import java.util.stream.DoubleStream;

/**
 * What the trial run shows of one parameter's mixing.
 *
 * @param autocorrelation at lag 1, and at least 0
 */
public record Diagnosis(double rhat, double ess, double autocorrelation, OfRanks ranks, Finding finding)
        implements Serializable {
    /** For a parameter that did not vary, or draws without an order. */
    public static final Diagnosis UNKNOWN =
            new Diagnosis(Double.NaN, Double.NaN, 0, OfRanks.UNKNOWN, new Finding.None());

    /** Those with a trouble first, and then by ESS. Figures are compared as floats, so that rounding does not decide. */
    public static final Comparator<Diagnosis> WORST_FIRST = Comparator.<Diagnosis, Boolean>comparing(
                    one -> !one.finding.isTrouble())
            .thenComparingDouble(one -> (float) one.leastEss());

    /** The larger of the rank-normalised and the folded R-hat, the bulk ESS and the tail ESS. Each is NaN where it is unknown. */
    public record OfRanks(double rhat, double bulkEss, double tailEss) implements Serializable {
        public static final OfRanks UNKNOWN = new OfRanks(Double.NaN, Double.NaN, Double.NaN);
    }

    /** For rows that are no chain, and are worth this many independent draws. */
    public Diagnosis withoutOrder(double draws) {
        return Double.isFinite(ess)
                ? new Diagnosis(Double.NaN, draws, 0, OfRanks.UNKNOWN, new Finding.None())
                : UNKNOWN;
    }

    /**
     * Lowers every ESS for copies that the autocorrelation does not show. Two random rows are such copies with this
     * chance.
     */
    public Diagnosis withRepeats(double chance) {
        OfRanks lower = new OfRanks(ranks.rhat, withRepeats(ranks.bulkEss, chance), withRepeats(ranks.tailEss, chance));
        return new Diagnosis(rhat, withRepeats(ess, chance), autocorrelation, lower, finding);
    }

    /** Each pair of copies adds the variance of one draw to that of their sum. */
    public static double withRepeats(double draws, double chance) {
        return draws / (1 + draws * chance);
    }

    /** The bulk ESS, or the basic one from a saved correlation that has no other. */
    public double bulkEss() {
        return Double.isNaN(ranks.bulkEss) ? ess : ranks.bulkEss;
    }

    /** The lower of the bulk and the tail ESS. */
    public double leastEss() {
        return ranks.tailEss < bulkEss() ? ranks.tailEss : bulkEss();
    }

    /** The independent draws that would give a correlation the same error, by Bartlett's (1935) formula for AR(1) chains. */
    public static double drawsByBartlett(double draws, double productOfAutocorrelations) {
        return draws * (1 - productOfAutocorrelations) / (1 + productOfAutocorrelations);
    }

    /** The same for a typical pair of parameters with these autocorrelations. */
    public static double drawsForCorrelations(double draws, DoubleStream autocorrelations) {
        return drawsByBartlett(
                draws, autocorrelations.map(phi -> phi * phi).average().orElse(0));
    }
}
