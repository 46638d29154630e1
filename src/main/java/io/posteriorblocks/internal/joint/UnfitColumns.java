package io.posteriorblocks.internal.joint;

import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.columns.ColumnClassifier;
import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;

/**
 * The columns that can neither lead nor be carried. A derived column is as slow as what it is derived from, and follows
 * it perfectly, so it would make a convincing leader that no sampler can move.
 */
record UnfitColumns(BitSet discrete, BitSet derived) {

    /** A candidate is discrete if it has at most this many values, and each as often on average. */
    private static final int FEW_VALUES = 20;

    /** What rounding and the limits of a cubic may leave unexplained of a derived column, or of its ranks. */
    private static final double LEFT_OF_A_CURVE = 2e-6;

    /** The most columns of which a curve is tried. */
    private static final int ARGUMENTS = 3;

    /** A fit proves nothing unless there are this many more rows than coefficients. */
    private static final int SPARE_ROWS = 10;

    static UnfitColumns of(Columns columns, Candidates candidates, RegressionSums sums) {
        UnfitColumns unfit = new UnfitColumns(new BitSet(), new BitSet());
        double[] fractions = sums.mean(RegressionSums.Own.FRACTIONS);
        IntStream.range(0, columns.count())
                .filter(j -> fractions[j] == 0 && columns.parameters().deviations()[j] < ColumnClassifier.WIDEST_COUNT)
                .forEach(unfit.discrete::set);
        // A candidate is judged below, where the user's choice of leaders decides which of two columns is the derived
        // one.
        unfit.derived.or(columns.parameters().columns().which(ColumnKinds.Kind.DERIVED));
        IntStream.of(candidates.columns()).forEach(unfit.derived::clear);
        List<double[]> sample = sums.sample();
        List<double[]> sources = new ArrayList<>(sample.subList(candidates.columns().length, sample.size()));
        for (int c : sourcesFirst(columns, candidates)) {
            double[] draws = sample.get(c);
            int column = candidates.columns()[c];
            long values = DoubleStream.of(draws).distinct().count();
            if (unfit.discrete.get(column) || (values <= FEW_VALUES && values * FEW_VALUES <= draws.length)) {
                unfit.discrete.set(column);
            } else if (isFunctionOf(
                    sources, draws, columns.parameters().digits().residual())) {
                unfit.derived.set(column);
            } else {
                sources.add(draws);
            }
        }
        return unfit;
    }

    boolean has(int column) {
        return discrete.get(column) || derived.get(column);
    }

    /** Of two that determine each other, the one that the user named or transformed is taken to be sampled, or else the first. */
    private static List<Integer> sourcesFirst(Columns columns, Candidates candidates) {
        return IntStream.range(0, candidates.columns().length)
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(c -> c >= candidates.named())
                        .thenComparing(c ->
                                columns.parameters().scales().get(candidates.columns()[c]) == Transform.Scale.IDENTITY)
                        .thenComparing(c -> candidates.columns()[c]))
                .toList();
    }

    /** Whether it is linear in all sources, monotone in the nearest, or nearly a cubic in the nearest few. */
    private static boolean isFunctionOf(List<double[]> sources, double[] draws, double leftOfALine) {
        if (sources.isEmpty() || draws.length < SPARE_ROWS) {
            return false;
        }
        double leftOfLine = unexplained(sources, draws);
        if (leftOfLine <= leftOfALine) {
            return true;
        }
        SpearmansCorrelation ranks = new SpearmansCorrelation();
        if (sources.stream().anyMatch(source -> 1 - Math.abs(ranks.correlation(source, draws)) < LEFT_OF_A_CURVE / 2)) {
            return true;
        }
        // A ridge that is merely tight gains nothing from a curve.
        return unexplained(cubicTerms(nearest(sources, draws)), draws) < Math.min(LEFT_OF_A_CURVE, leftOfLine / 10);
    }

    /** The sources that a forward selection takes first, less their means. */
    private static List<double[]> nearest(List<double[]> sources, double[] draws) {
        List<double[]> taken = new ArrayList<>();
        while (taken.size() < Math.min(ARGUMENTS, sources.size())) {
            double[] left = Indexes.numeric(sources.size(), s -> {
                List<double[]> tried = new ArrayList<>(taken);
                tried.add(sources.get(s));
                return unexplained(tried, draws);
            });
            double[] best = sources.get(Indexes.order(left.length, s -> left[s])[0]);
            taken.add(constant(draws.length).residual(best));
        }
        return taken;
    }

    private static List<double[]> cubicTerms(List<double[]> arguments) {
        List<double[]> terms = new ArrayList<>(arguments);
        for (int a = 0; a < arguments.size(); a++) {
            for (int b = a; b < arguments.size(); b++) {
                double[] square = product(arguments.get(a), arguments.get(b));
                terms.add(square);
                arguments.subList(b, arguments.size()).forEach(third -> terms.add(product(square, third)));
            }
        }
        return terms;
    }

    private static double[] product(double[] a, double[] b) {
        return Indexes.numeric(a.length, row -> a[row] * b[row]);
    }

    /** The share of the variance that a regression leaves, or 1 if the rows are too few to tell. */
    private static double unexplained(List<double[]> regressors, double[] draws) {
        if (draws.length < regressors.size() + SPARE_ROWS) {
            return 1;
        }
        Basis basis = constant(draws.length);
        double[] centred = basis.residual(draws);
        regressors.forEach(basis::add);
        double[] rest = basis.residual(centred);
        return Basis.dot(rest, rest) / Basis.dot(centred, centred);
    }

    private static Basis constant(int rows) {
        Basis basis = new Basis();
        basis.add(Indexes.numeric(rows, row -> 1));
        return basis;
    }
}
