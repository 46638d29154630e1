package io.posteriorblocks.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** Draws for tests. */
public final class Data {
    public static final Path RESOURCES = Path.of("src/test/resources");

    /** Other people's files, which are not part of the project. */
    public static final Path SHARED = Path.of("../shared");

    private Data() {}

    public static Path generated(String name) {
        return RESOURCES.resolve("data/generated").resolve(name);
    }

    /** Skips the test where the file is absent. */
    public static Path sample(String name) {
        Path path = SHARED.resolve("data/public").resolve(name);
        if (!Files.exists(path)) {
            Programs.skip("the public sample " + name + " is absent");
        }
        return path;
    }

    /** Gaussian draws in which each parameter loads on one of a few factors. */
    public static double[][] draws(long seed, int rows, int columns) {
        Random random = new Random(seed);
        int[] factor = random.ints(columns, 0, 1 + columns / 5).toArray();
        double[] loading = random.doubles(columns, -2, 2).toArray();
        double[][] draws = new double[rows][columns];
        for (double[] row : draws) {
            double[] factors =
                    DoubleStream.generate(random::nextGaussian).limit(columns).toArray();
            Arrays.setAll(row, j -> loading[j] * factors[factor[j]] + random.nextGaussian());
        }
        return draws;
    }

    public static String csv(List<String> names, double[][] rows) {
        Stream<String> lines = Stream.of(rows)
                .map(row -> DoubleStream.of(row).mapToObj(Double::toString).collect(Collectors.joining(",")));
        return names.stream()
                        .map(name -> '"' + name.replace("\"", "\"\"") + '"')
                        .collect(Collectors.joining(",", "", "\n"))
                + lines.collect(Collectors.joining("\n", "", "\n"));
    }

    public static String csv(double[][] rows) {
        return csv(IntStream.range(0, rows[0].length).mapToObj(j -> "x" + j).toList(), rows);
    }

    public static Path write(Path folder, String name, String text) {
        return write(folder, name, text.getBytes(UTF_8));
    }

    public static Path write(Path folder, String name, byte[] bytes) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.write(folder.resolve(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(bytes);
        }
        return zipped.toByteArray();
    }

    /** A version 1 .npy file with this header, and the values in storage order. */
    public static byte[] npy(String type, String fortran, String shape, double... values) {
        String header = "{'descr': '" + type + "', 'fortran_order': " + fortran + ", 'shape': (" + shape + "), }\n";
        ByteBuffer bytes = ByteBuffer.allocate(10 + header.length() + values.length * (type.endsWith("4") ? 4 : 8));
        bytes.put(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
        bytes.order(type.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        for (double value : values) {
            if (type.endsWith("4")) {
                bytes.putFloat((float) value);
            } else {
                bytes.putDouble(value);
            }
        }
        return bytes.array();
    }

    public static JsonNode json(Path path) throws IOException {
        return new ObjectMapper().readTree(path.toFile());
    }

    public static List<String> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }
}
