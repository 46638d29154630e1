package io.posteriorblocks.internal.input;

import static io.posteriorblocks.testing.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.ArrayAxes;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import io.posteriorblocks.testing.TrialRuns;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArrayAxesTest {
    private static final WorkSizes SIZES = new WorkSizes(2, 7, 8, 700, 2000, false);

    @TempDir
    Path folder;

    /** Saves draws that are [chain][draw][parameter] with their axes in another order. */
    private Path saved(double[][][] draws, String order, boolean fortran) {
        int[] lengths = {draws.length, draws[0].length, draws[0][0].length};
        int[] axes =
                ArrayAxes.parse(order).order().stream().mapToInt(Enum::ordinal).toArray();
        double[] values = Indexes.numeric(lengths[0] * lengths[1] * lengths[2], index -> {
            int[] at = new int[3];
            for (int k = 0, rest = index; k < 3; k++) {
                int axis = axes[fortran ? k : 2 - k];
                at[axis] = rest % lengths[axis];
                rest /= lengths[axis];
            }
            return draws[at[0]][at[1]][at[2]];
        });
        String shape = IntStream.of(axes).mapToObj(axis -> "" + lengths[axis]).collect(Collectors.joining(", "));
        return Data.write(folder, "draws.npy", Data.npy("<f8", fortran ? "True" : "False", shape, values));
    }

    private static Read read(Path file, BlockOptions.Builder options) {
        return Read.of(SIZES, TestSpark.files(file), options);
    }

    private static double[][][] posterior(int chains, int length, int parameters) {
        return IntStream.range(0, chains)
                .mapToObj(chain -> Stream.of(TrialRuns.chains(chain, 1, length, parameters, 0.5)[0])
                        .map(row -> Indexes.numeric(parameters, j -> 3 * j + row[j]))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "chain,draw,parameter",
                "draw,chain,parameter",
                "draw,parameter,chain",
                "chain,parameter,draw",
                "parameter,chain,draw",
                "parameter,draw,chain"
            })
    void everyOrderIsReadAsNamedAndOnlyTheDocumentedOneWithoutNames(String order) {
        double[][][] draws = posterior(3, 120, 5);
        double[][] kept = Stream.of(draws)
                .flatMap(chain -> Stream.of(chain).skip(20))
                .map(row -> new double[] {row[0], row[2], row[3], row[4]})
                .toArray(double[][]::new);
        for (boolean fortran : new boolean[] {false, true}) {
            Path file = saved(draws, order, fortran);
            BlockOptions.Builder options =
                    BlockOptions.builder().burnIn(BurnIn.draws(20)).exclude("V2");
            if (order.equals("chain,draw,parameter")) {
                assertThat(read(file, options).draws().length).isEqualTo(kept.length);
            } else {
                assertRefused(
                        () -> read(file, options), "--axes 'chain,draw,parameter' for the first", "for the second");
            }

            assertThat(List.of(read(file, options.axes(ArrayAxes.parse(order))).draws()))
                    .containsExactlyInAnyOrder(kept);
        }
    }

    @Test
    void theRefusalShowsBothReadingsAndTwoFormatsSettleThem() {
        Path file = Data.write(folder, "chain.npy", Data.npy("<f8", "False", "3, 2, 1", 0, 1, 2, 3, 4, 5));
        BlockOptions.Builder burnIn = BlockOptions.builder().burnIn(BurnIn.draws(1));

        assertRefused(() -> Read.of(burnIn, file), "3 chains of 2 draws", "2 chains of 3 draws", "--format emcee");
        assertThat(Read.of(burnIn.format(InputFormat.EMCEE), file).column(0)).containsExactly(2, 3, 4, 5);
        assertThat(Read.of(burnIn.format(InputFormat.NPY), file).column(0)).containsExactly(1, 3, 5);
    }

    @Test
    void anEnsembleWithMoreWalkersThanStepsShowsInItsAutocorrelation() {
        double[][][] walkers = TrialRuns.chains(1, 300, 40, 2, 0.9);

        assertRefused(
                () -> read(saved(walkers, "draw,chain,parameter", false), BlockOptions.builder()),
                "300 chains of 40 draws");
    }

    @Test
    void chainsInTwoModesAreStillChains() {
        double[][][] draws = TrialRuns.chains(2, 4, 400, 3, 0.2);
        Stream.of(draws[0], draws[1]).flatMap(Stream::of).forEach(row -> Arrays.setAll(row, j -> row[j] + 9));

        BlockResult result = TestSpark.run(BlockOptions.builder(), saved(draws, "chain,draw,parameter", false));

        assertThat(result.summary()).contains("1,600 draws of 3 parameters in 4 chains", "chains disagree");
    }

    @Test
    void theFlagNeedsAnArrayAndOneAxisOfDraws() {
        Path table = Data.write(folder, "draws.csv", Tables.under("a,b", 1));

        assertRefused(
                () -> Read.of(BlockOptions.builder().axes(ArrayAxes.parse("draw")), table), "--axes is for arrays");
        assertRefused(() -> ArrayAxes.parse("chain,parameter"), "one axis draw");
    }
}
