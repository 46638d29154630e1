package io.posteriorblocks.internal.output;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes {@code blocks.json}. Keys may be added, but none is ever removed or changed. */
final class BlocksJson {
    static final String VERSION_KEY = "format_version";

    private BlocksJson() {}

    static void write(Writer out, Result result, Provenance provenance) throws IOException {
        List<BlockResult.Merge> tree = result.tree();
        Map<String, @Nullable Object> document = Json.object(
                VERSION_KEY,
                1,
                "method",
                Words.flag(result.method()),
                "parameter_count",
                result.names().size(),
                "draw_count",
                result.drawCount().isPresent() ? result.drawCount().getAsLong() : null,
                "blocks",
                result.blocks().stream()
                        .map(b -> Json.object("block", b.number(), "positions", b.positions(), "names", b.names())),
                "unclustered",
                result.unclustered().stream()
                        .map(u -> Json.object("position", u.position(), "name", u.name(), "reason", u.reason())),
                "silhouette",
                result.silhouette().stream().map(c -> Json.object("n", c.n(), "mean_width", c.meanWidth())),
                "tree",
                tree.isEmpty()
                        ? null
                        : Json.object(
                                "merge", tree.stream().map(m -> List.of(m.left(), m.right())),
                                "height", tree.stream().map(BlockResult.Merge::height)));
        result.forecast()
                .ifPresent(f -> document.put(
                        "forecast",
                        Json.object(
                                "cost",
                                f.cost(),
                                "max_tau",
                                f.maxTau(),
                                "slowest",
                                f.slowest(),
                                "componentwise",
                                f.componentwise(),
                                "sequential",
                                f.sequential(),
                                "single_block",
                                f.singleBlock())));
        document.put("warnings", result.warnings());
        document.put("notes", result.notes());
        document.put(
                "run",
                Json.object(
                        "options", provenance.flags(),
                        "source", result.source(),
                        "inputs", provenance.inputs().stream().map(StoredFile::toString),
                        "versions", provenance.versions(),
                        "blas", provenance.blas(),
                        "seconds", provenance.seconds().get()));
        try (JsonGenerator json = Json.generator(out)) {
            Json.write(json.setPrettyPrinter(new DefaultPrettyPrinter()), document);
        }
        out.write('\n');
    }
}
