package io.posteriorblocks.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded chains of independent AR(1) parameters, as [chain][draw][parameter]. */
public final class TrialRuns {
    private TrialRuns() {}

    public static double[][][] chains(long seed, int chains, int length, int parameters, double phi) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][][] draws = new double[chains][length][parameters];
        for (double[][] chain : draws) {
            for (int t = 0; t < length; t++) {
                for (int j = 0; j < parameters; j++) {
                    chain[t][j] = t == 0
                            ? random.nextGaussian()
                            : phi * chain[t - 1][j] + Math.sqrt(1 - phi * phi) * random.nextGaussian();
                }
            }
        }
        return draws;
    }

    /** One row a draw: the chain from 1, the iteration, and then the parameters. */
    public static List<double[]> rows(double[][][] chains, IntToDoubleFunction iteration) {
        List<double[]> rows = new ArrayList<>();
        for (int c = 0; c < chains.length; c++) {
            for (int t = 0; t < chains[c].length; t++) {
                rows.add(DoubleStream.concat(
                                DoubleStream.of(c + 1, iteration.applyAsDouble(t)), DoubleStream.of(chains[c][t]))
                        .toArray());
            }
        }
        return rows;
    }

    /** The rows as CSV, with the parameters x0, x1, … */
    public static String csv(List<double[]> rows) {
        List<String> names = Stream.concat(
                        Stream.of("chain", "iteration"),
                        IntStream.range(0, rows.get(0).length - 2).mapToObj(j -> "x" + j))
                .toList();
        return Data.csv(names, rows.toArray(double[][]::new)).replaceAll("(?m)^(\\d+)\\.0,", "$1,");
    }

    /** Independent draws of consecutive units, within which every pair has the same correlation. */
    public static double[][] units(long seed, int draws, int units, int size, double correlation) {
        Random random = new Random(seed);
        double[][] rows = new double[draws][units * size];
        for (double[] row : rows) {
            double[] shared =
                    DoubleStream.generate(random::nextGaussian).limit(units).toArray();
            Arrays.setAll(
                    row,
                    j -> Math.sqrt(correlation) * shared[j / size]
                            + Math.sqrt(1 - correlation) * random.nextGaussian());
        }
        return rows;
    }
}
