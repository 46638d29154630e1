package io.posteriorblocks.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.wording.Words;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Seeded draws in which each parameter loads on one of 20 factors, with a strength, a sign and a scale of its own. */
final class Planted {
    private static final int BLOCKS = 20;

    private final int draws;
    private final int parameters;
    private final int[] blocks;
    private final double[] signals;
    private final double[] noises;

    @FunctionalInterface
    interface Writing {
        void to(Path path) throws IOException;
    }

    Planted(int draws, int parameters) {
        this.draws = draws;
        this.parameters = parameters;
        SplittableRandom random = new SplittableRandom(parameters);
        this.blocks = random.ints(parameters, 0, BLOCKS).toArray();
        this.signals = new double[parameters];
        this.noises = new double[parameters];
        for (int j = 0; j < parameters; j++) {
            double loading = random.nextDouble(0.7, 0.9);
            double scale = Math.exp(random.nextGaussian()) * (random.nextBoolean() ? 1 : -1);
            signals[j] = scale * loading;
            noises[j] = scale * Math.sqrt(1 - loading * loading);
        }
    }

    int draws() {
        return draws;
    }

    Blocking blocks() {
        return Blocking.of(blocks);
    }

    /** The operations of the two products. */
    double operations() {
        return ((double) draws + parameters) * parameters * parameters;
    }

    Path npy(Path folder) throws IOException {
        return once(folder, draws + "x" + parameters + ".npy", path -> writeNpy(path, draws, parameters, this::draw));
    }

    /** Two chains of nullable doubles, with Snappy and the row groups of 128 MB that Spark writes. */
    Path parquet(Path folder) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType(IntStream.range(0, parameters)
                .mapToObj(j -> "optional double x" + j + ";")
                .collect(Collectors.joining("", "message draws {", "}")));
        return once(folder, draws + "x" + parameters + ".parquet", path -> {
            Files.createDirectories(path);
            IntStream.range(0, 2).parallel().forEach(part -> {
                try (ParquetWriter<Group> out = ExampleParquetWriter.builder(
                                new LocalOutputFile(path.resolve("chain-" + part + ".parquet")))
                        .withType(schema)
                        .withCompressionCodec(CompressionCodecName.SNAPPY)
                        .withDictionaryEncoding(false)
                        .build()) {
                    for (int row = part * draws / 2; row < (part + 1) * draws / 2; row++) {
                        Group group = new SimpleGroup(schema);
                        double[] values = draw(row);
                        IntStream.range(0, parameters).forEach(j -> group.add(j, values[j]));
                        out.write(group);
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        });
    }

    /** One chain, with the five decimals that make about Stan's six digits. */
    Path stan(Path folder) throws IOException {
        return once(folder, draws + "x" + parameters + ".csv", path -> {
            try (Writer out = Files.newBufferedWriter(path)) {
                out.write(
                        "# stan_version_major = 2\n# method = sample (Default)\n#     save_warmup = false (Default)\nlp__,stepsize__");
                out.write(IntStream.rangeClosed(1, parameters)
                        .mapToObj(j -> ",theta." + j)
                        .collect(Collectors.joining("", "", "\n# Adaptation terminated\n")));
                for (int row = 0; row < draws; row++) {
                    out.write("-7.25,0.1");
                    for (double value : draw(row)) {
                        out.write(","
                                + BigDecimal.valueOf(Math.round(value * 1e5), 5).toPlainString());
                    }
                    out.write('\n');
                }
            }
        });
    }

    static void writeNpy(Path path, int rows, int columns, IntFunction<double[]> values) throws IOException {
        String header = String.format(
                Locale.ROOT,
                "%-117s\n",
                "{'descr': '<f8', 'fortran_order': False, 'shape': (" + rows + ", " + columns + "), }");
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
            out.write(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
            byte[] bytes = new byte[columns * Double.BYTES];
            for (int row = 0; row < rows; row++) {
                ByteBuffer.wrap(bytes)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asDoubleBuffer()
                        .put(values.apply(row));
                out.write(bytes);
            }
        }
    }

    private double[] draw(int row) {
        SplittableRandom random = new SplittableRandom(1_000_003L * parameters + row).split();
        double[] factors =
                DoubleStream.generate(random::nextGaussian).limit(BLOCKS).toArray();
        double[] values = new double[parameters];
        Arrays.setAll(values, j -> signals[j] * factors[blocks[j]] + noises[j] * random.nextGaussian());
        return values;
    }

    /** Makes the file unless it is there, and reads it, so that every contender finds it in the page cache. */
    static Path once(Path folder, String name, Writing writing) throws IOException {
        Path path = folder.resolve(name);
        if (!Files.exists(path)) {
            Path partial = folder.resolve("partial-" + UUID.randomUUID());
            writing.to(partial);
            Files.move(partial, path);
        }
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, OutputStream.nullOutputStream());
            }
        }
        return path;
    }

    @Override
    public String toString() {
        return Words.number(draws) + " x " + Words.number(parameters);
    }
}
