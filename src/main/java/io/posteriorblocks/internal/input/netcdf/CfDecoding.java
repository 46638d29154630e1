package io.posteriorblocks.internal.input.netcdf;

import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.message.FillValueMessage;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.Labels;
import io.posteriorblocks.internal.values.Indexes;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What stored values mean under the CF conventions, which xarray applies: missing values, packing and dates. */
final class CfDecoding {
    /** NetCDF's fill for floats of both sizes, where a variable names none. */
    private static final double DEFAULT_FILL = 9.969209968386869e36;

    private static final Pattern TIME_UNITS = Pattern.compile(
            "(\\w+?)s? since (\\d{1,4})-(\\d\\d?)-(\\d\\d?)(?:[ T](\\d\\d?):(\\d\\d?)(?::([\\d.]+))?)? ?(Z|UTC|[-+]\\d\\d:?\\d\\d)?");
    private static final List<String> UNITS =
            List.of("day", "hour", "minute", "second", "millisecond", "microsecond", "nanosecond");
    private static final double[] SECONDS = {86_400, 3600, 60, 1, 1e-3, 1e-6, 1e-9};
    private static final int SECONDS_A_DAY = 86_400;

    private CfDecoding() {}

    /** A box of a numeric variable, row-major, with NaN where a value is missing or was never written. */
    static double[] numbers(Hdf5Object variable, int[] offset, int[] size) throws IOException {
        DataType type = variable.type();
        double[] values = new double[IntStream.of(size).reduce(1, Math::multiplyExact)];
        Arrays.fill(values, Double.NaN);
        Hdf5Slab.visit(
                variable,
                offset,
                size,
                (bytes, at, count) -> System.arraycopy(Hdf5Values.numbers(type, bytes, count), 0, values, at, count));
        for (double missing : missingValues(variable)) {
            for (int i = 0; i < values.length; i++) {
                values[i] = values[i] == missing ? Double.NaN : values[i];
            }
        }
        if (type instanceof FixedPoint && variable.text("_Unsigned").equals("true")) {
            Arrays.setAll(values, i -> values[i] + (values[i] < 0 ? Math.scalb(1.0, Byte.SIZE * type.getSize()) : 0));
        }
        for (double scale : variable.numbers("scale_factor")) {
            Arrays.setAll(values, i -> values[i] * scale);
        }
        for (double shift : variable.numbers("add_offset")) {
            Arrays.setAll(values, i -> values[i] + shift);
        }
        return values;
    }

    /** A dimension's coordinates as text, or 0, 1, … if it has none that tell its elements apart. */
    static List<String> labels(@Nullable Hdf5Object dimension, int length) throws IOException {
        List<String> labels =
                dimension != null && hasCoordinates(dimension, length) ? stored(dimension, length) : List.of();
        return new HashSet<>(labels).size() == length ? labels : Indexes.list(length, Integer::toString);
    }

    /** A dimension's coordinates if they are rising numbers, or else null. */
    static double @Nullable [] risingNumbers(@Nullable Hdf5Object dimension, int length) throws IOException {
        if (dimension == null || !hasCoordinates(dimension, length) || !Hdf5Values.isNumeric(dimension.type())) {
            return null;
        }
        double[] values = numbers(dimension, new int[1], new int[] {length});
        return IntStream.range(0, length).allMatch(i -> values[i] > (i == 0 ? -Double.MAX_VALUE : values[i - 1]))
                ? values
                : null;
    }

    private static boolean hasCoordinates(Hdf5Object dimension, int length) {
        if (!dimension.isDataset() || dimension.text("NAME").startsWith("This is a netCDF dimension but not")) {
            return false;
        }
        int[] shape = dimension.shape();
        DataType type = dimension.type();
        boolean characters = shape.length == 2 && Hdf5Values.isText(type) && type.getSize() == 1;
        return (characters || (shape.length == 1 && (Hdf5Values.isText(type) || Hdf5Values.isNumeric(type))))
                && shape[0] == length;
    }

