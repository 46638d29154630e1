package io.posteriorblocks.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.TestSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkUserAppException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    @TempDir
    Path folder;

    private Command run(String line) {
        return Cli.run(Stream.of(line.split(" ", -1))
                .map(word -> word.replace("THEOPH", "src/example/theoph.csv")
                        .replace("OUT", folder.resolve("a/out").toString()))
                .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            --blocks 3                                         | one of --draws
            --draws THEOPH --parameters 4                      | only one of
            --draws THEOPH --bloks 3                           | --bloks
            --draws THEOPH --blocks many                       | N, MIN:MAX or auto
            --draws THEOPH --burn-in 120%                      | 120
            --draws THEOPH --burn-in 1000                      | 0 draws
            --draws THEOPH --linkage ward                      | average, complete
            --draws THEOPH --include nothing                   | 'nothing' matches no parameter
            --draws THEOPH --together mu+nothing               | 'nothing' matches no parameter
            --draws THEOPH --blocks 3 --cut-height 1           | --cut-height and --blocks
            --draws THEOPH --group-by index --sequential       | --group-by and --sequential
            --draws THEOPH --objective mixing                  | needs --max-size
            --draws THEOPH --objective mixing --max-size 5 --blocks 3 | --objective mixing and --blocks
            --draws THEOPH --min-size 5 --max-size 4           | above --max-size
            --draws THEOPH --min-size 14 --max-size 15         | 40 parameters cannot be divided
            --draws THEOPH --together log_cl --max-size 5      | joins 12 parameters
            --draws THEOPH --weights w                         | 'w' is no column
            --draws THEOPH --format parquet                    | not Parquet
            --draws nosuchscheme://x/y                         | no usable path
            --correlation THEOPH --burn-in 5                   | applies to draws
            --correlation THEOPH --by store                    | applies to draws
            --draws THEOPH --by a --by a                       | twice
            --draws THEOPH --max-divergent 5                   | a share from 0
            --correlation THEOPH                               | not square
            --parameters 9 --blocks 2:4                        | sequential
            --parameters 9 --forecast                          | no data
            --parameters 1                                     | at least 2
            --parameters 2000000000                            | limit
            """)
    void refusesWithOneMessageAndLeavesNothing(String line, String words) throws IOException {
        Command command = run(line + " --output OUT");

        assertThat(command.status()).as(command.err()).isEqualTo(2);
        assertThat(command.err().lines().filter(each -> !each.contains("done in")))
                .singleElement()
                .asString()
                .startsWith("Error: ")
                .contains(words);
        assertThat(Data.list(folder)).isEmpty();
    }

    @Test
    void aHostThatCallsTheMainClassKeepsItsProcessAndItsSpark() throws Exception {
        SparkContext host = TestSpark.session().sparkContext();

        Main.main(new String[] {"--parameters", "4", "--output", folder + "/out"});

        assertThat(folder.resolve("out/_SUCCESS")).exists();
        assertThatThrownBy(() -> Main.main(new String[] {"--parameters", "4", "--output", folder + "/out"}))
                .isInstanceOfSatisfying(
                        SparkUserAppException.class,
                        e -> assertThat(e.exitCode()).isEqualTo(2));
        assertThat(host.isStopped()).isFalse();
    }

    @Test
    void aDryRunSaysWhatItFoundAndWritesNothing() throws IOException {
        assertThat(run("--draws THEOPH --burn-in 10% --exclude log_ke --dry-run --output OUT")
                        .succeeded()
                        .out())
                .contains(
                        "(CSV)",
                        "2 chains",
                        "Parameters: 28",
                        ".chain, .iteration",
                        "200 draws of burn-in",
                        "the driver needs");
        assertThat(Data.list(folder)).isEmpty();
    }

    @Test
    void aDryRunPlansForSavingTheCorrelationEvenWithoutAnOutput() {
        String plain = "--draws THEOPH --sequential --dry-run";

        assertThat(run(plain).succeeded().out()).contains("2 chains", "Correlations: none are needed.");
        assertThat(run(plain + " --save-correlation").succeeded().out())
                .contains("Correlations: the whole matrix.")
                .isEqualTo(run(plain + " --save-correlation --output OUT")
                        .succeeded()
                        .out());
    }

    @Test
    void optionsComeFromAFileAndLaterFlagsWin() throws IOException {
        run("@conf/nightly.options --max-size 4 --output OUT").succeeded();

        JsonNode result = Data.json(folder.resolve("a/out/blocks.json"));
        assertThat(result.get("draw_count").asInt()).isEqualTo(1800);
        assertThat(result.get("blocks").findValues("positions"))
                .hasSizeGreaterThanOrEqualTo(10)
                .allMatch(block -> block.size() <= 4);
    }

    @Test
    void theNightlyExampleRunsNightAfterNight() throws IOException {
        String night = "@conf/nightly-by.options --output OUT --compare-with OUT --status-file OUT.json";
        assertThat(run(night).succeeded().out()).contains("4 solved (4 sound)");
        run(night).succeeded();
        assertThat(Data.json(folder.resolve("a/out.json"))
                        .at("/comparison/cost_ratio")
                        .asDouble())
                .isEqualTo(1);
    }

    @Test
    void theDocsListEveryFlagOfTheHelp() throws IOException {
        List<String> flags = Pattern.compile("--[a-z-]+")
                .matcher(run("--help").succeeded().out())
                .results()
                .map(found -> found.group())
                .toList();

        assertThat(flags).contains("--draws", "--dry-run");
        assertThat(Files.readString(Path.of("docs/flags.md")).split("[^a-z-]+", -1))
                .containsAll(flags);
    }

    @Test
    void progressIsABarOnATerminalAndRareLinesInALog() {
        Function<ConsoleProgress.Style, String> shown = style -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            ConsoleProgress progress = new ConsoleProgress(new PrintStream(out, true, UTF_8), style);
            IntStream.rangeClosed(0, 50)
                    .forEach(second -> progress.update("Work", second / 50.0, Duration.ofSeconds(second)));
            return out.toString(UTF_8);
        };

        assertThat(shown.apply(ConsoleProgress.Style.TERMINAL))
                .contains("Work [##########----------] 50%, about 25 s left");
        assertThat(shown.apply(ConsoleProgress.Style.LOG).lines())
                .containsExactly("Work: 40%, about 30 s left", "Work: 80%, about 10 s left", "Work: done in 50 s");
    }

    @ParameterizedTest
    @CsvSource({
        "--blokcs, --blocks",
        "--maxsize, --max-size",
        "--burnin=5, --burn-in",
        "-forecast, --forecast",
        "--save, --save-correlation"
    })
    void aMisspeltFlagIsNoPathAndTheNearestIsSuggested(String typed, String meant) {
        for (List<String> args : List.of(
                List.of("--draws", "a.csv", typed, "3", "--dry-run"),
                List.of(typed, "--draws", "a.csv", "--dry-run"))) {
            Command command = Cli.run(args);
            assertThat(command.status()).isEqualTo(2);
            assertThat(command.err()).contains("unknown flag", "Did you mean " + meant + "?");
        }
    }
}
