package io.posteriorblocks;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.posteriorblocks.internal.job.Job;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.GuardedFileSystem;
import io.posteriorblocks.testing.Stores;
import io.posteriorblocks.testing.TestSpark;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManyPosteriorsTest {
    private static final int STORES = 5;
    private static final SparkSession SPARK = TestSpark.session();
    private static final Dataset<Row> WIDE = Stores.wide(STORES, 1);
    private static final Dataset<Row> SHUFFLED =
            WIDE.orderBy(expr("hash(store, chain, draw)")).repartition(3).localCheckpoint();
    private static final List<BlockResult> ALONE = IntStream.range(0, STORES)
            .mapToObj(
                    store -> PosteriorBlocks.ofDraws(Stores.alone(WIDE, store)).run(usual().build()))
            .toList();

    /** Tasks hold 20 kB and five parameters, so the stores from 1 on are too large, or too wide. */
    private static final WorkSizes SMALL_TASKS = new WorkSizes(2, 5, 8, 3200, 2000, false);

    @TempDir
    Path folder;

    private static BlockOptions.Builder usual() {
        return BlockOptions.builder()
                .blocks(2, 3)
                .proposals(Proposals.CONDITIONAL)
                .forecast();
    }

    private Path out() {
        return folder.resolve("out");
    }

    private BlockOptions into(BlockOptions.Builder options, String... by) {
        return options.by(by.length == 0 ? new String[] {"store"} : by)
                .output(out().toString())
                .overwrite()
                .build();
    }

    private PosteriorBlocks files(DataFrameWriter<Row> writer) {
        writer.option("header", "true").mode("overwrite").save(folder + "/draws");
        return files();
    }

    private PosteriorBlocks files() {
        return PosteriorBlocks.ofDrawFiles(SPARK, List.of(folder + "/draws"));
    }

    private static Dataset<Row> vectors(Dataset<Row> wide) {
        return wide.selectExpr("store", "chain", "draw", "array_compact(array(b1, b2, b3, b4, b5, b6)) as v");
    }

    private static Dataset<Row> stacked(Dataset<Row> wide) {
        return wide.selectExpr(
                        "store",
                        "chain",
                        "draw",
                        "stack(6, 'b1', b1, 'b2', b2, 'b3', b3, 'b4', b4, 'b5', b5, 'b6', b6) as (variable, value)")
                .where("value is not null");
    }

    private void assertEachAsAlone(Posteriors result) throws IOException {
        Map<String, JsonNode> lines = Stores.lines(out());
        assertThat(lines).hasSize(STORES);
        for (int store = 0; store < STORES; store++) {
            BlockResult alone = ALONE.get(store);
            JsonNode line = lines.get("" + store);
            JsonNode expected = new ObjectMapper().readTree(alone.json());
            assertThat(line.at("/by/store").isInt()).isTrue();
            assertThat(line.get("blocks").findValues("positions"))
                    .isEqualTo(expected.get("blocks").findValues("positions"));
            for (String figure : List.of(
                    "/parameter_count",
                    "/draw_count",
                    "/chain_count",
                    "/trust/min_bulk_ess",
                    "/trust/max_rhat",
                    "/forecast/cost",
                    "/tree/height/0")) {
                assertThat(line.at(figure).asDouble())
                        .as(figure)
                        .isPositive()
                        .isCloseTo(expected.at(figure).asDouble(), within(1e-8));
            }
            assertThat(result.all().get(store).figures().minBulkEss())
                    .isCloseTo(alone.minBulkEss().getAsDouble(), within(1e-8));
        }
        List<Row> entries = result.table(SPARK, "proposals")
                .where("store = 4")
                .drop("store")
                .collectAsList();
        assertThat(entries)
                .zipSatisfy(
                        ALONE.get(4).proposalsTable(SPARK).collectAsList(),
                        (ours, theirs) -> assertThat(ours.getDouble(3)).isCloseTo(theirs.getDouble(3), within(1e-9)));
        assertThat(Data.list(folder)).noneMatch(name -> name.startsWith(".out"));
    }

    @ParameterizedTest
    @CsvSource({
        "wide, parquet",
        "wide, csv",
        "wide, orc",
        "wide, Dataset",
        "vector, parquet",
        "vector, orc",
        "vector, Dataset",
        "long, parquet",
        "long, csv",
        "long, Dataset"
    })
    void eachPosteriorInShuffledRowsGetsTheResultThatItGetsAlone(String layout, String format) throws IOException {
        Dataset<Row> draws =
                layout.equals("wide") ? SHUFFLED : layout.equals("vector") ? vectors(SHUFFLED) : stacked(SHUFFLED);
        PosteriorBlocks input = format.equals("Dataset")
                ? PosteriorBlocks.ofDraws(draws)
                : files(draws.write().format(format));
        assertEachAsAlone(input.runEach(into(usual())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"wide", "vector", "folders"})
    void aPosteriorThatNoTaskCanHoldRunsThroughTheStages(String layout) throws IOException {
        DataFrameWriter<Row> writer = (layout.equals("wide") ? SHUFFLED : vectors(SHUFFLED)).write();
        files(layout.equals("folders") ? writer.partitionBy("store") : writer);
        Set<String> stages = new HashSet<>();
        assertEachAsAlone(Job.with(
                TestSpark.sparkRun(SMALL_TASKS, (stage, share, time) -> stages.add(stage)),
                TestSpark.files(folder.resolve("draws")),
                into(usual()),
                Job::runEach));
        assertThat(stages).contains("Solving the posteriors", "Measuring the distances");
    }

    @Test
    void arraysWhoseLengthsAddUpToThoseOfEvenOnesStayWithTheirRows() throws IOException {
        // The first row has five values, and so has the mean row.
        Dataset<Row> three = vectors(WIDE.where("store < 3 and draw < 200"))
                .orderBy(expr("store <> 1"), expr("store"))
                .coalesce(1);
        files(three.write());
        Posteriors result = Job.with(
                TestSpark.sparkRun(new WorkSizes(5, 50, 50, 100_000, 2000, false)),
                TestSpark.files(folder.resolve("draws")),
                into(usual()),
                Job::runEach);
        assertThat(result.all())
                .extracting(posterior -> posterior.figures().parameterCount())
                .containsExactly(4, 5, 6);
        assertThat(result.all().get(0).figures().minBulkEss())
                .isCloseTo(ALONE.get(0).minBulkEss().getAsDouble(), within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"folders", "catalog", "together", "shuffled"})
    void rowsAreShuffledOnlyWhereTheirKeysAreScattered(String layout) throws Exception {
        PosteriorBlocks input = switch (layout) {
            case "folders" -> files(SHUFFLED.write().partitionBy("chain", "store"));
            case "catalog" -> {
                SPARK.sql("drop table if exists nightly");
                vectors(SHUFFLED)
                        .write()
                        .partitionBy("store", "chain")
                        .option("path", folder + "/draws")
                        .saveAsTable("nightly");
                yield PosteriorBlocks.ofTable(SPARK, "nightly");
            }
            case "together" -> PosteriorBlocks.ofDraws(WIDE);
            default -> PosteriorBlocks.ofDraws(SHUFFLED);
        };
        AtomicLong shuffled = new AtomicLong();
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd task) {
                shuffled.addAndGet(task.taskMetrics().shuffleWriteMetrics().bytesWritten());
            }
        };
        SPARK.sparkContext().listenerBus().waitUntilEmpty();
        SPARK.sparkContext().addSparkListener(listener);
        Posteriors result = input.runEach(into(usual()));
        SPARK.sparkContext().listenerBus().waitUntilEmpty();
        SPARK.sparkContext().removeSparkListener(listener);
        assertThat(shuffled.get() > 0).isEqualTo(layout.equals("shuffled"));
        assertEachAsAlone(result);
    }

    @Test
    void theFilesOfOneTableMayDifferInTheirColumns() throws IOException {
        IntStream.range(0, STORES)
                .forEach(store -> Stores.alone(WIDE, store)
                        .withColumn("store", expr("" + store))
                        .write()
                        .mode("append")
                        .parquet(folder + "/draws"));
        assertEachAsAlone(files().runEach(into(usual())));
    }

    @Test
    void aPartitionThatTheCatalogHasRenamedHasItsNewKey() throws IOException {
        SPARK.sql("drop table if exists renamed");
        vectors(WIDE)
                .write()
                .partitionBy("store")
                .option("path", folder + "/draws")
                .saveAsTable("renamed");
        SPARK.sql("alter table renamed partition (store = 0) rename to partition (store = 70)");
        PosteriorBlocks.ofTable(SPARK, "renamed").runEach(into(usual()));
        assertThat(Stores.lines(out())).containsOnlyKeys("1", "2", "3", "4", "70");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Dataset", "parquet", "folders"})
    void keysKeepTheirTypesAndTheirText(String kind) throws IOException {
        String text = "<script>\"a\"/b=c%20'\\é";
        Dataset<Row> draws = vectors(WIDE.where("store < 4"))
                .withColumn(
                        "name",
                        functions
                                .when(expr("store = 0"), text)
                                .when(expr("store = 1"), "007")
                                .when(expr("store = 2"), "7"))
                .withColumn("day", expr("date_add(date'2020-02-28', store)"))
                .withColumn("dose", expr("double(store / 2)"))
                .withColumn("id", expr("9007199254740993 + store"))
                .drop("store");
        String[] by = {"name", "day", "dose", "id"};
        PosteriorBlocks input = kind.equals("Dataset")
                ? PosteriorBlocks.ofDraws(draws)
                : files(kind.equals("folders") ? draws.write().partitionBy(by) : draws.write());
        Posteriors result = input.runEach(into(usual(), by));

        assertThat(result.all())
                .extracting(posterior -> posterior.by().get("name"))
                .containsExactly(null, "007", "7", text);
        assertThat(result.all().get(1).by().values())
                .containsExactly("007", LocalDate.of(2020, 2, 29), 0.5, 9007199254740994L);
        assertThat(Stores.lines(out())).containsKey(text + "/2020-02-28/0.0/9007199254740993");
        Dataset<Row> blocks = result.table(SPARK, "blocks");
        assertThat(blocks.schema().toDDL())
                .startsWith("by_name STRING,day DATE,dose DOUBLE,id BIGINT,position INT,name STRING,block INT");
        assertThat(blocks.where("by_name = '007' and day = date'2020-02-29'").count())
                .isEqualTo(5);
        assertThat(Files.readString(out().resolve("report.html")))
                .contains("&lt;script&gt;")
                .doesNotContain("<script");
    }

    @Test
    void aBadPosteriorIsListedAndTheOthersAreWritten() throws IOException {
        files(vectors(Stores.wide(STORES, 1, 3).where("store <> 1 or (chain = 1 and draw = 0)"))
                .write()
                .partitionBy("store"));
        Data.write(folder, "draws/store=2/part-99.parquet", "PAR1\0\0 cut off");
        Posteriors result = files().runEach(into(usual()));

        assertThat(result.table(SPARK, "posteriors")
                        .selectExpr("concat_ws(' ', store, status, verdict, block_count)")
                        .collectAsList())
                .extracting(row -> row.getString(0))
                .containsExactly(
                        "0 solved sound 2",
                        "1 refused unknown",
                        "2 refused unknown",
                        "3 solved doubtful 2",
                        "4 solved sound 2");
        assertThat(Stores.lines(out()).get("1").get("refusal").asText()).contains("gives 1 draw");
        assertThat(Stores.lines(out()).get("2").get("refusal").asText()).contains("part-99.parquet is corrupt");
        assertThat(result.summary())
                .contains(
                        "Posteriors: 3 solved (2 sound, 1 doubtful), 0 left with their earlier blocks, and 2 refused.",
                        "In 2 posteriors, as in store=1: There are no blocks");
        assertThat(Files.readString(out().resolve("report.html")))
                .containsSubsequence("worst first", "store=1", "store=2", "store=3", "store=0");
    }

    @Test
    void theReportSaysWhichBlockingsRecur() throws IOException {
        PosteriorBlocks.ofDraws(WIDE.drop("b5", "b6"))
                .runEach(into(BlockOptions.builder().blocks(2)));
        assertThat(Files.readString(out().resolve("report.html")))
                .containsSubsequence(
                        "have 2 distinct sets of blocks",
                        "<td>3</td><td>store=0</td><td>{b1, b3} {b2, b4}</td>",
                        "<td>2</td><td>store=1</td><td>{b1, b2} {b3, b4}</td>");
    }

    @Test
    void anUnsoundPosteriorKeepsItsEarlierBlocksNightAfterNight() throws IOException {
        BlockOptions.Builder nightly = usual().requireSound().coordinates().saveCorrelation();
        Posteriors first = PosteriorBlocks.ofDraws(WIDE)
                .runEach(into(usual().requireSound().coordinates().saveCorrelation()));
        JsonNode before = Stores.lines(out()).get("2");
        Map<String, List<Row>> tables = new HashMap<>();
        List.of("blocks", "silhouette", "proposals", "coordinates")
                .forEach(name -> tables.put(
                        name, first.table(SPARK, name).where("store = 2").collectAsList()));
        byte[] correlation =
                Files.readAllBytes(out().resolve(before.get("correlation").asText()));

        // Store 0 has gone, and store 5 is new and unsound.
        Dataset<Row> later = Stores.wide(STORES + 1, 2, 2, 5).where("store > 0");
        BlockOptions options = into(nightly);
        for (BlockOptions night : List.of(
                options, options.toBuilder().compareWith(out().toString()).build())) {
            Posteriors result = PosteriorBlocks.ofDraws(later).runEach(night);
            assertThat(result.all())
                    .extracting(posterior -> posterior.status() + " " + posterior.verdict())
                    .containsExactly(
                            "SOLVED SOUND", "KEPT DOUBTFUL", "SOLVED SOUND", "SOLVED SOUND", "REFUSED DOUBTFUL");
            JsonNode kept = Stores.lines(out()).get("2");
            assertThat(kept.get("status").asText()).isEqualTo("kept");
            assertThat(kept.get("refusal").asText()).contains("The chains disagree");
            assertThat(List.of("blocks", "trust", "run"))
                    .allMatch(key -> kept.get(key).equals(before.get(key)));
            tables.forEach((name, rows) -> assertThat(
                            result.table(SPARK, name).where("store = 2").collectAsList())
                    .isNotEmpty()
                    .isEqualTo(rows));
            assertThat(out().resolve(kept.get("correlation").asText())).hasBinaryContent(correlation);
        }
        assertThat(Stores.lines(out()).get("3").at("/comparison/adjusted_rand").asDouble())
                .isEqualTo(1);
        assertThat(PosteriorBlocks.ofCorrelationFile(
                                SPARK,
                                out() + "/"
                                        + Stores.lines(out())
                                                .get("2")
                                                .get("correlation")
                                                .asText())
                        .run(usual().build())
                        .blocks())
                .isEqualTo(ALONE.get(2).blocks());
    }

    @Test
    void aSamplerThatWroteNothingLosesNoBlocks() throws IOException {
        String draws = Data.csv(Data.draws(1, 1000, 4));
        List.of("1.0", "2.0").forEach(store -> Data.write(folder, "draws/store=" + store + "/d.csv", draws));
        BlockOptions nightly = into(BlockOptions.builder().requireSound().compareWith(folder + "/absent"));
        files().runEach(nightly);
        Data.write(folder, "draws/store=2.0/d.csv", "");
        Data.write(folder, "draws/store=x/d.csv", draws);
        Posteriors result = files().runEach(nightly);
        assertThat(result.with(Posterior.Status.KEPT))
                .singleElement()
                .satisfies(kept -> assertThat(kept.reason()).contains("is empty"));
        assertThat(result.table(SPARK, "blocks").where("store = '2.0'").count()).isEqualTo(4);

        String part = "blocks.parquet/part-%05d.parquet"
                .formatted(Stores.lines(out()).get("2.0").get("part").asInt());
        Data.write(out(), part, "damaged by a copy that was cut off");
        assertThatThrownBy(() -> files().runEach(nightly))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(part + " is corrupt");
        Files.delete(out().resolve(part));
        assertThatThrownBy(() -> files().runEach(nightly))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("lacks " + part);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    1   | NA    | [null, 1]
    7   | 1e+05 | [7.0, 100000.0]
    EU  | NA    | [EU, NA]
    1   | 1.0   | may be one key or two
    """)
    void keysInTextAreReadAsRAndPandasWriteThem(String first, String second, String expected) {
        List<String> rows =
                Data.csv(List.of("a", "b", "c"), Data.draws(1, 100, 3)).lines().toList();
        // A folder above the path is no key.
        Path file = Data.write(
                folder,
                "store=9/d.csv",
                IntStream.range(0, rows.size())
                        .mapToObj(row -> rows.get(row) + "," + (row == 0 ? "store" : row <= 50 ? first : second) + "\n")
                        .collect(Collectors.joining()));
        Supplier<Posteriors> run = () ->
                PosteriorBlocks.ofDrawFiles(SPARK, List.of(file.toString())).runEach(into(BlockOptions.builder()));
        if (expected.startsWith("[")) {
            assertThat(run.get().all().stream()
                            .map(posterior -> posterior.by().get("store"))
                            .toList())
                    .hasToString(expected);
        } else {
            assertThatThrownBy(run::get).hasMessageContaining(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".log_weight", "w"})
    void weightsThatAreAllMissingAreRefused(String column) {
        BlockOptions.Builder options = column.equals("w") ? usual().weights(column) : usual();
        Posteriors result = PosteriorBlocks.ofDraws(WIDE.withColumn(column, expr("if(store = 1, null, 1d)")))
                .runEach(into(options));
        assertThat(result.with(Posterior.Status.REFUSED))
                .singleElement()
                .satisfies(refused -> assertThat(refused.reason()).contains("is no weight"));
    }

    @Test
    void comparisonsAreByKey() throws IOException {
        PosteriorBlocks.ofDraws(WIDE.drop("b5", "b6")).runEach(into(usual()));
        Dataset<Row> swapped =
                WIDE.drop("b5", "b6").where("store < 4").withColumn("store", expr("if(store < 2, 1 - store, store)"));
        BlockOptions options = into(usual().compareWith(out().toString()).maxCostRatio(1.5));
        assertThatThrownBy(() -> PosteriorBlocks.ofDraws(swapped).runEach(options))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageMatching("the earlier blocks of store=[01] would cost .*");
        assertThat(Stores.lines(out()).values())
                .extracting(line -> line.at("/comparison/moved").size())
                .containsExactly(2, 2, 0, 0);
        assertThat(Files.readString(out().resolve("report.html")))
                .contains(
                        "2 of 4 posteriors changed their blocks",
                        "The draws lack 1 posterior of the earlier result, whose blocks this one lacks too: 4.");
    }

    @Test
    void aTaskThatCannotSeeTheFolderReturnsItsFilesToTheDriver() throws IOException {
        List<Path> hidden = new ArrayList<>();
        ProgressListener hiding = (stage, share, time) -> {
            for (File staging :
                    stage.equals("Solving the posteriors") ? folder.toFile().listFiles() : new File[0]) {
                if (new File(staging, "mark").delete()) {
                    hidden.add(staging.toPath());
                }
            }
        };
        assertEachAsAlone(PosteriorBlocks.ofDraws(SHUFFLED).withProgress(hiding).runEach(into(usual())));
        assertThat(hidden).hasSize(1);
    }

    @Test
    void aStoreThatMovesByCopyingReplacesAndKeepsToo() throws IOException {
        SparkSession remote = SPARK.newSession();
        remote.conf().set(GuardedFileSystem.SETTING, GuardedFileSystem.class.getName());
        String out = "guarded://" + folder + "/ours/out";
        BlockOptions nightly = usual().by("store")
                .requireSound()
                .compareWith(out)
                .output(out)
                .overwrite()
                .build();
        for (Dataset<Row> night : List.of(WIDE, Stores.wide(STORES, 2, 2))) {
            files(night.write());
            PosteriorBlocks.ofDrawFiles(remote, List.of(folder + "/draws")).runEach(nightly);
        }
        assertThat(Data.list(folder.resolve("ours"))).containsExactly("out");
        assertThat(Stores.lines(folder.resolve("ours/out"))
                        .get("2")
                        .get("status")
                        .asText())
                .isEqualTo("kept");
        assertThat(SPARK.read().parquet(folder + "/ours/out/blocks.parquet").count())
                .isEqualTo(ALONE.stream().mapToInt(one -> one.names().size()).sum());
    }

    @Test
    void aFaultOfTheWholeRunLeavesTheLastResult() throws IOException {
        PosteriorBlocks input = PosteriorBlocks.ofDraws(WIDE);
        Posteriors last = input.runEach(into(usual()));
        Map<BlockOptions, String> faults = Map.of(
                into(usual().include("nothing")),
                        "none of the 5 posteriors by store was solved. For store=0: --include 'nothing' matches no parameter",
                into(usual(), "shop"), "--by 'shop' names no column of the Dataset",
                into(usual().compareWith(out().toString()), "store", "chain"),
                        "is by store, and this run by store, chain",
                usual().by("store").build(), "--output");
        faults.forEach((options, message) -> assertThatThrownBy(() -> input.runEach(options))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message));
        assertThatThrownBy(() -> PosteriorBlocks.ofDraws(Stores.alone(WIDE, 0))
                        .run(usual().compareWith(out().toString()).build()))
                .hasMessageContaining("from a run with --by");
        assertThatThrownBy(() -> input.run(into(usual()))).hasMessageContaining("runEach");
        assertThatThrownBy(() -> PosteriorBlocks.ofDraws(WIDE.where("false")).runEach(into(usual())))
                .hasMessageContaining("has no rows");
        assertThatThrownBy(() -> PosteriorBlocks.ofDraws(WIDE.withColumn("store", expr("1e17 + 64 * store")))
                        .runEach(into(usual())))
                .hasMessageContaining("two keys may have become one");
        assertEachAsAlone(last);

        Data.write(out(), "blocks.parquet/mine.txt", "notes");
        assertThatThrownBy(() -> input.runEach(into(usual()))).hasMessageContaining("holds blocks.parquet/mine.txt");
    }

    @Test
    void aDryRunCountsThePosteriorsAndDescribesTheFirst() {
        assertThat(PosteriorBlocks.ofDraws(SHUFFLED).dryRun(usual().by("store").build()))
                .contains(
                        "Posteriors: 5 by store",
                        "2 chains, 400 draws",
                        "Parameters: 4 (b1, b2, b3, b4)",
                        "no value: b5, b6");
    }
}
