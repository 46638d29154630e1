package io.posteriorblocks.internal.report;

import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.result.KeyedResult;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** Writes the {@code report.html} of a run on several posteriors. It is plain HTML, without a script. */
public final class KeyedReport {
    /** With this many rows, and that many characters in a cell, the page stays below 5 MB. */
    private static final int POSTERIORS_LISTED = 1000;

    private static final int CHARACTERS = 600;

    private static final int BLOCKINGS_LISTED = 10;

    private KeyedReport() {}

    /** The function gives the names in each block of a posterior that was solved. */
    public static void write(
            Writer out, KeyedResult result, Function<Posterior, List<List<String>>> blocksOf, Provenance provenance)
            throws IOException {
        List<List<Posterior>> recurring = result.recurring();
        Map<String, String> slots = new HashMap<>();
        slots.put("style", Report.resource("report.css"));
        slots.put("answer", Report.elements("h1", List.of(result.extent())));
        slots.put("findings", Report.elements("p", result.findings()));
        slots.put(
                "source",
                Report.elements(
                        "p",
                        List.of("Read " + result.source() + ". "
                                + String.join(" ", Remark.texts(result.remarks(), Remark.Kind.NOTE)))));
        slots.put("warnings", Report.elements("li", result.warnings()));
        slots.put(
                "recurring",
                recurring.isEmpty()
                        ? "<p>No two posteriors have the same blocks.</p>"
                        : table(
                                List.of("posteriors", "such as", "blocks"),
                                recurring,
                                BLOCKINGS_LISTED,
                                same -> List.of(
                                        Words.number(same.size()),
                                        same.get(0).name(),
                                        blocksOf.apply(same.get(0)).stream()
                                                .map(names -> "{" + Words.list(names) + "}")
                                                .collect(Collectors.joining(" ")))));
        slots.put(
                "posteriors",
                table(
                        List.of(
                                "posterior",
                                "status",
                                "verdict",
                                "parameters",
                                "blocks",
                                "R-hat",
                                "bulk ESS",
                                "reason"),
                        result.worstFirst(),
                        POSTERIORS_LISTED,
                        KeyedReport::cells));
        slots.put("made", Report.elements("p", List.of(Report.made(provenance))));
        out.write(Report.filled("posteriors.html", slots));
    }

    private static List<String> cells(Posterior posterior) {
        Optional<Posterior.Figures> figures = Optional.ofNullable(posterior.figures());
        return List.of(
                posterior.name(),
                Words.flag(posterior.status()),
                Words.flag(posterior.verdict()),
                figures.map(own -> Words.number(own.parameterCount())).orElse(""),
                figures.map(own -> Words.number(own.blockCount())).orElse(""),
                figures.map(Posterior.Figures::maxRankRhat)
                        .map(rhat -> String.format(Locale.ROOT, "%.3f", rhat))
                        .orElse(""),
                figures.map(Posterior.Figures::minBulkEss).map(Words::rounded).orElse(""),
                posterior.reason());
    }

    private static <T> String table(List<String> heads, List<T> items, int limit, Function<T, List<String>> cells) {
        String rows = items.stream()
                .limit(limit)
                .map(item -> "<tr class=\"first\">"
                        + Report.elements(
                                "td",
                                cells.apply(item).stream()
                                        .map(text -> StringUtils.abbreviate(text, CHARACTERS))
                                        .toList())
                        + "</tr>\n")
                .collect(Collectors.joining());
        return "<table><tr>" + Report.elements("th", heads) + "</tr>\n" + rows + "</table>"
                + (items.size() > limit
                        ? "<p>These are the first " + Words.number(limit) + " of " + Words.number(items.size())
                                + ". posteriors.parquet has all.</p>"
                        : "");
    }
}
