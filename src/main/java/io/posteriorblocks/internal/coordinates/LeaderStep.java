package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.joint.Coefficients;
import io.posteriorblocks.internal.joint.Columns;
import io.posteriorblocks.internal.joint.Pools;
import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * One step of Newton's method for the shifts, the stretches and the scales of a map.
 *
 * <p>Shifts are a regression that is weighted by the inverse variance of each draw, which makes them precise in the neck of a
 * funnel. Stretches are the regression of |ε| over its mean. Both are estimated for the innovations, whose errors are
 * independent, and are then pooled as those of the joint move are.
 */
record LeaderStep(TriangularMap map) implements Pass {
    /** A term whose squared coefficients sum to less than this does not repay its cost in every evaluation. */
    private static final double NEGLIGIBLE = 0.01;

    /**
     * A leader gets a curve (see {@link Leaders}) if the Fisher information of its stretches is this share of its
     * posterior precision.
     */
    private static final double WORTH_A_CURVE = 0.3;

    /**
     * The least rate of a curve, for one standard deviation of its leader. A flatter curve would be nearly collinear
     * with the leader itself.
     */
    private static final double LEAST_BEND = 0.02;

    /** Which of the sums an array holds. */
    private static final int GRAMS = 0;

    private static final int SHIFTS = 1;
    private static final int SIZES = 2;
    private static final int SQUARES = 3;
    private static final int LEADERS = 4;

    /** One column's coefficients on orthonormal terms and leaders, in units of its innovation's standard deviation. */
    private record Estimate(double[][] gramFactor, double deviation, double[] shifts, double[] stretches) {}

    /** The sums that each column needs with this many terms. */
    static int sumsFor(int terms) {
        return Lines.packed(terms, 0) + 2 * terms + 1;
    }

    /**
     * The leaders, with a curve for each whose stretches are large enough. A curve's rate is twice the typical stretch,
     * since an effect's mean depends on the variance.
     */
    static Leaders withCurves(TriangularMap map, double[] deviations, int mostTerms) {
        Leaders leaders = map.leaders();
        double[] rates = Indexes.numeric(leaders.count(), l -> {
            double deviation = deviations[leaders.columns()[l]];
            double[] own = Indexes.numeric(map.size(), j -> map.stretches()[j][l] * deviation);
            double squares = Basis.dot(own, own);
            double bend = 2 * Basis.dot(own, MathArrays.ebeMultiply(own, own)) / squares;
            return 2 * squares < WORTH_A_CURVE
                    ? 0
                    : Math.copySign(Math.max(LEAST_BEND, Math.abs(bend)), bend) / deviation;
        });
        return leaders.withCurves(rates, mostTerms);
    }

    @Override
    public long size() {
        return (long) map.size() * sumsFor(terms());
    }

    @Override
    public double[][] sums(Blas blas, Rows rows) {
        double[][] terms = map.leaders().termValues(rows);
        double[][] weighted = Lines.each(terms.length, f -> rows.weighted(terms[f]));
        double[][] pairs = IntStream.range(0, terms.length)
                .boxed()
                .flatMap(a -> IntStream.rangeClosed(0, a).mapToObj(b -> MathArrays.ebeMultiply(terms[a], weighted[b])))
                .toArray(double[][]::new);
        double[][] innovations = map.innovations(rows);
        double[][] precisions = map.logStretches(rows);
        double[] squares = new double[map.size()];
        double[][] scores = new double[map.size()][rows.weights.length];
        for (int j = 0; j < squares.length; j++) {
            for (int row = 0; row < rows.weights.length; row++) {
                double shrinkage = Math.exp(-precisions[j][row]);
                double innovation = innovations[j][row];
                squares[j] += rows.weights[row] * innovation * innovation;
                scores[j][row] = shrinkage * innovation;
                precisions[j][row] = shrinkage * shrinkage;
                innovations[j][row] = Math.abs(innovation);
            }
        }
        int linear = map.leaders().count() + 1;
        return new double[][] {
            Lines.dots(blas, precisions, pairs),
            Lines.dots(blas, scores, weighted),
            Lines.dots(blas, innovations, Arrays.copyOf(weighted, linear)),
            squares,
            Indexes.numeric(Lines.packed(linear, 0), pair -> StatUtils.sum(pairs[pair]))
        };
    }

