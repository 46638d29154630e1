package io.posteriorblocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.TestSpark;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Compares {@code --precision single} with double precision, and checks when it warns. */
class SinglePrecisionTest {
    private static final String WARNING = "single precision cannot tell";

    @TempDir
    Path folder;

    private static BlockOptions.Builder single() {
        return BlockOptions.builder().precision(FloatingPoint.SINGLE);
    }

    private static BlockResult ofMatrix(double[][] r, BlockOptions.Builder options) {
        return TestSpark.run(
                new WorkSizes(2, 15, 8, 600, 2000, false),
                new Input.MatrixRows(Names.nameless(r.length), r.length, i -> r[i]),
                options);
    }

    @ParameterizedTest
    @CsvSource({"1, ROWS, AVERAGE", "2, ROWS, COMPLETE", "3, DIRECT, AVERAGE"})
    void givesTheTreeAndTheWidthsOfDoublePrecisionByTiles(int seed, Distance distance, Linkage linkage) {
        Input draws = TestSpark.files(Data.write(folder, "draws.csv", Data.csv(Data.draws(seed, 300, 120))));
        BlockOptions.Builder options = BlockOptions.builder()
                .blocks(BlockCount.auto())
                .distance(distance)
                .linkage(linkage);
        WorkSizes sizes = new WorkSizes(2, 45, 8, 1 << 20, 1 << 20, false);

        BlockResult exact = TestSpark.run(sizes, draws, options);
        BlockResult rough = TestSpark.run(sizes, draws, options.precision(FloatingPoint.SINGLE));

        Comparator<Double> close = (a, b) -> Math.abs(a - b) < 1e-5 ? 0 : 1;
        assertThat(List.of(rough.tree(), rough.silhouette(), rough.blocks(), rough.warnings()))
                .usingRecursiveComparison()
                .withComparatorForType(close, Double.class)
                .isEqualTo(List.of(exact.tree(), exact.silhouette(), exact.blocks(), exact.warnings()));
        assertThat(rough.tree()).as("the heights show which precision ran").isNotEqualTo(exact.tree());
    }

    @ParameterizedTest
    @EnumSource(Distance.class)
    void exactTiesMergeTheLowestPositionsFirst(Distance distance) {
        double[][] r = Naive.matrix(40, (i, j) -> i == j ? 1 : i % 4 == j % 4 ? 0.7 : 0.1);

        BlockResult rough = ofMatrix(r, single().distance(distance).blocks(4));

        assertThat(rough.tree())
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("height")
                .isEqualTo(ofMatrix(r, BlockOptions.builder().distance(distance).blocks(4))
                        .tree());
        assertThat(rough.warnings()).as("ties inside the blocks change none").isEmpty();
    }

    /** The last parameter is drawn to two pairs, by correlations that differ by this much. */
    @ParameterizedTest
    @CsvSource({"1e-8, true", "1e-3, false"})
    void warnsOfAParameterBetweenTwoBlocks(double difference, boolean warns) {
        double[][] r = Naive.matrix(
                5,
                (i, j) -> i == j
                        ? 1
                        : Math.max(i, j) == 4
                                ? 0.5 + (Math.min(i, j) < 2 ? 0 : difference)
                                : i / 2 == j / 2 ? 0.9 : 0.2);

        BlockResult rough = ofMatrix(r, single().blocks(2));

        assertThat(rough.warnings())
                .filteredOn(text -> text.contains(WARNING) && text.contains("V5"))
                .hasSize(warns ? 1 : 0);
        assertThat(ofMatrix(r, BlockOptions.builder().blocks(2)).warnings()).noneMatch(text -> text.contains(WARNING));
    }

    @Test
    void warnsOfACutBetweenTwoMergesOfNearlyOneHeight() {
        double[][] r = Naive.matrix(4, (i, j) -> i == j ? 1 : i / 2 == j / 2 ? 0.8 + (i < 2 ? 0 : 1e-8) : 0.1);

        assertThat(ofMatrix(r, single().blocks(3)).warnings())
                .singleElement()
                .asString()
                .contains(WARNING, "above the cut");
        assertThat(ofMatrix(r, single().blocks(2)).warnings()).isEmpty();
        assertThat(ofMatrix(r, single().distance(Distance.DIRECT).cutHeight(0.2))
                        .warnings())
                .singleElement()
                .asString()
                .contains(WARNING, "--cut-height");
        assertThat(ofMatrix(r, single().distance(Distance.DIRECT).cutHeight(0.21))
                        .warnings())
                .isEmpty();
    }

    /** Three pairs at 0.1, of which two are 0.25 apart and 0.5 from the third. Both cuts then have a mean width of 2/3. */
    @Test
    void warnsOfTwoCandidatesWithNearlyOneWidth() {
        double[][] r = Naive.matrix(6, (i, j) -> i == j ? 1 : i / 2 == j / 2 ? 0.9 : Math.max(i, j) < 4 ? 0.75 : 0.5);

        assertThat(ofMatrix(r, single().distance(Distance.DIRECT).blocks(2, 5)).warnings())
                .singleElement()
                .asString()
                .contains(WARNING, "widths of 2 and 3 blocks");
    }

    @Test
    void whatInvertsOrSavesTheCorrelationKeepsItInDoublePrecision() {
        Path draws = Data.generated("theoph.csv");

        BlockResult rough = TestSpark.run(single().blocks(14).forecast(), draws);

        assertThat(rough.forecast())
                .isPresent()
                .isEqualTo(TestSpark.run(BlockOptions.builder().blocks(14).forecast(), draws)
                        .forecast());
        assertThat(rough.notes()).anyMatch(note -> note.contains("stays in double precision"));
    }

    @Test
    void aRunThatIsTooLargeIsToldThatSinglePrecisionHalvesIt() {
        Path wide = Data.write(
                folder,
                "wide.npy",
                Data.npy(
                        "<f8",
                        "False",
                        "3, 100000",
                        new Random(1).doubles(300_000).toArray()));

        assertThatThrownBy(() -> TestSpark.run(BlockOptions.builder().format(InputFormat.NPY), wide))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageMatching(".* need 4\\d\\.\\d GB .*--precision single halves.*");
        assertThatThrownBy(() -> TestSpark.run(single().format(InputFormat.NPY), wide))
                .hasMessageMatching(".* need 2\\d\\.\\d GB .*")
                .hasMessageNotContaining("--precision");
    }
}
