package io.posteriorblocks.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** R's answers. src/test/resources/README.md names the versions that gave them. */
class ReferenceCasesTest {
    private static final Set<String> KEYS = Set.of(
            "refusal",
            "or_refuses",
            "or_says",
            "parameter_count",
            "draw_count",
            "names",
            "unclustered",
            "blocks",
            "heights",
            "widths",
            "trust");

    /** Relative tolerances, since the diagnostics are estimates. Other keys of {@code trust} must be equal. */
    private static final Map<String, Double> TRUST_TOLERANCES = Map.of(
            "max_rhat",
            0.005,
            "min_ess",
            0.35,
            "median_ess",
            0.2,
            "max_rank_rhat",
            0.01,
            "min_bulk_ess",
            0.35,
            "min_tail_ess",
            0.35);

    @TempDir
    Path folder;

    static List<Path> ownCases() throws IOException {
        return cases(Data.RESOURCES);
    }

    private static List<Path> cases(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root.resolve("cases"))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("ownCases")
    void agreesWithR(Path file) throws IOException {
        check(file, Data.RESOURCES);
    }

    @ParameterizedTest
    @MethodSource("casesWithTrees")
    void singlePrecisionGivesTheBlocksOfR(Path file) throws IOException {
        JsonNode expected = Data.json(file).get("expect");
        List<String> args = arguments(file, Data.RESOURCES, folder.resolve("out"));
        args.addAll(List.of("--precision", "single"));

        Cli.run(args).succeeded();

        JsonNode actual = Data.json(folder.resolve("out/blocks.json"));
        assertThat(actual.get("warnings").toString()).doesNotContain("single precision");
        assertThat(actual.at("/run/options/precision").asText()).isEqualTo("single");
        assertThat(actual.get("blocks").findValues("positions")).containsExactlyElementsOf(expected.get("blocks"));
        assertThat(numbers(actual.at("/tree/height"))).containsExactly(numbers(expected.get("heights")), within(2e-5));
    }

    static List<Path> casesWithTrees() throws IOException {
        List<Path> found = new ArrayList<>();
        for (Path file : ownCases()) {
            if (!file.getParent().endsWith("formats")
                    && Data.json(file).get("expect").has("heights")) {
                found.add(file);
            }
        }
        return found;
    }

