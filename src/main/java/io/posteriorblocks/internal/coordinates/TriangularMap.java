package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.matrix.Basis;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Gives each centred column from the leaders t, the columns before it and its own innovation ε:
 *
 * <pre>x = shifts·terms(t) + exp(stretches·t) · links(L · exp(innerStretches·t) · ε)</pre>
 *
 * The leaders are a block of L, and have no shifts or stretches. The arrays have a row for each column.
 */
record TriangularMap(
        Leaders leaders,
        double[][] shifts,
        double[][] stretches,
        double[][] innerStretches,
        Links links,
        BlockFactor factor)
        implements Serializable {
    /** A map in which these leaders do nothing yet. */
    static TriangularMap start(int[] leaders, BlockFactor factor) {
        int columns = factor.rows().length;
        double[][] zeros = new double[columns][leaders.length];
        return new TriangularMap(
                Leaders.linear(leaders),
                new double[columns][leaders.length + 1],
                zeros,
                zeros,
                Links.none(columns),
                factor);
    }

    int size() {
        return shifts.length;
    }

    /** The same map, with zeros for the further terms. */
    TriangularMap with(Leaders more) {
        double[][] padded =
                Lines.each(size(), j -> Arrays.copyOf(shifts[j], more.terms().size()));
        return new TriangularMap(more, padded, stretches, innerStretches, links, factor);
    }

    TriangularMap with(Links newLinks, BlockFactor newFactor) {
        return new TriangularMap(leaders, shifts, stretches, innerStretches, newLinks, newFactor);
    }

    /** Whether a column depends on any before it, besides the leaders. */
    boolean isLinked(int column) {
        return !leaders.has(column) && (links.links()[column] != 0 || factor.rows()[column].length > 1);
    }

    /** Each column less its shifts, and divided by the factor of its outer stretches. */
    double[][] residuals(Rows rows) {
        double[][] terms = leaders.termValues(rows);
        double[][] values = leaders.values(rows);
        return Lines.each(size(), j -> {
            double[] residual = rows.lines[j].clone();
            Basis.addTo(residual, -1, Lines.combination(shifts[j], terms, residual.length));
            return unstretched(residual, stretches[j], values);
        });
    }

    double[][] steps(Rows rows) {
        return links.toSteps(residuals(rows));
    }

    /** The innovations ε are independent standard normals if the map is perfect. */
    double[][] innovations(Rows rows) {
        double[][] values = leaders.values(rows);
        double[][] solved = factor.solve(steps(rows));
        return Lines.each(size(), j -> unstretched(solved[j], innerStretches[j], values));
    }

    /** For each column and draw, the logarithm of both stretches together. */
    double[][] logStretches(Rows rows) {
        double[][] values = leaders.values(rows);
        return Lines.each(size(), j -> {
            double[] both = stretches[j].clone();
            Basis.addTo(both, 1, innerStretches[j]);
            return Lines.combination(both, values, rows.weights.length);
        });
    }

    /** Divides the values by exp(stretch·t), in place. */
    private static double[] unstretched(double[] line, double[] stretch, double[][] leaders) {
        if (Basis.dot(stretch, stretch) > 0) {
            double[] logs = Lines.combination(stretch, leaders, line.length);
            Arrays.setAll(line, row -> line[row] * Math.exp(-logs[row]));
        }
        return line;
    }
}
