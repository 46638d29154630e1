package io.posteriorblocks.internal.coordinates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.internal.coordinates.Coordinates.Part;
import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.TestSpark;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each posterior is drawn exactly, so the right coefficients are known. */
class CoordinatesTest {
    @TempDir
    Path folder;

    /** The first column is called v, and the others are the elements of x. */
    private Path write(int rows, int columns, Function<double[], double[]> fromNormals) {
        Random random = new Random(1);
        double[][] draws = Stream.generate(
                        () -> fromNormals.apply(Indexes.numeric(columns, j -> random.nextGaussian())))
                .limit(rows)
                .toArray(double[][]::new);
        return Data.write(
                folder, "draws.csv", Data.csv(Indexes.list(columns, j -> j == 0 ? "v" : "x[" + j + "]"), draws));
    }

    private static Coordinates fit(BlockOptions.Builder options, Path draws) {
        return ((Result) TestSpark.run(options.coordinates(), draws))
                .coordinates()
                .orElseThrow();
    }

    private Coordinates fit(int rows, int columns, Function<double[], double[]> fromNormals) {
        return fit(BlockOptions.builder(), write(rows, columns, fromNormals));
    }

    private static double[] funnel(double[] z) {
        return Indexes.numeric(z.length, j -> j == 0 ? 3 * z[0] : z[j] * Math.exp(1.5 * z[0]));
    }

    private static double[] pairs(double[] z) {
        return Indexes.numeric(z.length, j -> j > 0 && j % 2 == 0 ? 0.8 * z[j - 1] + 0.6 * z[j] : z[j]);
    }

    @Test
    void independentParametersGetOnlyTheirScales() {
        Coordinates found = fit(1000, 60, z -> Indexes.numeric(60, j -> j + (j + 1) * z[j]));

        assertThat(found.parts()).isEmpty();
        assertThat(found.at(41).centre()).isCloseTo(40, within(5.0));
        assertThat(found.at(41).factor()).containsExactly(new double[] {41}, within(4.0));
    }

    @Test
    void nealsFunnelIsStretchedByItsOneLeaderAndCentredInItsNeck() {
        Coordinates found = fit(3000, 10, CoordinatesTest::funnel);

        assertThat(found.parts()).containsExactly(Part.LEADERS);
        assertThat(found.leaders()).containsExactly(1);
        for (int position = 2; position <= 10; position++) {
            assertThat(found.at(position).stretch()[0]).isCloseTo(0.5, within(0.03));
            // The plain mean of these draws has a standard error of 0.17.
            assertThat(found.at(position).centre()).isCloseTo(0, within(0.05));
        }
    }

    @Test
    void pairsBecomeBlocksUpToTheSizeAllowed() {
        Path draws = write(2000, 41, CoordinatesTest::pairs);

        Coordinates found = fit(BlockOptions.builder(), draws);

        assertThat(found.parts()).containsExactly(Part.BLOCKS);
        assertThat(found.count(Part.BLOCKS)).isEqualTo(20);
        assertThat(found.at(5).block()).isEqualTo(4);
        assertThat(found.at(5).factor()).containsExactly(new double[] {0.8, 0.6}, within(0.06));
        assertThat(found.heldOutGain()).isCloseTo(-20 * Math.log(0.6), within(0.7));
        assertThat(fit(BlockOptions.builder().maxSize(1), draws).parts()).containsExactly(Part.DIRECTIONS);
    }

    @Test
    void aRandomWalkIsLinkedToThePreviousElementAndStepsToTheirSum() {
        Coordinates walk = fit(1000, 50, z -> Indexes.numeric(50, j -> j == 0 ? z[0] : StatUtils.sum(z, 1, j)));
        Coordinates steps = fit(1000, 50, z -> Indexes.numeric(50, j -> j < 2 ? z[j] : z[j] - z[j - 1]));

        assertThat(List.of(walk.parts(), steps.parts())).containsOnly(List.of(Part.SERIES));
        assertThat(walk.at(30).decay()).isZero();
        assertThat(walk.at(30).link()).isCloseTo(1, within(0.03));
        assertThat(steps.at(30).decay()).isOne();
        assertThat(steps.at(30).link()).isCloseTo(-1, within(0.12));
    }

    @Test
    void aSumThatIsNearlyFixedBecomesOneDirection() {
        Coordinates found =
                fit(4000, 81, z -> Indexes.numeric(81, j -> z[j] - (j == 0 ? 0 : 0.9 * StatUtils.mean(z, 1, 80))));

        assertThat(found.parts()).containsExactly(Part.DIRECTIONS);
        assertThat(found.directionScales()).containsExactly(new double[] {0.1}, within(0.02));
    }

    @Test
    void poolingFindsTheLeaderOfFarMoreEffectsThanDraws() {
        Coordinates found = fit(
                150, 3001, z -> Indexes.numeric(3001, j -> j == 0 ? z[0] : 0.05 * z[0] + z[j] * Math.exp(0.04 * z[0])));

        assertThat(found.parts()).containsExactly(Part.LEADERS);
        // One effect's own estimates have standard errors of 0.09 and 0.07.
        assertThat(IntStream.of(2, 1500, 3001).mapToObj(found::at)).allSatisfy(row -> {
            assertThat(row.stretch()[0]).isCloseTo(0.04, within(0.015));
            assertThat(Arrays.stream(row.shift()).sum()).isCloseTo(0.05, within(0.02));
        });
    }

    @Test
    void thePartitioningChangesOnlyTheRounding() {
        Path draws = write(600, 11, z -> pairs(funnel(Basis.times(0.3, z))));

        WorkSizes small = new WorkSizes(3, 7, 8, 2000, 50_000, false);

        Coordinates whole = fit(BlockOptions.builder(), draws);
        Coordinates cut = ((Result) TestSpark.run(
                        small, TestSpark.files(draws), BlockOptions.builder().coordinates()))
                .coordinates()
                .orElseThrow();

        assertThat(whole.parts()).contains(Part.LEADERS, Part.BLOCKS);
        assertThat(Indexes.list(11, j -> cut.at(j + 1)))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-7, Double.class)
                .isEqualTo(Indexes.list(11, j -> whole.at(j + 1)));
    }

    @Test
    void weightsCount() {
        // These weights turn a standard normal into one with the mean 0.5.
        Path draws = write(4000, 3, z -> new double[] {Math.exp(0.5 * z[1]), z[1], z[2]});

        Coordinates found = fit(BlockOptions.builder().weights("v"), draws);

        assertThat(found.at(1).centre()).isCloseTo(0.5, within(0.08));
    }

    @Test
    void tooFewDrawsAndASuppliedMatrixAreRefused() {
        assertThatThrownBy(() -> fit(40, 5, z -> z))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(
                        "--coordinates needs 50 draws of 2 continuous parameters, and there are 40 draws of 5");
        assertThatThrownBy(() -> PosteriorBlocks.ofCorrelation(TestSpark.session(), new double[][] {{1, 0}, {0, 1}})
                        .run(BlockOptions.builder().coordinates().build()))
                .hasMessageContaining("--coordinates applies to draws");
    }
}
