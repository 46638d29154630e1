package io.posteriorblocks.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Linkage;
import io.posteriorblocks.internal.matrix.Entries;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/** The definitions, written for clarity and sharing no code with the product. */
public final class Naive {
    private Naive() {}

    /** By Commons Math. */
    public static double[][] correlation(double[][] draws) {
        return new PearsonsCorrelation().computeCorrelationMatrix(draws).getData();
    }

    /** By Commons Math. */
    public static double[][] inverse(double[][] matrix) {
        return MatrixUtils.inverse(new Array2DRowRealMatrix(matrix)).getData();
    }

    public static double[][] matrix(int size, Entries entries) {
        return IntStream.range(0, size)
                .mapToObj(i -> IntStream.range(0, size)
                        .mapToDouble(j -> entries.at(i, j))
                        .toArray())
                .toArray(double[][]::new);
    }

    public static double[][] distances(double[][] r) {
        return matrix(
                r.length,
                (i, j) -> Math.sqrt(IntStream.range(0, r.length)
                        .mapToDouble(k -> Math.pow(Math.abs(r[i][k]) - Math.abs(r[j][k]), 2))
                        .sum()));
    }

    /** Merges the closest pair again and again, the lowest positions first on a tie. */
    public static List<BlockResult.Merge> tree(double[][] d, Linkage linkage) {
        List<List<Integer>> clusters =
                new ArrayList<>(IntStream.range(0, d.length).mapToObj(List::of).toList());
        List<Integer> names = new ArrayList<>(
                IntStream.rangeClosed(1, d.length).mapToObj(i -> -i).toList());
        List<BlockResult.Merge> merges = new ArrayList<>();
        while (clusters.size() > 1) {
            int a = 0;
            int b = 1;
            for (int i = 0; i < clusters.size(); i++) {
                for (int j = i + 1; j < clusters.size(); j++) {
                    if (between(d, clusters.get(i), clusters.get(j), linkage)
                            < between(d, clusters.get(a), clusters.get(b), linkage) - 1e-12) {
                        a = i;
                        b = j;
                    }
                }
            }
            List<Integer> pair = Stream.of(names.get(a), names.remove(b))
                    .sorted(Comparator.comparingInt(name -> name < 0 ? -name : d.length + name))
                    .toList();
            merges.add(new BlockResult.Merge(
                    pair.get(0), pair.get(1), between(d, clusters.get(a), clusters.get(b), linkage)));
            clusters.set(
                    a,
                    Stream.concat(clusters.get(a).stream(), clusters.remove(b).stream())
                            .toList());
            names.set(a, merges.size());
        }
        return merges;
    }

    public static double[] widths(double[][] d, int[] labels) {
        return IntStream.range(0, d.length)
                .mapToDouble(i -> {
                    Map<Integer, Double> means = IntStream.range(0, d.length)
                            .filter(j -> j != i)
                            .boxed()
                            .collect(Collectors.groupingBy(j -> labels[j], Collectors.averagingDouble(j -> d[i][j])));
                    Double a = means.remove(labels[i]);
                    double b = Collections.min(means.values());
                    return a == null || a == b ? 0 : (b - a) / Math.max(a, b);
                })
                .toArray();
    }

    public static double[] tau(double[][] r, int[] labels) {
        double[][] q = inverse(r);
        double[] tau = new double[r.length];
        for (int j = 0; j < r.length; j++) {
            int block = labels[j];
            long size = IntStream.of(labels).filter(label -> label == block).count();
            for (int k = 0; k < r.length; k++) {
                for (int i = 0; labels[k] == block && i < r.length; i++) {
                    tau[i] += (3.02 * size + 2.37) * r[i][j] * q[j][k] * r[k][i];
                }
            }
        }
        return tau;
    }

    public static void assertClose(double[][] actual, double[][] expected, double tolerance) {
        assertThat(actual).hasNumberOfRows(expected.length);
        for (int i = 0; i < expected.length; i++) {
            double[] found = actual[i];
            double[] right = expected[i];
            // AssertJ's comparison takes quadratic time, so it sees only the rows that may differ.
            if (found.length != right.length
                    || !IntStream.range(0, right.length).allMatch(j -> Math.abs(found[j] - right[j]) <= tolerance)) {
                assertThat(found).as("row %d", i).containsExactly(right, within(tolerance));
            }
        }
    }

    /** The distance between two clusters. */
    public static double between(double[][] d, List<Integer> a, List<Integer> b, Linkage linkage) {
        DoubleStream all = a.stream().flatMapToDouble(i -> b.stream().mapToDouble(j -> d[i][j]));
        return (linkage == Linkage.AVERAGE ? all.average() : all.max()).orElseThrow();
    }
}
