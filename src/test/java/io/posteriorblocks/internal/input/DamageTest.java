package io.posteriorblocks.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.formats.FormatDetector;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.ParameterSelection;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.storage.FileListing;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Words;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded properties of the readers, which run here without Spark so that thousands of cases take seconds. */
class DamageTest {
    private static final Storage STORAGE = new Storage(new Configuration());

    @TempDir
    Path folder;

    private static List<String> rows(Path path, long splitBytes, int batchRows) throws IOException {
        return rows(path, splitBytes, batchRows, all -> all);
    }

    private static List<String> rows(Path path, long splitBytes, int batchRows, UnaryOperator<int[]> choice)
            throws IOException {
        List<String> rows = new ArrayList<>();
        List<StoredFile> stored = FileListing.of(STORAGE, List.of(path.toString()), new Messages());
        DrawFile file = FormatDetector.open(stored, BlockOptions.defaults(), new Messages())
                .get(0);
        int[] columns = choice.apply(ParameterSelection.of(file.header(), BlockOptions.defaults(), new Messages())
                .columns());
        for (Split split : file.cutter().cut(splitBytes, 1 << 20)) {
            try (Split.Reader reader = split.open(new Batches(new Projection(columns, new int[0]), batchRows))) {
                Iterators.until(reader::next).forEachRemaining(batch -> {
                    for (int r = 0; r < batch.rows(); r++) {
                        int row = r;
                        rows.add(Arrays.toString(IntStream.range(0, columns.length)
                                .mapToDouble(slot -> batch.number(slot, row))
                                .toArray()));
                    }
                });
            }
        }
        return rows;
    }

    private static List<String> spelled(double[][] draws) {
        return Stream.of(draws).map(Arrays::toString).toList();
    }

