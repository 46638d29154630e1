package io.posteriorblocks.internal.columns;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/** Tests whether a column is a function of a few others, to within the rounding of them all. */
final class FormulaFit {
    /**
     * The residual variance of a derived column is at most this many times the variance that rounding is expected to
     * leave. Chance seldom doubles it.
     */
    private static final double ROUNDING_MARGIN = 4;

    /**
     * A column with a larger share of residual variance is not taken for derived, however few its digits, since sampled
     * parameters can correlate at 0.99.
     */
    private static final double MOST_LEFT = 0.02;

    /** A longer formula could fit the sample's few rows by chance. */
    private static final int MOST_TERMS = 6;

    /**
     * After its first two terms, each term of a true formula divides the residual sum of squares by at least this
     * factor. A term that fits by chance does less.
     */
    private static final double LEAST_GAIN = 1.6;

    /**
     * A term's residual variance, given the terms before it, must be this many times its rounding variance. Otherwise
     * its coefficient could be so large that the rounding would explain any misfit.
     */
    private static final double ABOVE_ROUNDING = 100;

    /** Polynomials of these degrees are compared. */
    private static final int LOW_DEGREE = 4;

    private static final int HIGH_DEGREE = 8;

    /**
     * The higher degree divides the residual variance of a smooth function by this much. It does not help where two
     * sampled parameters are merely highly correlated.
     */
    private static final double CONVERGING = 30;

    private FormulaFit() {}

    /**
     * Whether rounding explains a residual variance. Both {@code left} and the expected {@code byRounding} are shares
     * of the column's variance.
     */
    static boolean isRounding(double left, double byRounding) {
        return left <= Math.min(MOST_LEFT, ROUNDING_MARGIN * byRounding);
    }

    /**
     * Looks for a formula that is a sum of terms, on the column's own scale or on that of its logarithm, logit or square. A
     * term is an argument on one of the first three scales, or a partner times an argument that stands for a standard
     * deviation. That covers powers, ratios, inverse links and non-centred effects.
     *
     * @return the columns in the formula, or none
     */
    static int[] sources(Term target, List<Term> arguments, List<Term> partners) {
        List<Term> plain = arguments.stream().flatMap(Term::scales).toList();
        List<Term> terms = new ArrayList<>(plain);
        arguments.stream()
                .flatMap(Term::deviations)
                .forEach(factor -> partners.forEach(partner -> terms.add(partner.times(factor))));
        List<Term> targets =
                Stream.concat(target.scales(), Stream.of(target.times(target))).toList();
        // A product that nearly fits can be selected in place of the true terms, so formulas without products are tried
        // first.
        return Stream.of(plain, terms)
                .flatMap(some -> targets.stream().map(scaled -> formula(scaled, some)))
                .filter(formula -> !formula.isEmpty())
                .limit(1)
                .flatMap(List::stream)
                .flatMapToInt(term -> IntStream.of(term.sources()))
                .distinct()
                .toArray();
    }

    /** Whether the target is any smooth function of one argument, given that their ranks agree. */
    static boolean isSmoothIn(Term target, Term argument) {
        IntToDoubleFunction left = degree -> target.scales()
                .flatMapToDouble(
                        scaled -> argument.scales().mapToDouble(base -> leftByPolynomial(scaled, base, degree)))
                .min()
                .orElseThrow();
        double least = left.applyAsDouble(HIGH_DEGREE);
        return isRounding(least, target.noiseShare() + argument.noiseShare())
                || CONVERGING * least < left.applyAsDouble(LOW_DEGREE);
    }

    /** Whether the target is a constant plus a linear combination of the terms, to within rounding. */
    static boolean isLineIn(Term target, List<Term> terms) {
        if (terms.isEmpty()) {
            return false;
        }
        double[] centred = target.centred();
        RealMatrix design =
                new Array2DRowRealMatrix(terms.stream().map(Term::centred).toArray(double[][]::new), false).transpose();
        DecompositionSolver solver = new QRDecomposition(design).getSolver();
        if (!solver.isNonSingular()) {
            return false;
        }
        double[] coefficients = solver.solve(new ArrayRealVector(centred)).toArray();
        double[] rest = design.operate(coefficients);
        Basis.addTo(rest, -1, centred);
        double noise = target.noise() + Term.noiseOfSum(terms, coefficients);
        double squares = Basis.dot(centred, centred);
        return isRounding(Basis.dot(rest, rest) / squares, noise / squares);
    }

    /** The terms of an exact fit by forward selection, without those that the fit does not need; or none. */
    private static List<Term> formula(Term target, List<Term> terms) {
        double[] rest = target.centred();
        double total = Basis.dot(rest, rest);
        double[][] fresh = terms.stream().map(Term::centred).toArray(double[][]::new);
        double[] least = Indexes.numeric(
                fresh.length,
                k -> Math.max(
                        1e-16 * Basis.dot(fresh[k], fresh[k]),
                        ABOVE_ROUNDING * terms.get(k).noise()));
        List<Term> chosen = new ArrayList<>();
        while (chosen.size() < MOST_TERMS) {
            double before = Basis.dot(rest, rest);
            int best = mostUseful(fresh, least, rest);
            if (best < 0) {
                break;
            }
            chosen.add(terms.get(best));
            double[] unit = Basis.times(1 / Math.sqrt(Basis.dot(fresh[best], fresh[best])), fresh[best]);
            Basis.addTo(rest, -Basis.dot(unit, rest), unit);
            double left = Basis.dot(rest, rest);
            if (left <= MOST_LEFT * total && isLineIn(target, chosen)) {
                for (int k = chosen.size() - 2; k >= 0; k--) {
                    Term spared = chosen.remove(k);
                    if (!isLineIn(target, chosen)) {
                        chosen.add(k, spared);
                    }
                }
                return chosen;
            }
            if (chosen.size() > 2 && LEAST_GAIN * left > before) {
                break;
            }
            Stream.of(fresh).forEach(term -> Basis.addTo(term, -Basis.dot(unit, term), unit));
        }
        return List.of();
    }

    /**
     * The term that explains most of the residual, among those whose own residual sum of squares is above
     * {@code least}; or −1.
     */
    private static int mostUseful(double[][] fresh, double[] least, double[] rest) {
        int best = -1;
        double most = 0;
        for (int k = 0; k < fresh.length; k++) {
            double squares = Basis.dot(fresh[k], fresh[k]);
            double gain = Math.pow(Basis.dot(fresh[k], rest), 2) / squares;
            if (squares > least[k] && gain > most) {
                best = k;
                most = gain;
            }
        }
        return best;
    }

    /** The share of the target's variance that a polynomial in the argument does not explain. */
    private static double leftByPolynomial(Term target, Term argument, int degree) {
        double[] base = argument.centred();
        Basis basis = new Basis();
        basis.add(Indexes.numeric(base.length, row -> 1));
        for (int power = 1; power <= degree; power++) {
            double[] last = basis.vectors().get(basis.vectors().size() - 1);
            basis.add(Indexes.numeric(base.length, row -> last[row] * base[row]));
        }
        double[] centred = target.centred();
        double[] rest = basis.residual(centred);
        return Basis.dot(rest, rest) / Basis.dot(centred, centred);
    }
}
