package io.posteriorblocks.internal.input;

import static io.posteriorblocks.testing.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.ColumnUse;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeveralPosteriorsTest {
    @TempDir
    Path folder;

    /** Three stores with two chains of 50 draws each, in which k is a binary parameter. */
    private static Dataset<Row> stores() {
        return TestSpark.session()
                .range(0, 300, 1, 1)
                .selectExpr(
                        "id div 100 as store",
                        "id div 50 % 2 as chain",
                        "id % 50 as draw",
                        "randn(1) as a",
                        "randn(2) as b",
                        "int(rand(3) < 0.5) as k");
    }

    private Path written(DataFrameWriter<Row> writer) {
        Path path = folder.resolve("draws");
        writer.option("header", "true").save(path.toString());
        return path;
    }

    private static void assertNamed(ThrowingCallable reading, String label) {
        assertThatThrownBy(reading)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("--by '" + label + "'")
                .hasMessageNotContaining("--include");
    }

    private static BlockResult run(BlockOptions.Builder options, Path path) {
        return TestSpark.run(options, path);
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "csv"})
    void aPartitionKeyUnderWhichTheDrawsComeAgainIsNamed(String format) {
        Path path = written(stores().write().partitionBy("store").format(format));

        assertNamed(() -> run(BlockOptions.builder(), path), "store");
        assertNamed(() -> run(BlockOptions.builder().include("*"), path), "store");
        assertThat(run(BlockOptions.builder().column(ColumnUse.parse("chain:store")), path)
                        .summary())
                .contains("300 draws of 3 parameters in 6 chains");
    }

    @Test
    void soIsThatOfADatasetAndOfALongTable() {
        Path path = written(stores().write().partitionBy("store"));
        assertNamed(() -> Read.of(TestSpark.session().read().load(path.toString()), BlockOptions.builder()), "store");

        written(stores().selectExpr("store", "chain", "draw", "stack(2, 'a', a, 'b', b) as (variable, value)")
                .write()
                .mode("overwrite")
                .partitionBy("store"));
        assertNamed(() -> run(BlockOptions.builder(), path), "store");
    }

    @ParameterizedTest
    @ValueSource(strings = {"store, chain, draw", "draw, store", "rand(1)"})
    void aLabelIsNamedInAnyOrderOfTheRowsAndWhetherOrNotItIsExcluded(String order) {
        stores().createOrReplaceTempView("stores");
        Dataset<Row> rows = TestSpark.session()
                .sql(
                        "select k, a, b, chain, draw, concat('s', store) as region from stores where store > 0 or draw < 30 order by "
                                + order);
        Path path = written(rows.coalesce(1).write().format("csv"));

        assertNamed(() -> run(BlockOptions.builder(), path), "region");
        assertNamed(() -> run(BlockOptions.builder().exclude("region"), path), "region");
    }

    @Test
    void aSubjectsIdIsNoChainButADiscreteParameterIsNoLabel() {
        Path subjects = Data.write(folder, "subjects.csv", Tables.with("rep,id", row -> (row % 20) + "," + (row / 20)));
        Path chains = Data.write(
                folder,
                "chains.csv",
                Tables.with("iteration,k", row -> (row % 30) + "," + (Tables.DRAWS[row][0] > 0 ? 1 : 0)));

        assertNamed(() -> run(BlockOptions.builder(), subjects), "id");
        assertThat(run(BlockOptions.builder(), chains).summary()).contains("4 parameters in 2 chains");
    }

    @Test
    void aKeyThatCutsOneRunIntoPartsStaysBookkeeping() {
        Path path = written(stores().selectExpr("store as day", "chain", "50 * store + draw as draw", "a", "b")
                .write()
                .partitionBy("day"));

        assertThat(run(BlockOptions.builder(), path).summary())
                .contains("300 draws of 2 parameters in 2 chains")
                .doesNotContain("--by");
    }

    @Test
    void withoutNumberedDrawsAKeyIsJudgedByItsName() {
        for (String key : List.of("store", "seed", "batch")) {
            for (int value = 0; value < 2; value++) {
                Data.write(folder, key + "/" + key + "=" + value + "/draws.csv", Tables.under("a,b", value));
            }
        }
        Path unordered = written(stores().drop("draw").write().partitionBy("store"));

        assertNamed(() -> run(BlockOptions.builder(), folder.resolve("store")), "store");
        assertThat(run(BlockOptions.builder(), folder.resolve("seed")).drawCount())
                .hasValue(120);
        assertThat(run(BlockOptions.builder(), folder.resolve("batch")).drawCount())
                .hasValue(120);
        assertThat(run(BlockOptions.builder(), unordered).warnings()).anyMatch(text -> text.contains("--by 'store'"));
    }

    @Test
    void aFlagNamesTheColumnsOfALongTable() {
        Dataset<Row> wide = stores().where("store = 0");
        Path path = written(wide.selectExpr("chain", "draw as t", "stack(2, 'a', a, 'b', b) as (node, x)")
                .write());
        BlockOptions.Builder options =
                BlockOptions.builder().column(ColumnUse.parse("name:node")).column(ColumnUse.parse("value:x"));

        assertRefused(() -> Read.of(options, path), "--column draw:COLUMN");
        Read read = Read.of(options.column(ColumnUse.parse("draw:t")), path);
        assertThat(read.names()).containsExactly("a", "b");
        assertThat(read.draws())
                .isDeepEqualTo(
                        Read.of(wide.drop("store", "k"), BlockOptions.builder()).draws());
        assertRefused(() -> Read.of(options.column(ColumnUse.parse("chain:absent")), path), "names no column");
    }
}
