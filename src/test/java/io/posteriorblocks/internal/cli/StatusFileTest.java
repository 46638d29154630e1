package io.posteriorblocks.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Stores;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusFileTest {
    @TempDir
    Path folder;

    private Command run(String line) {
        return Cli.run(Stream.of((line + " --output DIR/out --overwrite --status-file DIR/status.json").split(" ", -1))
                .map(word -> word.replace("THEOPH", "src/example/theoph.csv").replace("DIR", folder.toString()))
                .toList());
    }

    private JsonNode status() throws IOException {
        return Data.json(folder.resolve("status.json"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    --draws THEOPH                                   | 0 | done          | sound    | Read 2,000 draws
    --draws THEOPH --burn-in 95% --require-sound     | 2 | unsound       | doubtful | too few
    --draws DIR/absent.csv                           | 2 | missing-input | null     | does not exist
    --table absent                                   | 2 | missing-input | null     | cannot be opened
    --draws THEOPH --bloks 3                         | 2 | refused       | null     | Did you mean
    --parameters many                                | 2 | refused       | null     | many
    --draws THEOPH --max-cost-ratio 2                | 2 | refused       | null     | needs --compare-with
    """)
    void everyEndingHasACode(String line, int exitStatus, String code, String verdict, String message)
            throws IOException {
        assertThat(run(line).status()).isEqualTo(exitStatus);
        assertThat(status().get("code").asText()).isEqualTo(code);
        assertThat(status().get("exit_status").asInt()).isEqualTo(exitStatus);
        assertThat(status().get("verdict").asText()).isEqualTo(verdict);
        assertThat(status().get("message").asText()).contains(message);
    }

    @Test
    void itSaysRunningWhileSparkStartsAndFailedIfThatFails() throws IOException {
        Data.write(folder, "nightly.options", "--draws a.csv --output out --status-file " + folder + "/status.json");
        List<String> codes = new ArrayList<>();
        PrintStream silent = new PrintStream(OutputStream.nullOutputStream());
        int exitStatus = Main.run(
                new String[] {"@" + folder + "/nightly.options"},
                flags -> {
                    codes.add(Uncheck.get(this::status).get("code").asText());
                    throw new IllegalStateException("no \"cluster\"");
                },
                silent,
                silent);
        assertThat(exitStatus).isEqualTo(1);
        assertThat(codes).containsExactly("running");
        assertThat(status().get("code").asText()).isEqualTo("failed");
        assertThat(status().get("message").asText()).endsWith("no \"cluster\"");
    }

    @Test
    void earlierBlocksThatHaveBecomeMuchWorseFailTheRunOnceItIsWritten() throws IOException {
        run("--draws THEOPH --sequential --blocks 14").succeeded();
        String nightly = "--draws THEOPH --blocks 14 --forecast --compare-with DIR/out --max-cost-ratio 2";
        assertThat(run(nightly).status()).isEqualTo(2);
        JsonNode result = Data.json(folder.resolve("out/blocks.json"));
        assertThat(status().get("code").asText()).isEqualTo("earlier-blocks-worse");
        assertThat(status().at("/comparison/cost_ratio").asDouble())
                .isCloseTo(
                        result.at("/forecast/sequential").asDouble()
                                / result.at("/forecast/cost").asDouble(),
                        within(1e-6));
        assertThat(status().at("/comparison/adjusted_rand")).isEqualTo(result.at("/comparison/adjusted_rand"));

        run(nightly).succeeded();
        assertThat(status().get("comparison")).hasToString("{\"adjusted_rand\":1.0,\"cost_ratio\":1.0}");
    }

    @Test
    void aFewDivergencesPassUpToTheirLimit() throws IOException {
        double[][] draws = Data.draws(1, 4000, 4);
        IntStream.range(0, draws.length).forEach(row -> draws[row][3] = row == 7 ? 1 : 0);
        Data.write(folder, "draws.csv", Data.csv(List.of("a", "b", "c", "divergent__"), draws));
        String line = "--draws DIR/draws.csv --require-sound";
        assertThat(run(line).err()).contains("diverged in 1 of 4,000");
        assertThat(run(line + " --max-divergent 0.0002").status()).isEqualTo(2);
        assertThat(run(line + " --max-divergent 0.00025").succeeded().out())
                .contains("diverged in 1 of 4,000 draws, which --max-divergent allows", "Trust: sound");
    }

    @Test
    void severalPosteriorsAreCounted() throws IOException {
        Stores.wide(3, 1, 1).write().parquet(folder + "/draws");
        run("--draws DIR/draws --by store --require-sound").succeeded();
        assertThat(status().get("code").asText()).isEqualTo("partial");
        assertThat(status().get("verdict").asText()).isEqualTo("doubtful");
        assertThat(status().get("posteriors"))
                .hasToString(
                        "{\"solved\":2,\"kept\":0,\"refused\":1,\"sound\":2,\"doubtful\":1,\"unknown\":0,\"gone\":0}");

        assertThat(run("--draws DIR/draws --by store --require-sound --burn-in 90%")
                        .status())
                .isEqualTo(2);
        assertThat(status().get("code").asText()).isEqualTo("unsound");
    }

    @Test
    void itReplacesNoOtherFileAndStaysOutOfTheResult() throws IOException {
        Path other = Data.write(folder, "status.json", "a,b\n");
        assertThat(run("--draws THEOPH").err()).contains("is no status file");
        run("--draws THEOPH --dry-run").succeeded();
        assertThat(other).hasContent("a,b\n");
        for (String path : List.of("/out/status.json", "", "/status.json/below")) {
            Command command =
                    Cli.run(List.of("--parameters", "4", "--output", folder + "/out", "--status-file", folder + path));
            assertThat(command.status()).isEqualTo(2);
            assertThat(command.err()).startsWith("Error: --status-file");
        }
        assertThat(Data.list(folder)).containsExactly("status.json");
    }
}
