package io.posteriorblocks.internal.output;

import io.posteriorblocks.JointMove;
import io.posteriorblocks.internal.coordinates.Coordinates;
import io.posteriorblocks.internal.report.HeatMapGrid;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.MoveFit;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a result's Parquet files, for R, which reads no Parquet by itself. They go to {@code arrays.json} and
 * into the exported R files, where {@code with_arrays} gives them their shapes.
 */
final class ResultArrays {
    private record Content(
            String version,
            Map<String, byte[]> arrays,
            @Nullable HeatMapGrid heatMap) {}

    private ResultArrays() {}

    static void writeJson(Writer out, Result result, @Nullable HeatMapGrid heatMap) throws IOException {
        Json.MAPPER
                .writerWithDefaultPrettyPrinter()
                .writeValue(out, new Content(Provenance.release(), all(result), heatMap));
    }

    static Map<String, byte[]> all(Result result) {
        Map<String, byte[]> arrays = figures(result);
        arrays.putAll(forSamplers(result));
        result.coordinates()
                .ifPresent(coordinates -> arrays.put(
                        "coordinates", bytes(coordinates, result.names().size())));
        return arrays;
    }

    /** Each figure that any parameter has, by position. */
    static Map<String, byte[]> figures(Result result) {
        Map<String, byte[]> arrays = new LinkedHashMap<>();
        for (ParameterFigure figure : ParameterFigure.all(result)) {
            double[] values = Indexes.numeric(
                    result.names().size(), i -> figure.at().apply(i + 1).orElse(Double.NaN));
            if (!DoubleStream.of(values).allMatch(Double::isNaN)) {
                arrays.put(figure.name(), bytes(values));
            }
        }
        return arrays;
    }

    /** The proposals' upper triangles, column by column, and the joint move's matrices, row by row. */
    static Map<String, byte[]> forSamplers(Result result) {
        Map<String, byte[]> arrays = new LinkedHashMap<>();
        if (!result.proposals().isEmpty()) {
            arrays.put(
                    "proposals",
                    bytes(result.proposals().stream()
                            .flatMap(matrix ->
                                    IntStream.range(0, matrix.length).mapToObj(i -> Arrays.copyOf(matrix[i], i + 1)))
                            .toArray(double[][]::new)));
        }
        MoveFit fit = result.advice().move();
        if (fit != null) {
            JointMove move = fit.move();
            arrays.put("centre", bytes(move.centre()));
            arrays.put("shift", bytes(move.shift()));
            arrays.put("stretch", bytes(move.stretch()));
            arrays.put("covariance", bytes(move.covariance()));
            MoveFit.Series series = fit.series();
            if (series != null) {
                arrays.put("series_slopes", bytes(series.slopes()));
                arrays.put("series_stretch", bytes(series.stretch()));
            }
        }
        return arrays;
    }

    /** The numbers of {@code coordinates.parquet}, row by row. The factors come last, since their lengths differ. */
    private static byte[] bytes(Coordinates coordinates, int parameters) {
        List<Coordinates.Row> rows = Indexes.list(parameters, i -> coordinates.at(i + 1));
        Stream<double[]> even = rows.stream()
                .flatMap(row -> Stream.of(
                        new double[] {row.centre(), row.block(), row.link(), row.decay()},
                        row.shift(),
                        row.stretch(),
                        row.innerStretch(),
                        row.directions()));
        return bytes(
                Stream.concat(even, rows.stream().map(Coordinates.Row::factor)).toArray(double[][]::new));
    }

    /** Big-endian doubles, which JSON and R source hold in base 64. */
    private static byte[] bytes(double[]... rows) {
        ByteBuffer bytes =
                ByteBuffer.allocate(Stream.of(rows).mapToInt(row -> row.length).sum() * Double.BYTES);
        Stream.of(rows).forEach(bytes.asDoubleBuffer()::put);
        return bytes.array();
    }
}