    private static List<String> stored(Hdf5Object dimension, int length) throws IOException {
        int[] shape = dimension.shape();
        DataType type = dimension.type();
        int width = type.getSize() * (shape.length == 2 ? shape[1] : 1);
        ByteBuffer all = ByteBuffer.allocate(
                DrawFile.checkBuffer((double) length * width, dimension.hdf().file(), "a coordinate"));
        Hdf5Slab.visit(
                dimension,
                new int[shape.length],
                shape,
                (bytes, at, count) -> all.put(at * type.getSize(), bytes, 0, bytes.limit()));
        if (shape.length == 2) {
            // xarray stores bytes as a matrix of characters.
            return Indexes.list(length, i -> Hdf5Values.text(all.slice(i * width, width)));
        }
        List<String> texts = Hdf5Values.texts(dimension.hdf(), type, all, length);
        if (dimension.text("dtype").equals("bool")) {
            return texts.stream()
                    .map(text -> text.equals("0") ? "False" : "True")
                    .toList();
        }
        Matcher units = TIME_UNITS.matcher(dimension.text("units").strip());
        boolean gregorian = dimension.text("calendar").matches("|standard|(proleptic_)?gregorian");
        try {
            return gregorian && units.matches() && UNITS.contains(units.group(1)) ? dates(texts, units) : texts;
        } catch (DateTimeException | ArithmeticException | NumberFormatException noDates) {
            return texts;
        }
    }

    /** ISO dates, with their times unless all are at midnight. */
    private static List<String> dates(List<String> counts, Matcher units) {
        IntFunction<String> part = group -> Objects.requireNonNullElse(units.group(group), "0");
        IntUnaryOperator whole = group -> Integer.parseInt(part.apply(group));
        long origin = LocalDate.of(whole.applyAsInt(2), whole.applyAsInt(3), whole.applyAsInt(4))
                .toEpochSecond(
                        LocalTime.of(whole.applyAsInt(5), whole.applyAsInt(6)),
                        part.apply(8).matches("[-+].*") ? ZoneOffset.of(part.apply(8)) : ZoneOffset.UTC);
        BigDecimal unit = BigDecimal.valueOf(SECONDS[UNITS.indexOf(units.group(1))]);
        List<Instant> instants = counts.stream()
                .map(count -> new BigDecimal(count).multiply(unit).add(new BigDecimal(part.apply(7))))
                .map(seconds -> Instant.ofEpochSecond(
                        origin + seconds.toBigInteger().longValueExact(),
                        seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue()))
                .toList();
        boolean days = instants.stream()
                .allMatch(instant -> instant.getEpochSecond() % SECONDS_A_DAY == 0 && instant.getNano() == 0);
        return instants.stream()
                .map(instant -> days ? Labels.date(instant.getEpochSecond() / SECONDS_A_DAY) : Labels.time(instant))
                .toList();
    }

    private static double[] missingValues(Hdf5Object variable) {
        DataType type = variable.type();
        // HDF5's own fill is NetCDF's default unless another is named. A fill of 0, or of one byte, may be a real
        // value.
        DoubleStream unwritten = variable
                .message(FillValueMessage.class)
                .filter(fill -> fill.isFillValueDefined()
                        && type.getSize() > 1
                        && fill.getFillValue() != null
                        && fill.getFillValue().hasRemaining())
                .stream()
                .mapToDouble(
                        fill -> Hdf5Values.numbers(type, fill.getFillValue().slice(), 1)[0])
                .filter(fill -> fill != 0);
        boolean single = type.getSize() == Float.BYTES && !(type instanceof FixedPoint);
        return Stream.of(
                        unwritten,
                        DoubleStream.of(variable.numbers("_FillValue")),
                        DoubleStream.of(variable.numbers("missing_value")),
                        DoubleStream.of(DEFAULT_FILL))
                .flatMapToDouble(values -> values)
                .map(value -> single ? (float) value : value)
                .filter(value -> !Double.isNaN(value))
                .distinct()
                .toArray();
    }
}
