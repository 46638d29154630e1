package io.posteriorblocks.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuppliedMatrixTest {
    @TempDir
    Path folder;

    private static BlockResult run(Path path, BlockOptions.Builder options) {
        return PosteriorBlocks.ofCorrelationFile(TestSpark.session(), path.toString())
                .run(options.build());
    }

    private BlockResult run(String text) {
        return run(Data.write(folder, "r.csv", text.replace('/', '\n')), BlockOptions.builder());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1,0.1,-0.9/0.1,1,0.2/-0.9,0.2,1",
                "Title/;a;b;c/a;1;0,1;-0,9/b;0,1;1;0,2/c;-0,9;0,2;1/",
                "a b c/a 1 0.1 -0.9/b 0.1 1 0.2/c -0.9 0.2 1.0000001/",
                "name,a,b,c,lp__/a,1,0.1,-0.9,0/b,0.1,1,0.2,0/c,-0.9,0.2,1,0/lp__,0,0,0,1/",
                ",0,1,2/0,1,0.1,-0.9/1,0.1,1,0.2/2,-0.9,0.2,1/"
            })
    void readsTheSameSpellingsAsDraws(String text) {
        assertThat(run(text).blocks())
                .extracting(BlockResult.Block::positions)
                .containsExactly(List.of(1, 3), List.of(2));
    }

    @Test
    void readsNpy() {
        Path path = Data.write(folder, "r.npy", Data.npy("<f4", "True", "3, 3", 1, 0.1, 0.9, 0.1, 1, 0.2, 0.9, 0.2, 1));

        assertThat(run(path, BlockOptions.builder()).blocks().get(0).names()).containsExactly("V1", "V3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "NA"})
    void setsAsideARowOfNa(String diagonal) {
        assertThat(run("a,b,c/" + diagonal + ",NA,NA/NA,1,0.2/NA,0.2,1/").unclustered())
                .containsExactly(new BlockResult.Unclustered(1, "a", "missing"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,b,c/1,NA,0.1/NA,1,0.2/0.1,0.2,1/  | NA for row 'a', column 'b'
            a,b/1,1.5/1.5,1/                    | between -1 and 1
            a,b/1,NA/0.5,1/                     | not symmetric
            ,a,b/b,1,0.5/a,0.5,1/               | same order
            a,b/1,0.5/0.5/                      | square
            """)
    void refusesWhatIsNoCorrelation(String text, String words) {
        Read.assertRefused(() -> run(text), "r.csv", words);
    }

    @Test
    void aSavedCorrelationGivesWhatTheDrawsGave() {
        BlockOptions.Builder options = BlockOptions.builder()
                .blocks(2, 9)
                .proposals(Proposals.CONDITIONAL)
                .forecast()
                .exclude("x2");
        Path draws = Data.generated("unusable-columns.csv");
        TestSpark.run(
                TestSpark.TINY,
                TestSpark.files(draws),
                BlockOptions.builder().saveCorrelation().output(folder + "/out"));

        BlockResult saved = run(folder.resolve("out"), options);
        BlockResult direct = TestSpark.run(options, draws);

        assertThat(saved.blocks()).isEqualTo(direct.blocks());
        assertThat(saved.unclustered()).isEqualTo(direct.unclustered()).hasSize(3);
        assertThat(saved.drawCount()).isEmpty();
        Naive.assertClose(saved.proposal(1).orElseThrow(), direct.proposal(1).orElseThrow(), 1e-12);
        assertThat(TestSpark.session()
                        .read()
                        .parquet(folder + "/out/correlation.parquet")
                        .selectExpr("size(correlations)")
                        .tail(1))
                .isEqualTo(new Row[] {RowFactory.create(21)});
    }

    @Test
    void opensAndReplacesAFolderOfFormatVersion1() throws IOException {
        Path stored = Data.RESOURCES.resolve("stored/1");
        for (String name : Data.list(stored)) {
            Data.write(folder, "old/" + name, Files.readAllBytes(stored.resolve(name)));
        }

        run(
                stored.resolve("correlation.parquet"),
                BlockOptions.builder()
                        .blocks(2, 12)
                        .forecast()
                        .output(folder + "/old")
                        .overwrite());

        JsonNode then = Data.json(stored.resolve("blocks.json"));
        JsonNode now = Data.json(folder.resolve("old/blocks.json"));
        assertThat(List.of("blocks", "unclustered"))
                .allSatisfy(key -> assertThat((Object) now.get(key)).isEqualTo(then.get(key)));
        assertThat(now.at("/forecast/cost").asDouble())
                .isCloseTo(then.at("/forecast/cost").asDouble(), within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ",V1,V2,V3\n", ",0,1,2\n"})
    void rowNamesServeWhereTheColumnsHaveNone(String header) {
        Path file = Data.write(folder, "named.csv", header + "ka,1,-0.9,0.5\nV,-0.9,1,-0.5\nCl,0.5,-0.5,1\n");

        BlockResult result = TestSpark.run(
                TestSpark.TINY,
                new Input.MatrixFile(file.toString()),
                BlockOptions.builder().exclude("V"));

        assertThat(result.names()).containsExactly("ka", "Cl");
    }
}
