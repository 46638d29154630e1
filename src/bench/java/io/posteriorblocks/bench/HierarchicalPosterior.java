package io.posteriorblocks.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Seeded draws of a slow mean and a slow log standard deviation, and then of normal effects with two observations each. */
record HierarchicalPosterior(int draws, int parameters) {
    private static final double AUTOCORRELATION = 0.95;
    private static final double OBSERVATIONS = 2;

    Path npy(Path folder) throws IOException {
        SplittableRandom seeded = new SplittableRandom(parameters);
        double[] means = slow(seeded, 0, 0.003);
        double[] logs = slow(seeded, Math.log(0.2), 0.03);
        double[] observed = new double[parameters];
        for (int j = 2; j < parameters; j++) {
            observed[j] = seeded.nextGaussian(0, Math.sqrt(0.04 + 1 / OBSERVATIONS));
        }
        return Planted.once(
                folder,
                "hierarchy-" + draws + "x" + parameters + ".npy",
                path -> Planted.writeNpy(path, draws, parameters, row -> {
                    SplittableRandom random = new SplittableRandom(1_000_003L * parameters + row).split();
                    double own = OBSERVATIONS / (OBSERVATIONS + Math.exp(-2 * logs[row]));
                    double[] values = new double[parameters];
                    values[0] = means[row];
                    values[1] = logs[row];
                    for (int j = 2; j < parameters; j++) {
                        values[j] = random.nextGaussian(
                                means[row] + own * (observed[j] - means[row]), Math.sqrt(own / OBSERVATIONS));
                    }
                    return values;
                }));
    }

    private double[] slow(SplittableRandom random, double mean, double sd) {
        double[] values = new double[draws];
        double state = random.nextGaussian();
        for (int row = 0; row < draws; row++) {
            state = random.nextGaussian(AUTOCORRELATION * state, Math.sqrt(1 - AUTOCORRELATION * AUTOCORRELATION));
            values[row] = mean + sd * state;
        }
        return values;
    }
}
