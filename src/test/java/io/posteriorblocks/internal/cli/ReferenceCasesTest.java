package io.posteriorblocks.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** R's answers. src/test/resources/README.md names the versions that gave them. */
class ReferenceCasesTest {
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

    @Test
    void agreesWithROnPublicSamples() throws IOException {
        Data.sample("SOURCES.tsv");
        for (Path file : cases(Data.SHARED)) {
            if (Files.readString(file).contains("{data}/public/")) {
                check(file, Data.SHARED);
            }
        }
    }

    private void check(Path file, Path root) throws IOException {
        JsonNode expected = Data.json(file).get("expect");
        Path output = folder.resolve(file.getFileName());
        List<String> args = new ArrayList<>(List.of("--output", output.toString()));
        Data.json(file)
                .get("args")
                .forEach(arg -> args.add(
                        arg.asText().replace("{data}", root.resolve("data").toString())));
        Command command = Cli.run(args);
        if (expected.has("refusal")) {
            assertThat(command.status()).as(command.err()).isEqualTo(2);
            expected.get("refusal")
                    .forEach(word -> assertThat(command.err())
                            .containsIgnoringCase(word.asText())
                            .doesNotContain("\tat "));
            assertThat(output).doesNotExist();
            return;
        }
        command.succeeded();
        JsonNode actual = Data.json(output.resolve("blocks.json"));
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
        }
    }

    private static double[] numbers(Iterable<JsonNode> nodes) {
        DoubleStream.Builder numbers = DoubleStream.builder();
        nodes.forEach(node -> numbers.add(node.asDouble()));
        return numbers.build().toArray();
    }
}