    @Test
    void anySplitOfATextFileGivesTheSameDraws() throws IOException {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            // Some lines are longer than the reader's buffer.
            double[][] draws = Data.draws(seed, 4 + random.nextInt(12), seed < 3 ? 5000 : 2 + random.nextInt(4));
            List<String> ends = List.of("\n", "\r\n", "\r", "\n\n", "\r\n# note\r\n", "\n , \n");
            String text = Data.csv(draws)
                    .lines()
                    .map(line -> line + ends.get(random.nextInt(ends.size())))
                    .collect(Collectors.joining());
            Path path = Data.write(folder, "draws.csv", seed % 2 == 0 ? text.stripTrailing() : text + "0.5");

            assertThat(rows(path, seed < 3 ? 70_000 : 1 + seed % 60, 1 + random.nextInt(5)))
                    .as("seed %d", seed)
                    .isEqualTo(spelled(draws));
        }
    }

    /** Java's own parser is the independent answer. A line of bare numbers takes another path than one with quotes. */
    @ParameterizedTest
    @ValueSource(strings = {",.", ";,", "\t.", " ."})
    void everyNumeralIsReadToItsLastBit(String marks) throws IOException {
        Random random = new Random(marks.hashCode());
        List<String> numerals = new ArrayList<>(List.of(
                "1.5",
                "2.5",
                "-0",
                "-0.0",
                "9007199254740991",
                "9007199254740993",
                "9007199254740993e-2",
                "1e22",
                "1e23",
                "1e-22",
                "1e-23",
                "4.9e-324",
                "1e999",
                "18446744073709551617",
                "0.99999999",
                "1e0005",
                "+5",
                "-.5",
                "5e+003",
                "12345678.5"));
        while (numerals.size() < 20_000) {
            numerals.add(numeral(random));
        }
        for (String quote : List.of("", "\"")) {
            StringBuilder text = new StringBuilder("a" + marks.charAt(0) + "b\n");
            List<String> expected = new ArrayList<>();
            for (int i = 0; i < numerals.size(); i += 2) {
                List<String> pair = numerals.subList(i, i + 2);
                text.append(pair.stream()
                        .map(numeral -> quote + numeral.replace('.', marks.charAt(1)) + quote)
                        .collect(Collectors.joining(marks.substring(0, 1), "", "\n")));
                expected.add(pair.stream().map(Double::valueOf).toList().toString());
            }

            assertThat(rows(Data.write(folder, "numerals.csv", text.toString()), 100_000, 500))
                    .isEqualTo(expected);
        }
    }

    private static String numeral(Random random) {
        return (random.nextBoolean() ? "-" : "")
                + digits(random)
                + (random.nextInt(4) > 0 ? "." + digits(random) : "")
                + (random.nextInt(3) > 0
                        ? ""
                        : List.of("e", "E", "e+", "e-", "E-0").get(random.nextInt(5)) + random.nextInt(30));
    }

    private static String digits(Random random) {
        return random.ints(1 + random.nextInt(random.nextBoolean() ? 4 : 20), 0, 10)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-", "--1", "1-", "1.2.3", "1e", "1e+", "e5", "-.", "1e5.0", "1 2", "1:", "1/", "0x10", "1f"})
    void whatOnlyLooksLikeANumeralIsRefused(String text) throws IOException {
        Path path = Data.write(folder, "draws.csv", "a,b\n" + "1.5,2.5\n".repeat(50) + text + ",1\n1.5,2.5\n");

        Read.assertRefused(() -> rows(path, 1000, 10), "line 52", "'" + text + "' is not a number");
    }

    private byte[] specimen(String kind, double[][] draws) throws IOException {
        byte[] text = Data.csv(draws).getBytes(UTF_8);
        return switch (kind) {
            case "csv" -> text;
            case "stan" ->
                ("# stan_version_major = 2\n# num_warmup = 3\n# thin = 2\n"
                                + Data.csv(draws).replace("x0", "stepsize__"))
                        .getBytes(UTF_8);
            case "gzip" -> Data.gzip(text);
            case "npy" ->
                Data.npy(
                        "<f8",
                        "False",
                        "20, 3",
                        Stream.of(draws).flatMapToDouble(DoubleStream::of).toArray());
            case "hdf5" -> Files.readAllBytes(Data.RESOURCES.resolve("arviz/chunked.nc"));
            default -> {
                Path table = folder.resolve(kind);
                TestSpark.dataset(draws).coalesce(1).write().format(kind).save(table.toString());
                yield Files.readAllBytes(table.resolve(Data.list(table).stream()
                        .filter(name -> name.startsWith("part"))
                        .findFirst()
                        .orElseThrow()));
            }
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "stan", "gzip", "npy", "parquet", "orc", "hdf5"})
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void damageGivesARefusalOrDrawsButNeverACrash(String kind) throws IOException {
        byte[] intact = specimen(kind, Data.draws(1, 20, 3));
        List<String> intactRows = rows(Data.write(folder, "intact", intact), 300, 4);
        // The other formats have no checksum over their values, so a changed digit or bit cannot be noticed.
        boolean checksummed = List.of("gzip", "parquet", "hdf5").contains(kind);
        int refused = 0;
        for (int seed = 0; seed < Integer.getInteger("damage.seeds", 250); seed++) {
            Random random = new Random(seed);
            byte[] bytes = Arrays.copyOf(intact, seed % 4 == 0 ? random.nextInt(intact.length) : intact.length);
            for (int hit = 0; seed % 4 > 0 && hit <= seed % 3; hit++) {
                bytes[random.nextInt(bytes.length)] =
                        seed % 4 == 1 ? (byte) "\",\n #[;".charAt(random.nextInt(7)) : (byte) random.nextInt(256);
            }
            try {
                List<String> read = rows(Data.write(folder, "damaged", bytes), 300, 4);
                if (checksummed) {
                    assertThat(read).as("the values, seed %d", seed).isEqualTo(intactRows);
                }
                assertThat(bytes.length == intact.length
                                || List.of("csv", "stan").contains(kind)
                                || bytes.length < 8)
                        .as("a cut-off file was read, seed %d", seed)
                        .isTrue();
            } catch (InvalidInputException refusal) {
                assertThat(refusal).hasMessageContaining("damaged");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(50);
    }

    /** ORC has no checksums. A flip that passes its statistics must be too small to matter, or hit no value. */
    @ParameterizedTest
    @ValueSource(strings = {"none", "snappy", "zlib", "zstd"})
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aFlippedBitInOrcIsRefusedOrHarmless(String codec) throws IOException {
        Path table = folder.resolve(codec);
        TestSpark.dataset(Data.draws(1, 40, 3))
                .selectExpr("x0", "cast(x1 as float) x1", "cast(1000 * x2 as int) x2", "array(x0, x1) y")
                .coalesce(1)
                .write()
                .option("compression", codec)
                .orc(table.toString());
        byte[] intact = Files.readAllBytes(table.resolve(Data.list(table).stream()
                .filter(name -> name.startsWith("part"))
                .findFirst()
                .orElseThrow()));
        double[] expected = numbers(rows(Data.write(folder, "intact", intact), 300, 16));
        int contradictions = 0;
        for (int bit = 0; bit < 8 * intact.length; bit += Integer.getInteger("damage.step", 29)) {
            byte[] bytes = intact.clone();
            bytes[bit / 8] ^= (byte) (1 << bit % 8);
            try {
                double[] read = numbers(rows(Data.write(folder, "damaged", bytes), 300, 16));
                assertThat(read).as("bit %d", bit).containsExactly(expected, within(1e-9));
            } catch (InvalidInputException refusal) {
                contradictions += refusal.getMessage().contains("contradict its own statistics") ? 1 : 0;
            }
        }
        assertThat(contradictions).isGreaterThan(20);
    }

    private static double[] numbers(List<String> rows) {
        return rows.stream()
                .flatMap(row -> Stream.of(row.replaceAll("[\\[\\] ]", "").split(",", -1)))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Test
    void otherKindsOfFileAreToldHowToExport() throws IOException {
        Map<String, byte[]> files = Map.of(
                "readRDS", Data.gzip("X\n\0\0\0\3\0\4\2\2".getBytes(ISO_8859_1)),
                "load()", Data.gzip("RDX3\nX\n\0\0\0\3".getBytes(ISO_8859_1)),
                "Save As", "PK\3\4\24\0[Content_Types].xml".getBytes(ISO_8859_1),
                "unknown kind", new byte[] {0x7f, 'E', 'L', 'F', 2, 1},
                "needs 8000000000000000000000000 bytes", Data.npy("<f8", "False", "1000000000000, 1000000000000", 1),
                "astype", Data.npy("<i8", "False", "1, 1", 1));
        files.forEach(
                (words, bytes) -> Read.assertRefused(() -> Read.of(Data.write(folder, "fit", bytes)), "fit", words));
    }

    /** The first pass over a table asks for few columns or none, and must see the rows that the full read sees. */
    @Test
    void anyChoiceOfColumnsGivesTheSameRows() throws IOException {
        for (int seed = 0; seed < 400; seed++) {
            Random random = new Random(seed);
            List<String> separators = List.of(List.of(","), List.of(", ", ","), List.of("\t"), List.of(" ", "   "))
                    .get(seed % 4);
            double[][] draws = Data.draws(seed, 14, 3 + random.nextInt(9));
            StringBuilder text = new StringBuilder(
                    Data.csv(draws).lines().findFirst().orElseThrow().replace(",", separators.get(0)));
            for (double[] row : draws) {
                text.append(random.nextInt(4) == 0 ? " \n" : "\n");
                for (int c = 0; c < row.length; c++) {
                    row[c] = c == 0 || random.nextInt(3) == 0 ? Math.rint(row[c] * 9) + 0.0 : row[c];
                    String numeral = row[c] == Math.rint(row[c]) && c < row.length - 1
                            ? Words.exact(row[c])
                            : Double.toString(row[c]);
                    text.append(c == 0 ? "" : separators.get(random.nextInt(separators.size())));
                    text.append(random.nextInt(c == 0 ? 3 : 40) == 0 ? '"' + numeral + '"' : numeral);
                }
            }
            String almost = "\n" + ("1" + separators.get(0)).repeat(draws[0].length - 1);
            text.append(List.of("", "\n", almost, almost + "-", almost + "1e", almost + "N", "\n1.5\n")
                    .get(seed % 7));
            Path path = Data.write(folder, "draws.csv", text.toString());
            int[] some = IntStream.range(0, draws[0].length)
                    .filter(c -> random.nextInt(4) == 0)
                    .toArray();

            assertThat(rows(path, 100, 5, all -> some))
                    .as("seed %d", seed)
                    .isEqualTo(spelled(Stream.of(draws)
                            .map(row ->
                                    IntStream.of(some).mapToDouble(c -> row[c]).toArray())
                            .toArray(double[][]::new)));
        }
    }

    @Test
    void aShortRowIsRefusedThoughItsColumnsAreNotWanted() {
        Path path =
                Data.write(folder, "draws.csv", "a b c\n" + "1.5 2.5 3.5\n".repeat(30) + "1.5 2.5  \n1.5 2.5 3.5\n");

        Read.assertRefused(() -> rows(path, 1000, 10, all -> new int[0]), "line 32 has 2 values");
    }

    @Test
    void neitherABugNorAnOutageIsCalledDamage() {
        org.apache.hadoop.fs.Path path =
                new org.apache.hadoop.fs.Path(Data.write(folder, "shrunk", "1").toUri());
        StoredFile file = new StoredFile(STORAGE, path, 100);

        assertThatThrownBy(() -> file.decode("text", () -> List.of().get(0))).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> file.decode("text", () -> {
                    try (InputStream in = file.open()) {
                        return in.readAllBytes();
                    }
                }))
                .isInstanceOf(UncheckedIOException.class);
    }
}