    @Test
    void agreesWithROnPublicSamples() throws IOException {
        Data.sample("SOURCES.tsv");
        int checked = 0;
        for (Path file : cases(Data.SHARED)) {
            if (Files.readString(file).contains("{data}/public/")) {
                check(file, Data.SHARED);
                checked++;
            }
        }
        assertThat(checked).isGreaterThanOrEqualTo(12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    {"block": [[1, 2, 3]]}           | expectations
    {}                               | expectations
    {"widths": {}}                   | heights and widths
    {"blocks": [[1], [2], [3]]}      | blocks of
    {"trust": {"verdict": "absent"}} | trust.verdict
    {"or_says": "never said"}        | a message that matches
    """)
    void anUnknownOrUnmetExpectationFails(String expect, String words) {
        Path file = Data.write(
                folder, "cases/wrong.json", "{\"args\": [\"--parameters\", \"3\"], \"expect\": " + expect + "}");

        assertThatThrownBy(() -> check(file, folder))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(words);
    }

    private void check(Path file, Path root) throws IOException {
        JsonNode expected = Data.json(file).get("expect");
        assertThat(expected.fieldNames())
                .toIterable()
                .as("the expectations of %s", file)
                .isNotEmpty()
                .isSubsetOf(KEYS);
        assertThat(expected.has("widths"))
                .as("heights and widths come together")
                .isEqualTo(expected.has("heights"));
        Path output = folder.resolve(file.getParent().getFileName() + "-" + file.getFileName());
        Command command = Cli.run(arguments(file, root, output));
        JsonNode orSays = expected.path("or_says");
        JsonNode orRefuses = expected.has("or_refuses") ? expected.get("or_refuses") : orSays;
        if (expected.has("refusal") || (command.status() != 0 && says(orRefuses, command.err(), root))) {
            assertThat(command.status()).as(command.err()).isEqualTo(2);
            assertThat(command.err()).doesNotContain("\tat ");
            expected.path("refusal").forEach(word -> assertThat(command.err()).containsIgnoringCase(word.asText()));
            assertThat(output).doesNotExist();
            return;
        }
        command.succeeded();
        JsonNode actual = Data.json(output.resolve("blocks.json"));
        if (actual.get("warnings").valueStream().noneMatch(warning -> says(orSays, warning.asText(), root))) {
            assertThat(expected.fieldNames())
                    .toIterable()
                    .as("%s needs a message that matches %s", file, orRefuses)
                    .anyMatch(key -> !key.startsWith("or_"));
            compare(expected, actual, file);
        }
    }

    private static List<String> arguments(Path file, Path root, Path output) throws IOException {
        List<String> args = new ArrayList<>(List.of("--output", output.toString()));
        Data.json(file)
                .get("args")
                .forEach(arg -> args.add(
                        arg.asText().replace("{data}", root.resolve("data").toString())));
        return args;
    }

    /** Whether a message matches the pattern that a case accepts in place of its answer. Paths do not count. */
    private static boolean says(JsonNode pattern, String message, Path root) {
        String words = message.replaceAll(
                "\\S*" + Pattern.quote(root.resolve("data").toString().replace("../", "")) + "\\S*", "");
        return pattern.isTextual()
                && Pattern.compile("(?is)" + pattern.asText()).matcher(words).find();
    }

    private static void compare(JsonNode expected, JsonNode actual, Path file) {
        Map<Integer, JsonNode> names = new TreeMap<>();
        actual.get("blocks")
                .forEach(block -> IntStream.range(0, block.get("names").size())
                        .forEach(i -> names.put(
                                block.get("positions").get(i).asInt(),
                                block.get("names").get(i))));
        actual.get("unclustered").forEach(one -> names.put(one.get("position").asInt(), one.get("name")));
        Map<String, Object> exact = Map.of(
                "parameter_count", actual.get("parameter_count"),
                "draw_count", actual.get("draw_count"),
                "names", names.values(),
                "unclustered", actual.get("unclustered").findValues("position"),
                "blocks", actual.get("blocks").findValues("positions"));
        exact.forEach((key, value) -> {
            if (expected.has(key)) {
                assertThat((Object) new ObjectMapper().valueToTree(value))
                        .as("%s of %s", key, file)
                        .isEqualTo(expected.get(key));
            }
        });
        if (expected.has("heights")) {
            assertThat(numbers(actual.at("/tree/height")))
                    .containsExactly(numbers(expected.get("heights")), within(1e-8));
            assertThat(numbers(actual.get("silhouette").findValues("mean_width")))
                    .containsExactly(numbers(expected.get("widths")), within(1e-8));
            assertThat(actual.get("silhouette").findValuesAsText("n"))
                    .containsExactlyElementsOf(expected.get("widths")::fieldNames);
        }
        expected.path("trust").forEachEntry((key, value) -> {
            JsonNode found = actual.path("trust").path(key);
            if (value.isNumber() && TRUST_TOLERANCES.containsKey(key)) {
                assertThat(found.asDouble(Double.NaN))
                        .as("trust.%s of %s", key, file)
                        .isCloseTo(value.asDouble(), withinPercentage(100 * TRUST_TOLERANCES.get(key)));
            } else {
                assertThat((Object) found).as("trust.%s of %s", key, file).isEqualTo(value);
            }
        });
    }

    private static double[] numbers(Iterable<JsonNode> nodes) {
        DoubleStream.Builder numbers = DoubleStream.builder();
        nodes.forEach(node -> numbers.add(node.asDouble()));
        return numbers.build().toArray();
    }
}
