package io.posteriorblocks.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberPagesTest {
    private static final MessageType SCHEMA =
            MessageTypeParser.parseMessageType("message table { required int32 i; required double x; }");

    /** The filter makes Spark skip row groups by their statistics. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1 << 18, 600_001})
    void sparkReadsEveryRowOfEveryRowGroup(int count, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("numbers.parquet");
        try (FSDataOutputStream out = new FSDataOutputStream(Files.newOutputStream(file), null)) {
            new ParquetTable(
                            SCHEMA,
                            Map.of(),
                            IntStream.range(0, count)
                                    .mapToObj(i -> new Object[] {i, -i / 4.0})
                                    .iterator())
                    .write(out, new Configuration());
        }

        Dataset<Row> read = TestSpark.session().read().parquet(file.toString());
        assertThat(NumberPages.canWrite(SCHEMA)).isTrue();
        assertThat(read.where("x = -i / 4").select("i").distinct().count()).isEqualTo(count);
        assertThat(read.where("i >= 500000").count()).isEqualTo(Math.max(0, count - 500_000));
        assertThat(read.where("x > -1").count()).isEqualTo(Math.min(4, count));
    }
}
