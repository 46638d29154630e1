package io.posteriorblocks.internal.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.TestSpark;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Runs a real blocked sampler with our blocks and proposals, to see whether the forecast comes true. */
class MetropolisTest {
    private static final int P = 18;
    private static final int SWEEPS = 600_000;

    /** Three interleaved autoregressions with a common factor, on scales from 0.1 to 10. */
    private static final double[][] COVARIANCE = Naive.matrix(
            P,
            (i, j) -> (0.25 + (i % 3 == j % 3 ? 0.75 * Math.pow(0.85, Math.abs(i - j) / 3.0) : 0))
                    * Math.pow(10, (i + j) / (P / 2.0) - 2));

    private final Random random = new Random(1);

    @Test
    void acceptanceAndAutocorrelationAreAsForecast() {
        RealMatrix root = root(COVARIANCE);
        double[][] trial =
                Stream.generate(() -> root.operate(normals(P))).limit(20_000).toArray(double[][]::new);
        BlockResult result = PosteriorBlocks.ofDraws(TestSpark.dataset(trial))
                .run(BlockOptions.builder()
                        .blocks(2, 8)
                        .proposals(Proposals.CONDITIONAL)
                        .forecast()
                        .build());
        assertThat(result.blocks()).hasSize(3);
        int slowest = result.names().indexOf(result.forecast().orElseThrow().slowest());

        double[][] precision = Naive.inverse(COVARIANCE);
        List<RealMatrix> steps = result.blocks().stream()
                .map(block -> root(result.proposal(block.number()).orElseThrow()))
                .toList();
        double[] state = trial[0];
        double[] trace = new double[SWEEPS];
        int[] accepted = new int[3];
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int b = 0; b < 3; b++) {
                List<Integer> positions = result.blocks().get(b).positions();
                double[] step = steps.get(b).operate(normals(positions.size()));
                double[] proposed = state.clone();
                IntStream.range(0, step.length).forEach(k -> proposed[positions.get(k) - 1] += step[k]);
                if (Math.log(random.nextDouble()) < logDensity(precision, proposed) - logDensity(precision, state)) {
                    state = proposed;
                    accepted[b]++;
                }
            }
            trace[sweep] = state[slowest];
        }

        // Gelman, Roberts and Gilks (1996) find 0.279 for the best proposal in six dimensions.
        assertThat(IntStream.of(accepted).mapToDouble(count -> (double) count / SWEEPS))
                .allSatisfy(rate -> assertThat(rate).isCloseTo(0.279, within(0.02)));
        assertThat(autocorrelationTime(trace, COVARIANCE[slowest][slowest]))
                .isCloseTo(result.forecast().orElseThrow().maxTau(), withinPercentage(25));
    }

    /** By batch means, about the known mean of 0. */
    private static double autocorrelationTime(double[] trace, double variance) {
        int batch = 1000;
        return IntStream.range(0, trace.length / batch)
                .mapToDouble(b -> Math.pow(
                                Arrays.stream(trace, b * batch, (b + 1) * batch).sum(), 2)
                        / batch
                        / variance)
                .average()
                .orElseThrow();
    }

    private static double logDensity(double[][] precision, double[] x) {
        double sum = 0;
        for (int i = 0; i < P; i++) {
            for (int j = 0; j < P; j++) {
                sum += x[i] * precision[i][j] * x[j];
            }
        }
        return -sum / 2;
    }

    private double[] normals(int count) {
        return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
    }

    private static RealMatrix root(double[][] covariance) {
        return new CholeskyDecomposition(new Array2DRowRealMatrix(covariance)).getL();
    }
}
