package io.posteriorblocks.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BinaryFilesTest {
    @TempDir
    Path folder;

    private Path save(Dataset<Row> table, String format) {
        Path path = folder.resolve(UUID.randomUUID().toString());
        table.coalesce(1).write().format(format).save(path.toString());
        return path;
    }

    /** The table read directly, and from each kind of file. */
    private List<Supplier<Read>> reads(Dataset<Row> table, BlockOptions.Builder options) {
        return List.of(
                () -> Read.of(table, options),
                () -> Read.of(options, save(table, "parquet")),
                () -> Read.of(options, save(table, "orc")));
    }

    @ParameterizedTest
    @CsvSource({
        "v1, false, snappy",
        "v1, true, gzip",
        "v2, true, zstd",
        "v2, false, uncompressed",
        "v2, true, snappy",
        "v1, false, lz4_raw"
    })
    void readsParquetInEveryEncodingAcrossPagesAndRowGroups(String version, boolean dictionary, String codec) {
        double[][] draws = Data.draws(1, 700, 3);
        IntStream.range(0, 700).forEach(i -> draws[i][1] = i % 97 == 0 ? Double.NaN : i % 5);
        Dataset<Row> table = TestSpark.dataset(draws).selectExpr("x0", "nanvl(x1, null) as x1", "x2");
        for (Dataset<Row> shape : List.of(table, table.selectExpr("array(*) as draw"))) {
            Path path = folder.resolve(shape.columns()[0]);
            shape.coalesce(1)
                    .write()
                    .option("parquet.writer.version", version)
                    .option("parquet.enable.dictionary", dictionary)
                    .option("compression", codec)
                    .option("parquet.page.row.count.limit", 64)
                    .option("parquet.block.size", 6000)
                    .parquet(path.toString());

            assertThat(Arrays.deepToString(Read.of(path).draws())).isEqualTo(Arrays.deepToString(draws));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pyarrow", "pyarrow-v2", "pyarrow-split", "polars", "duckdb", "fastparquet"})
    void readsTheParquetOfOtherWriters(String writer) {
        Path file = Data.RESOURCES.resolve("parquet/" + writer + ".parquet");
        double[][] afterBurnIn = IntStream.range(0, 300)
                .filter(i -> i % 150 >= 10)
                .mapToObj(i -> new double[] {i / 8.0, i % 7 == 0 ? Double.NaN : i % 5, -i, i < 200 ? Double.NaN : 0.5})
                .toArray(double[][]::new);

        Read read = Read.of(BlockOptions.builder().burnIn(BurnIn.parse("10")), file);

        assertThat(Arrays.deepToString(read.draws())).isEqualTo(Arrays.deepToString(afterBurnIn));
    }

    @Test
    void aChangedValueFailsItsPagesChecksum() throws IOException {
        byte[] bytes = Files.readAllBytes(Data.RESOURCES.resolve("parquet/pyarrow-v2.parquet"));
        bytes[new String(bytes, ISO_8859_1).indexOf("c1")] = 'd';

        Read.assertRefused(
                () -> Read.of(BlockOptions.builder().burnIn(BurnIn.parse("10")), Data.write(folder, "changed", bytes)),
                "checksum");
    }

    @Test
    void readsEveryNumericTypeUnderAnyName() {
        Dataset<Row> table = TestSpark.session()
                .sql(
                        "select -1y as `a.b`, 2s as `x[1,2]`, 3 as `q``r`, 5000000000L as d, 0.5f as e, "
                                + "cast(1.25 as decimal(5,2)) as f, cast(-2.5 as decimal(15,3)) as g, cast(7.125 as decimal(30,10)) as h, cast(null as int) as i");

        assertThat(reads(table, BlockOptions.builder())).map(Supplier::get).allSatisfy(read -> {
            assertThat(read.names()).startsWith("a.b", "x[1,2]", "q`r");
            assertThat(Arrays.toString(read.draws()[0]))
                    .isEqualTo("[-1.0, 2.0, 3.0, 5.0E9, 0.5, 1.25, -2.5, 7.125, NaN]");
        });
    }

    @Test
    void namesMayDifferOnlyInCase() {
        TestSpark.session().conf().set("spark.sql.caseSensitive", true);
        try {
            assertThat(reads(TestSpark.session().sql("select 1 as n, 2 as N"), BlockOptions.builder()))
                    .map(Supplier::get)
                    .allSatisfy(read -> assertThat(read.draws()).isDeepEqualTo(new double[][] {{1, 2}}));
        } finally {
            TestSpark.session().conf().unset("spark.sql.caseSensitive");
        }
    }

    @Test
    void readsDenseSparseAndMissingVectors() {
        Dataset<Row> table = TestSpark.session()
                .createDataFrame(
                        List.of(
                                RowFactory.create(null, 1),
                                        RowFactory.create(Vectors.sparse(3, new int[] {1}, new double[] {5}), 1),
                                RowFactory.create(Vectors.dense(1, 2, 3), 1),
                                        RowFactory.create(Vectors.sparse(3, new int[0], new double[0]), 1)),
                        new StructType().add("v", SQLDataTypes.VectorType()).add("chain", "int"));

        assertThat(reads(table, BlockOptions.builder())).map(Supplier::get).allSatisfy(read -> {
            assertThat(read.names()).containsExactly("V1", "V2", "V3");
            assertThat(Arrays.deepToString(read.draws()))
                    .isEqualTo("[[NaN, NaN, NaN], [0.0, 5.0, 0.0], [1.0, 2.0, 3.0], [0.0, 0.0, 0.0]]");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            select 1 as a, 'm' as model                                       | column 'model' holds
            select 1 as a, current_date() as day                              | column 'day' holds
            select * from values (array(1, 2)), (array(3)) as t(v)            | column 'v': 1 value where the first row has 2
            """)
    void refusesColumnsByName(String query, String words) {
        reads(TestSpark.session().sql(query), BlockOptions.builder())
                .forEach(read -> Read.assertRefused(read::get, words));
    }

    @Test
    void partitionFoldersGiveTheChain() {
        Path path = folder.resolve("table");
        TestSpark.session()
                .range(12)
                .selectExpr("id % 2 as chain", "'a' as run", "id as draw", "id * 1.0d as x")
                .repartition(3)
                .write()
                .partitionBy("run", "chain")
                .parquet(path.toString());
        Read read = Read.of(BlockOptions.builder().burnIn(BurnIn.draws(4)), path);

        assertThat(read.names()).containsExactly("x");
        assertThat(read.column(0)).containsExactlyInAnyOrder(8, 9, 10, 11);
    }

    @Test
    void longTablesMayBeBinary() {
        Dataset<Row> table = TestSpark.session()
                .range(900)
                .selectExpr(
                        "id % 150 as Iteration",
                        "id div 150 % 2 as Chain", "concat('p', 3 - id div 300) as Parameter", "id * 1.0d as value");

        assertThat(reads(table, BlockOptions.builder().burnIn(BurnIn.draws(149))))
                .map(Supplier::get)
                .allSatisfy(read -> {
                    assertThat(read.names()).containsExactly("p3", "p2", "p1");
                    assertThat(read.draws()).isDeepEqualTo(new double[][] {{149, 449, 749}, {299, 599, 899}});
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"<f8", ">f8", "<f4", ">f4"})
    void readsNpyInEitherOrder(String type) {
        double[] counting = IntStream.range(0, 12).asDoubleStream().toArray();
        BlockOptions.Builder lastDraws = BlockOptions.builder().burnIn(BurnIn.draws(2));

        assertThat(Read.of(lastDraws, Data.write(folder, "a", Data.npy(type, "False", "3, 4", counting)))
                        .draws())
                .isDeepEqualTo(new double[][] {{8, 9, 10, 11}});
        assertThat(Read.of(lastDraws, Data.write(folder, "b", Data.npy(type, "True", "3, 4", counting)))
                        .draws())
                .isDeepEqualTo(new double[][] {{2, 5, 8, 11}});
        assertThat(Read.of(lastDraws, Data.write(folder, "c", Data.npy(type, "False", "2, 3, 2", counting)))
                        .draws())
                .isDeepEqualTo(new double[][] {{4, 5}, {10, 11}});
        assertThat(Read.of(lastDraws, Data.write(folder, "d", Data.npy(type, "True", "2, 3, 2", counting)))
                        .draws())
                .isDeepEqualTo(new double[][] {{4, 10}, {5, 11}});
    }

    @ParameterizedTest
    @ValueSource(strings = {"contiguous.nc", "chunked.nc"})
    void readsArvizWhereverTheChainAndDrawAxesStand(String name) {
        Read read = Read.of(
                new WorkSizes(2, 7, 8, 70, 100, false),
                TestSpark.files(Data.RESOURCES.resolve("arviz").resolve(name)),
                BlockOptions.builder().burnIn(BurnIn.draws(1)));

        assertThat(read.names())
                .containsExactly(
                        "Mu",
                        "count[2020]",
                        "count[2021]",
                        "theta[Zürich,0]",
                        "theta[Zürich,1]",
                        "theta[Zürich,2]",
                        "theta[St. Paul's,0]",
                        "theta[St. Paul's,1]",
                        "theta[St. Paul's,2]");
        assertThat(read.draws())
                .isDeepEqualTo(IntStream.range(0, 12)
                        .mapToObj(row -> DoubleStream.of(8, 6, 7, 0, 1, 2, 3, 4, 5)
                                .map(last -> last + 1000 * (row / 6) + 10 * (1 + row % 6))
                                .toArray())
                        .toArray(double[][]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            select 1 as a, array(2, 3) as y                    | a y[1] y[2]    | [1.0, 2.0, 3.0]
            select array(1, 2) as u, array(true) as v          | u[1] u[2] v[1] | [1.0, 2.0, 1.0]
            select 1 as chain, array(2, 3) as y                | V1 V2          | [2.0, 3.0]
            select true as yes, false as no                    | yes no         | [1.0, 0.0]
            """)
    void arraysAndBooleansAreParameters(String query, String names, String values) {
        assertThat(reads(TestSpark.session().sql(query), BlockOptions.builder()))
                .map(Supplier::get)
                .allSatisfy(read -> {
                    assertThat(read.names()).containsExactly(names.split(" ", -1));
                    assertThat(Arrays.toString(read.draws()[0])).isEqualTo(values);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            9007199254740992 + id                                 | 9007199254740992    | 9007199254740993
            date_add(date'1969-12-31', int(id))                   | 1969-12-31          | 1970-01-01
            timestamp_micros(1583020800000000 + id * 1500000)     | 2020-03-01T00:00:00 | 2020-03-01T00:00:01.500
            cast(id / 4 as decimal(25, 3))                        | 0                   | 0.25
            """)
    void labelsKeepTheirTypesMeaning(String label, String first, String second) {
        Dataset<Row> table = TestSpark.session()
                .range(2)
                .selectExpr("1 as draw", "'x' as parameter", label + " as k", "id as value");

        assertThat(reads(table, BlockOptions.builder()))
                .map(Supplier::get)
                .allSatisfy(read -> assertThat(read.names()).containsExactly("x[" + first + "]", "x[" + second + "]"));
    }

    @Test
    void aDatasetsPartitionKeysAreNoParameters() {
        String path = folder.resolve("x0=1").toString();
        TestSpark.dataset(Data.draws(1, 4, 2))
                .selectExpr("*", "3 as batch")
                .write()
                .partitionBy("batch")
                .parquet(path);

        assertThat(Read.of(TestSpark.session().read().parquet(path), BlockOptions.builder())
                        .names())
                .containsExactly("x0", "x1");
    }

    @Test
    void arraysWithMissingRowsAreReadAcrossBatches() {
        Dataset<Row> table =
                TestSpark.session().range(900).selectExpr("-id as a", "if(id % 7 = 3, null, array(id, 2 * id)) as v");
        double[][] expected = IntStream.range(0, 900)
                .mapToObj(i -> new double[] {-i, i % 7 == 3 ? Double.NaN : i, i % 7 == 3 ? Double.NaN : 2 * i})
                .toArray(double[][]::new);

        assertThat(Arrays.deepToString(Read.of(save(table, "parquet")).draws()))
                .isEqualTo(Arrays.deepToString(expected));
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc"})
    void aSmallFileThatDeclaresAHugeShapeIsRefused(String format) {
        Dataset<Row> table = TestSpark.session()
                .createDataFrame(
                        List.of(
                                RowFactory.create(Vectors.sparse(1_000_000, new int[0], new double[0])),
                                RowFactory.create((Object) null),
                                RowFactory.create((Object) null)),
                        new StructType().add("v", SQLDataTypes.VectorType()));

        Read.assertRefused(() -> Read.of(save(table, format)), "declares 3 draws of 1,000,000 parameters");
    }
}
