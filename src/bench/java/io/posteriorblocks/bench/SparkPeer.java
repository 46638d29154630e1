package io.posteriorblocks.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.stat.Correlation;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What Spark offers by itself: {@code mllib PATH OUT.npy}, or a scan of {@code parquet PATH} or {@code csv PATH}. */
public final class SparkPeer {
    static final String SCANNED = "scan seconds: ";

    private SparkPeer() {}

    public static void main(String[] args) throws IOException {
        SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.ui.enabled", "false")
                .getOrCreate();
        if (args[0].equals("mllib")) {
            Dataset<Row> draws = spark.read().parquet(args[1]);
            Dataset<Row> vectors = new VectorAssembler()
                    .setInputCols(draws.columns())
                    .setOutputCol("draw")
                    .transform(draws);
            Matrix r = Correlation.corr(vectors, "draw").head().getAs(0);
            Planted.writeNpy(
                    Path.of(args[2]),
                    r.numRows(),
                    r.numCols(),
                    i -> IntStream.range(0, r.numCols())
                            .mapToDouble(j -> r.apply(i, j))
                            .toArray());
        } else {
            // Spark SQL's own start is not part of its scan.
            spark.range(1).write().format("noop").mode("overwrite").save();
            long start = System.nanoTime();
            (args[0].equals("csv") ? csv(spark, args[1]) : spark.read().parquet(args[1]))
                    .write()
                    .format("noop")
                    .mode("overwrite")
                    .save();
            System.out.println(SCANNED + (System.nanoTime() - start) / 1e9);
        }
        spark.stop();
    }

    /** With its schema given, so that Spark reads the file once. */
    private static Dataset<Row> csv(SparkSession spark, String path) throws IOException {
        try (Stream<String> lines = Files.lines(Path.of(path))) {
            String header =
                    lines.filter(line -> !line.startsWith("#")).findFirst().orElseThrow();
            String schema = IntStream.range(0, header.split(",", -1).length)
                    .mapToObj(j -> "c" + j + " double")
                    .collect(Collectors.joining(","));
            return spark.read()
                    .schema(schema)
                    .option("header", true)
                    .option("comment", "#")
                    .csv(path);
        }
    }
}
