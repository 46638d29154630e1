package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The few columns on which all others depend, and the functions of them on which the others' means are regressed.
 *
 * <p>A leader t that rescales other columns also has a nonlinear term, its curve expm1(rate·t)/rate. The mean of an
 * effect is linear in the logarithm of its scale only over a short range, and the curves and their products with the
 * leaders take up the rest. On nonlinear growth curves of 60 subjects, that gave NUTS 1.6 times the ESS per gradient
 * evaluation.
 *
 * @param columns ascending
 * @param rates 0 for a leader without a curve
 * @param terms the constant, each leader, and then those with curves
 */
public record Leaders(int[] columns, double[] rates, List<Term> terms) implements Serializable {
    /** One leader's curve times another leader. They count from 1, and 0 stands for the factor 1. */
    public record Term(int curve, int line) implements Serializable {}

    static Leaders linear(int[] columns) {
        return new Leaders(
                columns, new double[columns.length], Indexes.list(columns.length + 1, line -> new Term(0, line)));
    }

    /** Adds the curves, and then their products with the other leaders, up to a number of terms. */
    Leaders withCurves(double[] newRates, int mostTerms) {
        int[] curved = Indexes.which(count() + 1, l -> l > 0 && newRates[l - 1] != 0);
        List<Term> all = new ArrayList<>(terms);
        IntStream.of(curved).forEach(curve -> all.add(new Term(curve, 0)));
        for (int curve : curved) {
            IntStream.rangeClosed(1, count())
                    .filter(line -> line > curve || newRates[line - 1] == 0)
                    .forEach(line -> all.add(new Term(curve, line)));
        }
        return new Leaders(columns, newRates, List.copyOf(all.subList(0, Math.min(all.size(), mostTerms))));
    }

    int count() {
        return columns.length;
    }

    boolean has(int column) {
        return Arrays.binarySearch(columns, column) >= 0;
    }

    /** Each leader's value in each draw. */
    double[][] values(Rows rows) {
        return Lines.each(count(), l -> rows.lines[columns[l]]);
    }

    /** Each term's value in each draw. */
    double[][] termValues(Rows rows) {
        double[][] values = values(rows);
        return Lines.each(terms.size(), f -> {
            int curve = terms.get(f).curve() - 1;
            int line = terms.get(f).line() - 1;
            return Indexes.numeric(
                    rows.weights.length,
                    row -> (curve < 0 ? 1 : Math.expm1(rates[curve] * values[curve][row]) / rates[curve])
                            * (line < 0 ? 1 : values[line][row]));
        });
    }
}
