package io.posteriorblocks.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.testing.Chromium;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.TestSpark;
import io.posteriorblocks.testing.TrialRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page in a real browser, with its controls used. */
class ReportTest {
    @TempDir
    Path folder;

    /** The page as Chromium leaves it after a script has acted on it. The page's policy would allow no such script. */
    private String after(Path result, String script) throws IOException, InterruptedException {
        Path page = Data.write(
                folder,
                "page.html",
                Files.readString(result.resolve("report.html"))
                        .replaceFirst("<meta http-equiv[^>]*>", "")
                        .replace(
                                "</body>",
                                "<script>" + script
                                        + "; document.querySelectorAll('script').forEach((s) => s.remove())</script></body>"));
        return Chromium.dom(page);
    }

    @Test
    void answersItsQuestionsAndFollowsTheSearchAndClicks() throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path draws = Data.generated("theoph.csv");
        TestSpark.run(BlockOptions.builder().blocks(10).output(out.toString()), draws);
        BlockResult result = TestSpark.run(
                BlockOptions.builder()
                        .blocks(14)
                        .forecast()
                        .output(out.toString())
                        .overwrite()
                        .compareWith(out.toString()),
                draws);
        BlockResult.Block block = result.blocks().get(8);

        assertThat(
                        after(
                                out,
                                "const box = document.querySelector('input'); box.value = 'block 9'; box.dispatchEvent(new Event('input'))"))
                .contains(
                        "Trust: sound",
                        "% lies inside",
                        "will mix slowest",
                        "<td>moved</td>",
                        "<h3>Block 9</h3>",
                        "Showing " + block.names().size() + " of")
                .doesNotContain("NaN", "undefined");
        assertThat(after(
                        out,
                        "[...document.querySelectorAll('.pick')].findLast((b) => b.textContent === '"
                                + block.names().get(1) + "').click()"))
                .contains(
                        "<h3>Block 9</h3>", "class=\"chosen\">" + block.names().get(1) + "</text>");
    }

    @Test
    void drawsTheWorstParametersChainByChain() throws IOException, InterruptedException {
        double[][][] chains = TrialRuns.chains(1, 3, 400, 30, 0.3);
        Stream.of(chains[2]).forEach(draw -> draw[20] += 1000);
        Path out = folder.resolve("out");
        TestSpark.run(
                TestSpark.TINY,
                TestSpark.files(Data.write(
                        folder,
                        "draws.csv",
                        TrialRuns.csv(TrialRuns.rows(chains, t -> t)).replace("x20", "<b>"))),
                BlockOptions.builder().output(out.toString()));

        String script = "const tops = [...document.querySelectorAll('polyline.trace')].map((line) => line.getBBox().y);"
                + "document.title = `${tops.length} lines, ${document.querySelector('svg text.title:not(:empty)').textContent}, ${tops[2] + 80 < tops[0]}`";
        assertThat(after(out, script))
                .contains("<title>12 lines, &lt;b&gt;, true<", "chain 3</text>")
                .doesNotContain("NaN", "undefined");
    }

    @Test
    void staysBelowFiveMegabytesAndSaysWhatItLeftOut() throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        PosteriorBlocks.ofParameters(TestSpark.session(), 200_000)
                .run(BlockOptions.builder()
                        .blocks(50_000)
                        .output(out.toString())
                        .build());
        assertThat(Files.size(out.resolve("report.html"))).isLessThan(5_000_000);
        assertThat(after(out, "document.querySelector('.small button').click()"))
                .contains("of the 200,000 parameters, which is what fits here", "Showing 550 of");
    }

    @Test
    void manySmallBlocksCutNoPairByChanceAndTheirTablesFitANarrowWindow() throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        double[][] draws = TrialRuns.units(1, 300, 200, 4, 0.8);
        TestSpark.run(
                BlockOptions.builder().blocks(200).forecast().output(out.toString()),
                Data.write(folder, "draws.csv", Data.csv(draws)));

        assertThat(
                        after(
                                out,
                                "document.querySelector('main').style.width = '340px'; document.title = 'clipped: ' + [...document.querySelectorAll('table')].filter((t) => t.offsetWidth > t.parentNode.clientWidth).length"))
                .contains("100.0% lies inside", "The blocks cut none of those pairs.", "clipped: 0<")
                .doesNotContain("--together");
    }
}
