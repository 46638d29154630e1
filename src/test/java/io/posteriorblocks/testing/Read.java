package io.posteriorblocks.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.Chunk;
import io.posteriorblocks.internal.input.Draws;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.Sources;
import io.posteriorblocks.internal.input.Tally;
import io.posteriorblocks.internal.job.Job;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.spark.Sizes;
import io.posteriorblocks.internal.wording.Remarks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import scala.Tuple2;

/** What the input stage makes of something: the names, the draws in order, and what the user is told. */
public record Read(
        List<String> names, double[][] draws, String description, List<String> notes, List<String> warnings) {
    public static Read of(Path... paths) {
        return of(BlockOptions.builder(), paths);
    }

    public static Read of(BlockOptions.Builder options, Path... paths) {
        return of(TestSpark.TINY, TestSpark.files(paths), options);
    }

    public static Read of(Dataset<Row> draws, BlockOptions.Builder options) {
        return of(TestSpark.TINY, new Input.Rows(draws), options);
    }

    public static Read of(Sizes sizes, Input input, BlockOptions.Builder options) {
        Cluster cluster = TestSpark.cluster(sizes);
        return Job.with(cluster, input, options.build(), unused -> {
            Remarks remarks = new Remarks();
            Draws draws = (Draws) Sources.open(input, cluster, options.build(), remarks);
            List<double[]> rows = new ArrayList<>();
            Tally tally = new Tally();
            for (Tuple2<double[][], Tally> part : draws.chunks()
                    .map(chunk -> new Tuple2<>(rowsOf(chunk), chunk.tally()))
                    .collect()) {
                rows.addAll(List.of(part._1()));
                tally.add(part._2());
            }
            tally.tell(remarks);
            return new Read(
                    draws.names(),
                    rows.toArray(double[][]::new),
                    draws.description(),
                    remarks.notes(),
                    remarks.warnings());
        });
    }

    public static void assertRefused(ThrowingCallable action, String... words) {
        assertThatThrownBy(action).isInstanceOf(InvalidInputException.class).hasMessageContainingAll(words);
    }

    public double[] column(int index) {
        return Stream.of(draws).mapToDouble(row -> row[index]).toArray();
    }

    private static double[][] rowsOf(Chunk chunk) {
        return IntStream.range(0, chunk.rows())
                .mapToObj(row -> IntStream.range(0, chunk.parameters())
                        .mapToDouble(c -> chunk.values()[c * chunk.stride() + row])
                        .toArray())
                .toArray(double[][]::new);
    }
}
