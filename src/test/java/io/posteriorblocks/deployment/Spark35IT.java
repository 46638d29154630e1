package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Stores;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark 3.5 brings other versions of Scala, Parquet, ORC and Jackson, so all that calls them is run on it. */
@Tag("deployment")
class Spark35IT {
    @TempDir
    Path folder;

    private void blocks(Object... args) throws IOException, InterruptedException {
        Command.run(Packaged.on(Packaged.spark35(), Packaged.SCRIPT, List.of(args)))
                .succeeded();
    }

    @Test
    void theLibraryTakesADataset() throws IOException, InterruptedException {
        Packaged.assertExampleRuns(folder, Packaged.spark35());
    }

    @Test
    void aTableThatIsPartitionedByItsKeyIsReadByItsFiles() throws IOException, InterruptedException {
        Stores.wide(3, 1).write().partitionBy("store").parquet(folder + "/stores");
        blocks("--table", "parquet.`" + folder + "/stores`", "--by", "store", "--output", folder.resolve("out"));
        assertThat(Stores.lines(folder.resolve("out"))
                        .get("2")
                        .at("/run/source")
                        .asText())
                .contains("store=2");
    }

    @Test
    void everyReaderAndWriterWorks() throws IOException, InterruptedException {
        Dataset<Row> draws = TestSpark.session()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(Packaged.THEOPH.toString());
        draws.write().orc(folder + "/orc");
        draws.drop(".chain", ".iteration").selectExpr("array(*) as v").write().parquet(folder + "/parquet");
        Path zipped = Data.write(
                folder, "draws.gz", Data.gzip(Files.readString(Packaged.THEOPH).getBytes(StandardCharsets.UTF_16)));
        Path out = folder.resolve("out");

        for (List<Object> input : List.<List<Object>>of(
                List.of("--draws", folder + "/orc"),
                List.of("--draws", folder + "/parquet"),
                List.of("--table", "parquet.`" + folder + "/parquet`"),
                List.of("--draws", zipped),
                List.of("--correlation", folder.resolve("saved")))) {
            blocks(Stream.concat(
                            input.stream(),
                            Stream.of(
                                    "--blocks",
                                    "2:20",
                                    "--proposals",
                                    "conditional",
                                    "--save-correlation",
                                    "--output",
                                    out,
                                    "--overwrite"))
                    .toArray());
            Packaged.assertTheophBlocks(out);
            Data.write(folder, "saved", Files.readAllBytes(out.resolve("correlation.parquet")));
        }
        blocks(
                "--draws",
                Data.RESOURCES.resolve("arviz/chunked.nc"),
                "--burn-in",
                "1",
                "--output",
                folder.resolve("arviz"));
        blocks(
                "--draws",
                Data.generated("theoph-coda"),
                "--objective",
                "mixing",
                "--max-size",
                "20",
                "--output",
                folder.resolve("coda"));
    }
}
