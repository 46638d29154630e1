package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;

/**
 * Columns whose coefficients are estimated together. A single column's estimate is mostly noise, but in a hierarchical
 * model the true coefficients are a smooth function of the columns' posterior means and standard deviations.
 *
 * @param forShifts a basis of such functions, in units of each column's standard deviation
 */
record Pool(int[] members, Basis forShifts, Basis forStretches) {
    /** The functions of the mean m and the standard deviation s. For normal effects these are exact. */
    private static final List<DoubleBinaryOperator> TERMS = List.of(
            (m, s) -> 1,
            (m, s) -> m,
            (m, s) -> s,
            (m, s) -> m * s,
            (m, s) -> s * s,
            (m, s) -> m * m,
            (m, s) -> m * s * s);

    /** With fewer members for each term, the pool's regression would fit the noise that it is there to remove. */
    private static final int MEMBERS_FOR_A_TERM = 5;

    /** A term counts once it is this many squared standard errors from zero. */
    private static final double SIGNIFICANT = 9;

    /**
     * The members keep a common share of their deviations only if those have this many times the variance of their
     * noise. The noise is itself an estimate, and among thousands of members a small error in it would let much noise
     * through.
     */
    private static final double CLEARLY_ABOVE_NOISE = 2;

    /** Which coefficients of a leader. */
    enum Kind {
        SHIFT,
        STRETCH
    }

    static Pool of(int[] members, Parameters parameters) {
        double[] deviations = Indexes.numeric(members.length, k -> parameters.deviations()[members[k]]);
        double unit = DoubleStream.of(deviations).average().orElse(1);
        double[] m = centred(Indexes.numeric(members.length, k -> parameters.means()[members[k]] / unit));
        double[] s = centred(Basis.times(1 / unit, deviations));
        Pool pool = new Pool(members, new Basis(), new Basis());
        TERMS.stream().limit(members.length / MEMBERS_FOR_A_TERM).forEach(term -> {
            double[] values = Indexes.numeric(members.length, k -> term.applyAsDouble(m[k], s[k]));
            pool.forStretches.add(values);
            pool.forShifts.add(Indexes.numeric(members.length, k -> values[k] * unit / deviations[k]));
        });
        return pool;
    }

    /** Columns that have nothing in common, and are only shrunk towards zero. */
    static Pool unrelated(int[] members) {
        return new Pool(members, new Basis(), new Basis());
    }

    /** The residuals of the members' coefficients from their regression on the pool's functions. */
    double[] residual(Kind kind, double[] raw) {
        return basis(kind).residual(own(raw));
    }

    /**
     * Writes shrinkage estimates of the members' coefficients. Each estimate is the fitted function plus a share of the
     * raw coefficient's deviation from it. The share is that of the James–Stein estimator if the deviations clearly
     * exceed their noise, and is larger for a deviation that stands out.
     *
     * @param noise each raw coefficient's sampling variance
     */
    void shrink(Kind kind, double[] raw, double[] noise, double[] into) {
        double[] deviation = own(raw);
        double[] rest = basis(kind).residual(deviation);
        double scatter =
                Basis.dot(rest, rest) / (members.length - basis(kind).vectors().size());
        for (double[] term : basis(kind).vectors()) {
            double slope = Basis.dot(term, deviation);
            Basis.addTo(deviation, -slope * share(slope * slope, SIGNIFICANT * scatter), term);
        }
        // The largest of many deviations reaches about this many times its variance by chance.
        double byChance = 2 + 2 * Math.log(members.length);
        double usual = 0;
        for (int k = 0; k < members.length; k++) {
            usual += Math.min(byChance, deviation[k] * deviation[k] / noise[members[k]]) / members.length;
        }
        double common = usual > CLEARLY_ABOVE_NOISE ? 1 - 1 / usual : 0;
        for (int k = 0; k < members.length; k++) {
            double kept = Math.max(common, share(deviation[k] * deviation[k], byChance * noise[members[k]]));
            into[members[k]] = raw[members[k]] - (1 - kept) * deviation[k];
        }
    }

    private static double share(double square, double threshold) {
        return square > threshold ? 1 - threshold / square : 0;
    }

    private Basis basis(Kind kind) {
        return kind == Kind.SHIFT ? forShifts : forStretches;
    }

    private double[] own(double[] all) {
        return Indexes.numeric(members.length, k -> all[members[k]]);
    }

    private static double[] centred(double[] values) {
        double mean = DoubleStream.of(values).average().orElse(0);
        return Indexes.numeric(values.length, k -> values[k] - mean);
    }
}
