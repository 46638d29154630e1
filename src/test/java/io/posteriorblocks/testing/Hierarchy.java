package io.posteriorblocks.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Made-up trial runs of normal hierarchical models. The top parameters are slow autoregressions, and the effects are
 * exact draws given them, so the right shifts and stretches are known.
 */
public final class Hierarchy {
    private final Random random;
    private final int rows;
    public final Map<String, double[]> columns = new LinkedHashMap<>();

    /** For each effect, its shift by the mean, its shift and stretch by the log sd, and its conditional sd. */
    public final Map<String, double[]> truth = new LinkedHashMap<>();

    public Hierarchy(long seed, int rows) {
        this.random = new Random(seed);
        this.rows = rows;
    }

    /** The columns mu, log_sd and u[1] to u[groups]. */
    public static Hierarchy centred(int rows, int groups) {
        Hierarchy run = new Hierarchy(1, rows).slow("mu", 0, 0.04).slow("log_sd", Math.log(0.3), 0.05);
        return run.effects(j -> "u[" + (j + 1) + "]", groups, "mu", "log_sd");
    }

    public Hierarchy slow(String name, double mean, double sd) {
        return autoregression(name, mean, sd, 0.9);
    }

    public Hierarchy autoregression(String name, double mean, double sd, double phi) {
        double[] state = {random.nextGaussian()};
        return with(name, row -> {
            state[0] = phi * state[0] + Math.sqrt(1 - phi * phi) * random.nextGaussian();
            return mean + sd * state[0];
        });
    }

    /** Effects about a mean, each with 1 to 20 observations of variance 1. */
    public Hierarchy effects(IntFunction<String> name, int groups, String mean, String logSd) {
        double[] mu = columns.get(mean);
        double[] log = columns.get(logSd);
        double sd = Math.exp(StatUtils.mean(log));
        for (int j = 0; j < groups; j++) {
            int count = 1 + random.nextInt(20);
            double observed = Math.sqrt(sd * sd + 1.0 / count) * random.nextGaussian();
            with(name.apply(j), row -> {
                double own = count / (count + Math.exp(-2 * log[row]));
                return mu[row] + own * (observed - mu[row]) + Math.sqrt(own / count) * random.nextGaussian();
            });
            double own = count / (count + 1 / (sd * sd));
            truth.put(name.apply(j), new double[] {
                1 - own, 2 * own * (1 - own) * (observed - StatUtils.mean(mu)), 1 - own, Math.sqrt(own / count)
            });
        }
        return this;
    }

    public Hierarchy with(String name, IntToDoubleFunction value) {
        columns.put(name, IntStream.range(0, rows).mapToDouble(value).toArray());
        return this;
    }

    public double at(String name, int row) {
        return columns.get(name)[row];
    }

    public List<String> names() {
        return new ArrayList<>(columns.keySet());
    }

    public double[][] draws() {
        return IntStream.range(0, rows)
                .mapToObj(row -> columns.values().stream()
                        .mapToDouble(column -> column[row])
                        .toArray())
                .toArray(double[][]::new);
    }

    public Path write(Path folder) {
        return Data.write(folder, "draws.csv", Data.csv(names(), draws()));
    }
}
