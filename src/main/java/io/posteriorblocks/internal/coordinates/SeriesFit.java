package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.joint.Columns;
import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Variables;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the variables that are series, and fits their links. The given map has no links yet.
 *
 * @param follows whether a column directly follows another element of a large variable, and neither is a leader
 */
record SeriesFit(TriangularMap map, boolean[] follows) implements Pass {
    /** From the previous element alone to the running sum. Those between serve an autoregression that is written by its steps. */
    private static final double[] DECAYS = {0, 0.5, 0.8, 0.9, 0.95, 0.98, 1};

    /** Nearly all links of a series reach this χ². Where only some do, as in a matrix of effects, blocks serve better. */
    private static final double SIGNIFICANT = 6;

    private static final double NEARLY_ALL = 0.9;

    /** The links of one variable, for its columns that follow another. */
    record Series(int[] columns, double decay, double[] links, double[] scales, double gain) {}

    static SeriesFit of(TriangularMap map, Columns columns) {
        boolean[] follows = new boolean[map.size()];
        int[] variable = columns.variables().indexOf();
        for (int j = 1; j < follows.length; j++) {
            follows[j] = columns.variables().sizeAt(j) > Variables.SMALL
                    && variable[j] == variable[j - 1]
                    && columns.positions()[j] == columns.positions()[j - 1] + 1
                    && !map.leaders().has(j)
                    && !map.leaders().has(j - 1);
        }
        return new SeriesFit(map, follows);
    }

    /** The map with the links of some series. */
    TriangularMap with(List<Series> found) {
        Links links = Links.none(map.size());
        double[] factors = Indexes.numeric(map.size(), j -> 1);
        for (Series series : found) {
            for (int k = 0; k < series.columns().length; k++) {
                int j = series.columns()[k];
                links.links()[j] = series.links()[k];
                links.decays()[j] = series.decay();
                factors[j] = series.scales()[k] / map.factor().scale(j);
            }
        }
        return map.with(links, map.factor().times(factors));
    }

    @Override
    public long size() {
        return (2L * DECAYS.length + 1) * map.size();
    }

    /** For each decay, the products of the residuals with the states and the squared states. The squared residuals are last. */
    @Override
    public double[][] sums(Blas blas, Rows rows) {
        double[][] residuals = map.residuals(rows);
        double[][] sums = new double[2 * DECAYS.length + 1][map.size()];
        for (int d = 0; d < DECAYS.length; d++) {
            double[] state = residuals[0];
            for (int j = 1; j < residuals.length; j++) {
                if (follows[j]) {
                    double[] weighted = rows.weighted(state);
                    sums[2 * d][j] = Basis.dot(weighted, residuals[j]);
                    sums[2 * d + 1][j] = Basis.dot(weighted, state);
                }
                state = Links.next(state, follows[j] ? DECAYS[d] : 0, residuals[j]);
            }
        }
        Arrays.setAll(sums[2 * DECAYS.length], j -> Basis.dot(rows.weighted(residuals[j]), residuals[j]));
        return sums;
    }

    /** Each series, with the decay that explains most of it. */
    List<Series> find(double[][] means, Variables variables, Noise noise) {
        return variables.large().stream()
                .map(members -> IntStream.of(members).filter(j -> follows[j]).toArray())
                .filter(columns -> columns.length > 0)
                .flatMap(columns -> IntStream.range(0, DECAYS.length)
                        .boxed()
                        .flatMap(d -> series(columns, d, means, noise).stream())
                        .max(Comparator.comparingDouble(Series::gain))
                        .stream())
                .toList();
    }

    private static Optional<Series> series(int[] columns, int decay, double[][] means, Noise noise) {
        double[] links = new double[columns.length];
        double[] scales = new double[columns.length];
        double gain = 0;
        int significant = 0;
        for (int k = 0; k < columns.length; k++) {
            int j = columns[k];
            double product = means[2 * decay][j];
            double variance = means[2 * DECAYS.length][j];
            links[k] = product / means[2 * decay + 1][j];
            double left = Math.max(Digits.FULL.residual(), 1 - links[k] * product / variance);
            scales[k] = Math.sqrt(left * variance);
            gain -= Math.log(left);
            significant += -Math.log(left) > SIGNIFICANT * noise.ofCorrelation(j, j - 1) ? 1 : 0;
        }
        return significant >= NEARLY_ALL * columns.length
                ? Optional.of(new Series(columns, DECAYS[decay], links, scales, gain))
                : Optional.empty();
    }
}
