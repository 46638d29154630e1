package io.posteriorblocks.internal.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BlockResult.Trust;
import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.testing.TrialRuns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How often the verdict errs on runs whose ESS misleads, and on good runs that resemble those. */
class MisleadingRunsTest {
    private static final int P = 6;

    /** Thins a run of more than 4,096 draws. */
    private static final int MANY_PARAMETERS = 100_000;

    /** {@code -Dverdict.runs=300} gives the rates of docs/trust.md. */
    private static final int RUNS = Integer.getInteger("verdict.runs", 40);

    enum Kind {
        TWO_MODES(false, random -> {
            int chains = 4 << random.nextInt(11);
            double[][] rows = autoregressive(
                    random, chains, chains < 64 ? 1000 : 25 << random.nextInt(2), 0.8 * random.nextDouble());
            int moved = Math.max(1, (int) (chains * new double[] {0.5, 0.25, 0.1}[random.nextInt(3)]));
            IntStream.range(0, rows.length / chains * moved).forEach(row -> rows[row][0] += 8);
            return SimulatedRun.surveyed(chains, rows, null, P);
        }),
        ONE_STRAY_CHAIN(false, random -> {
            int chains = 4 << random.nextInt(9);
            double[][] rows = autoregressive(random, chains, 100, 0.5 * random.nextDouble());
            IntStream.range(0, 100).forEach(row -> rows[row][0] += 8);
            return SimulatedRun.surveyed(chains, rows, null, P);
        }),
        ONE_WILD_ROW(false, random -> {
            int length = 250 << random.nextInt(5);
            double[][] rows = autoregressive(random, 4, length, 0.5 * random.nextDouble());
            // The row holds from a half to nine tenths of the variance.
            Arrays.fill(rows[random.nextInt(rows.length)], Math.sqrt(rows.length * random.nextDouble(1, 9)));
            return SimulatedRun.surveyed(4, rows, null, random.nextBoolean() ? P : MANY_PARAMETERS);
        }),
        RESAMPLED(false, random -> {
            double[][] few = autoregressive(random, 1, random.nextInt(20, 100), 0);
            double[][] rows = Stream.generate(() -> few[random.nextInt(few.length)])
                    .limit(1000 << random.nextInt(5))
                    .toArray(double[][]::new);
            return SimulatedRun.surveyed(1, rows, null, random.nextBoolean() ? P : MANY_PARAMETERS);
        }),
        MANY_CHAINS(true, random -> {
            int chains = 16 << random.nextInt(9);
            return SimulatedRun.surveyed(
                    chains,
                    autoregressive(random, chains, chains < 512 ? 200 : 25, 0.6 * random.nextDouble()),
                    null,
                    P);
        }),
        /** Student's t in all parameters at once, with 1 to 5 degrees of freedom, so that far values share their rows. */
        HEAVY_TAILS(true, random -> {
            int degrees = random.nextInt(1, 6);
            double[][] rows = autoregressive(random, 4, 250 << random.nextInt(5), 0.3);
            double[][] scales = autoregressive(random, 4, rows.length / 4, 0.3);
            Arrays.setAll(rows, row -> Basis.times(1 / Math.sqrt(StatUtils.sumSq(scales[row], 0, degrees)), rows[row]));
            return SimulatedRun.surveyed(4, rows, null, random.nextBoolean() ? P : MANY_PARAMETERS);
        }),
        /** Random-walk Metropolis with steps that are far too long, which rejects about 93% of them. */
        MANY_REJECTIONS(true, random -> {
            double[][] rows = new double[4 * 8000][];
            for (int row = 0; row < rows.length; row++) {
                double[] here = row % 8000 == 0 ? normal(random, 2, 1) : rows[row - 1];
                double[] proposal = MathArrays.ebeAdd(here, normal(random, 2, 5));
                boolean accepted =
                        2 * Math.log(random.nextDouble()) < StatUtils.sumSq(here) - StatUtils.sumSq(proposal);
                rows[row] = accepted ? proposal : here;
            }
            return SimulatedRun.surveyed(4, rows, null, random.nextBoolean() ? P : MANY_PARAMETERS);
        }),
        /** Two digits of two parameters, which repeat by chance. */
        ROUNDED(true, random -> {
            double[][] rows = Stream.of(autoregressive(random, 4, 1000, 0.3))
                    .map(row -> new double[] {Math.rint(5 * row[0]) / 10, Math.rint(4 * row[0] + 3 * row[1]) / 10})
                    .toArray(double[][]::new);
            return SimulatedRun.surveyed(4, rows, null, P);
        }),
        NESTED_SAMPLING(true, random -> nested(random, random.nextInt(100, 500)));

        final boolean isGood;

        @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold nothing.
        final Function<SplittableRandom, Parameters> run;

        Kind(boolean isGood, Function<SplittableRandom, Parameters> run) {
            this.isGood = isGood;
            this.run = run;
        }
    }

    private static double[] normal(SplittableRandom random, int size, double deviation) {
        return Indexes.numeric(size, j -> deviation * random.nextGaussian());
    }