    /**
     * The map after the step. The step changes the inner stretch of a column in a series or a block, and the outer
     * stretch of any other.
     */
    TriangularMap take(double[][] means, Columns columns, Noise noise) {
        Leaders leaders = map.leaders();
        int k = leaders.count();
        double[][] withConstant = Lines.cholesky(means[LEADERS], 0, k + 1);
        double[][] leaderFactor = Lines.each(k, l -> Arrays.copyOfRange(withConstant[l + 1], 1, l + 2));
        double[][] whitened = map.factor().solve(map.links().toSteps(map.shifts()));
        List<Estimate> raw = Indexes.list(map.size(), j -> estimate(j, means, whitened[j], leaderFactor));
        List<Estimate> estimates = pooled(raw, columns, noise);
        // The part of a column's shifts that pooling removes is added to its residual variance.
        double[] deviations = Indexes.numeric(
                map.size(),
                j -> raw.get(j).deviation()
                        * Math.hypot(
                                1,
                                MathArrays.distance(
                                        raw.get(j).shifts(), estimates.get(j).shifts())));

        double[][] shifts = Lines.each(map.size(), j -> {
            Estimate own = estimates.get(j);
            return Basis.times(own.deviation(), Lines.solveTransposed(own.gramFactor(), own.shifts()));
        });
        double[][] fitted = Lines.each(
                map.size(),
                j -> Lines.solveTransposed(leaderFactor, estimates.get(j).stretches()));
        return new TriangularMap(
                leaders,
                map.links().fromSteps(map.factor().multiply(shifts)),
                Lines.each(map.size(), j -> map.isLinked(j) ? map.stretches()[j] : fitted[j]),
                Lines.each(map.size(), j -> map.isLinked(j) ? fitted[j] : map.innerStretches()[j]),
                map.links(),
                map.factor().times(deviations).with(List.<int[]>of(leaders.columns()), block -> leaderFactor));
    }

    /**
     * Estimates the whole coefficients and not their changes, so that pooling can also take back what an earlier step
     * got wrong.
     */
    private Estimate estimate(int j, double[][] means, double[] presentShifts, double[][] leaderFactor) {
        int terms = terms();
        int k = leaderFactor.length;
        double[][] gramFactor = Lines.cholesky(means[GRAMS], j * Lines.packed(terms, 0), terms);
        if (map.leaders().has(j)) {
            return new Estimate(gramFactor, 1, new double[terms], new double[k]);
        }
        double[] shifts = Lines.solve(gramFactor, Arrays.copyOfRange(means[SHIFTS], j * terms, (j + 1) * terms));
        double square = means[SQUARES][j];
        double deviation =
                Math.sqrt(Math.max(square - Basis.dot(shifts, shifts), Digits.FULL.residual() * (1 + square)));
        Basis.addTo(shifts, 1, Lines.timesTransposed(gramFactor, presentShifts));

        double size = means[SIZES][j * (k + 1)] + Double.MIN_NORMAL;
        double[] change = Lines.solve(
                leaderFactor,
                Indexes.numeric(
                        k, l -> means[SIZES][j * (k + 1) + 1 + l] / size - means[LEADERS][Lines.packed(l + 1, 0)]));
        double[] stretches =
                Lines.timesTransposed(leaderFactor, (map.isLinked(j) ? map.innerStretches() : map.stretches())[j]);
        // A step of more than a factor e for one standard deviation would rest on a few draws.
        Basis.addTo(stretches, 1 / Math.max(1, Math.sqrt(Basis.dot(change, change))), change);
        return new Estimate(gramFactor, deviation, Basis.times(1 / deviation, shifts), stretches);
    }

    /** Pools the coefficients of every term but the constant. */
    private List<Estimate> pooled(List<Estimate> estimates, Columns columns, Noise noise) {
        Leaders leaders = map.leaders();
        int size = map.size();
        int k = leaders.count();
        List<Coefficients> raw = Indexes.list(
                terms() - 1,
                f -> new Coefficients(
                        Indexes.numeric(size, j -> estimates.get(j).shifts()[f + 1]),
                        Indexes.numeric(size, j -> f < k ? estimates.get(j).stretches()[f] : 0)));
        double[] deviations = Indexes.numeric(
                size, j -> map.factor().scale(j) * estimates.get(j).deviation());
        Pools pools =
                Pools.of(columns.withDeviations(deviations), leaders.columns()).byLikeness(raw);
        List<Coefficients> pooled = Indexes.list(raw.size(), f -> {
            Leaders.Term term = leaders.terms().get(f + 1);
            int leader = leaders.columns()[(term.line() > 0 ? term.line() : term.curve()) - 1];
            Coefficients own = pools.shrink(
                    raw.get(f),
                    new Coefficients(
                            Indexes.numeric(size, j -> noise.ofCorrelation(j, leader)),
                            Indexes.numeric(size, j -> noise.ofStretch(j, leader))));
            return new Coefficients(unlessNegligible(own.shifts()), unlessNegligible(own.stretches()));
        });
        return Indexes.list(size, j -> {
            Estimate own = estimates.get(j);
            return new Estimate(
                    own.gramFactor(),
                    own.deviation(),
                    Indexes.numeric(
                            terms(),
                            f -> f == 0 ? own.shifts()[0] : pooled.get(f - 1).shifts()[j]),
                    Indexes.numeric(k, l -> pooled.get(l).stretches()[j]));
        });
    }

    private static double[] unlessNegligible(double[] coefficients) {
        return Basis.dot(coefficients, coefficients) < NEGLIGIBLE ? new double[coefficients.length] : coefficients;
    }

    private int terms() {
        return map.leaders().terms().size();
    }
}