    private static double[][] autoregressive(SplittableRandom random, int chains, int length, double phi) {
        return Stream.of(TrialRuns.chains(random.nextLong(), chains, length, P, phi))
                .flatMap(Stream::of)
                .toArray(double[][]::new);
    }

    /** Exact nested sampling of a standard normal, under a flat prior on a ball. Each row shrinks the volume by a beta variate. */
    private static Parameters nested(SplittableRandom random, int livePoints) {
        int size = random.nextInt(2, 10);
        List<double[]> rows = new ArrayList<>();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (double radius = random.nextDouble(8, 25);
                radius > 0.2;
                radius *= Math.pow(random.nextDouble(), 1.0 / livePoints / size)) {
            double[] direction = normal(random, size, 1);
            rows.add(Basis.times(radius / Math.sqrt(StatUtils.sumSq(direction)), direction));
            weights.add(Math.exp(-radius * radius / 2 - (double) rows.size() / livePoints));
        }
        return SimulatedRun.surveyed(
                1, rows.toArray(double[][]::new), weights.build().toArray(), size);
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void errsNoMoreOftenThanAllowed(Kind kind) {
        List<Trust> wrong = IntStream.range(0, RUNS)
                .parallel()
                .mapToObj(seed -> Verdicts.of(
                        kind.run.apply(new SplittableRandom(1000L * kind.name().hashCode() + seed))))
                .filter(trust ->
                        trust.verdict() != (kind.isGood ? BlockResult.Verdict.SOUND : BlockResult.Verdict.DOUBTFUL))
                .toList();
        if (System.getProperty("verdict.runs") != null) {
            System.out.printf("%s: %d errors in %d runs%n", kind, wrong.size(), RUNS);
        }

        assertThat(wrong).hasSizeLessThanOrEqualTo((int) ((kind.isGood ? 0.03 : 0.05) * RUNS));
    }

    @ParameterizedTest
    @ValueSource(ints = {P, MANY_PARAMETERS})
    void namesTheWildRowsEvenIfTheThinningSkipsThem(int binnedFor) {
        double[][] rows = autoregressive(new SplittableRandom(1), 1, 20_000, 0);
        Arrays.fill(rows[1233], -500);
        Arrays.fill(rows[19_999], -500);

        Parameters parameters = SimulatedRun.surveyed(1, rows, null, binnedFor);

        assertThat(Verdicts.of(parameters).reason()).contains("V6: row 1234; row 20000.");
        assertThat(Verdicts.spoilForecast(parameters)).isTrue();
    }

    @Test
    void resampledDrawsCountByKishsFormula() {
        SplittableRandom random = new SplittableRandom(2);
        double[][] few = autoregressive(random, 1, 3000, 0);
        int[] picks = Indexes.integer(15_000, row -> (int) (few.length * Math.pow(random.nextDouble(), 2)));
        double[] counts = new double[few.length];
        IntStream.of(picks).forEach(pick -> counts[pick]++);
        double kish = Math.pow(picks.length, 2) / StatUtils.sumSq(counts);

        Parameters parameters = SimulatedRun.surveyed(
                1, IntStream.of(picks).mapToObj(pick -> few[pick]).toArray(double[][]::new), null, P);

        assertThat(parameters.effectiveDraws()).isCloseTo(kish, within(0.01 * kish));
        assertThat(Verdicts.of(parameters).medianEss().orElseThrow()).isCloseTo(kish, within(0.02 * kish));
    }

    @Test
    void adviceNamesTheWeightsOnlyWhereTheyAreTheCause() {
        SplittableRandom random = new SplittableRandom(3);
        double[] uneven = Indexes.numeric(2000, row -> Math.exp(2.5 * random.nextGaussian()));
        double[] counts = Indexes.numeric(2000, row -> random.nextInt(1, 4));

        assertThat(Verdicts.of(SimulatedRun.surveyed(1, autoregressive(random, 1, 2000, 0), uneven, P))
                        .reason())
                .contains("uneven weights")
                .doesNotContain("as long");
        assertThat(Verdicts.of(SimulatedRun.surveyed(1, autoregressive(random, 1, 2000, 0.93), counts, P))
                        .reason())
                .contains("as long")
                .doesNotContain("weights");
        assertThat(Verdicts.of(nested(random, 10)).reason()).contains("weights of nested sampling", "live points");
    }

    @Test
    void aSlowChainWithClimbingWeightsIsNoNestedSampling() {
        double[][] rows = autoregressive(new SplittableRandom(4), 1, 4000, 0.995);

        Trust trust =
                Verdicts.of(SimulatedRun.surveyed(1, rows, Indexes.numeric(4000, row -> Math.exp(row / 800.0)), P));

        assertThat(trust.verdict()).isEqualTo(BlockResult.Verdict.DOUBTFUL);
    }

    @Test
    void noChainIsBlamedWhereHalfOfThemAreInAnotherMode() {
        double[][] rows = autoregressive(new SplittableRandom(5), 512, 50, 0);
        IntStream.range(0, rows.length / 2).forEach(row -> rows[row][0] += 8);

        assertThat(Verdicts.of(SimulatedRun.surveyed(512, rows, null, P)).reason())
                .contains("several modes");
    }
}
