package io.posteriorblocks.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.input.keyed.KeyColumns;
import io.posteriorblocks.internal.options.OptionMentions;
import io.posteriorblocks.internal.report.KeyedReport;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.KeyedResult;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.values.Indexes;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Puts the folder of a run on several posteriors together on the driver, from the parts that tasks have written. */
public final class KeyedFolder implements Closeable {
    static final String BLOCKS = "blocks.jsonl";
    static final String ARRAYS = "arrays.jsonl";
    private static final String TABLE = "posteriors.parquet";
    private static final String CORRELATIONS = "correlations";

    /** What only such a folder holds. */
    static final Set<String> FILES = Set.of(BLOCKS, ARRAYS, TABLE, CORRELATIONS);

    /** The names of the files in its subfolders. */
    static final Pattern INNER_FILE = Pattern.compile("(part|posterior)-\\d+\\.parquet");

    private final ResultFiles files;
    private final Path output;
    private final FileSystem system;
    private final StagingFolder scratch;
    private final KeyColumns columns;
    private final Map<String, FSDataOutputStream> lineFiles = new HashMap<>();

    /** For each posterior's number, its line in the two files of lines, from 1. */
    private final Map<Integer, Integer> lineOf = new HashMap<>();

    private int parts;

    /** A blocking, and how many posteriors have it. */
    record BlockingEntry(String blocking, int posteriors) {}

    /** The content of such a folder's {@code blocks.json}. */
    record Index(
            int formatVersion,
            Map<String, KeyColumns.Type> by,
            List<BlockingEntry> blocks,
            List<Entry> posteriors,
            List<String> warnings,
            List<BlocksJson.RemarkEntry> remarks,
            BlocksJson.RunEntry run) {}

    record Entry(
            Map<String, @Nullable Object> by,
            Posterior.Status status,
            BlockResult.Verdict verdict,
            String reason,
            List<Object> reasonParts,
            @JsonUnwrapped Posterior.@Nullable Figures figures,
            int line) {}

    private record RefusedLine(
            Map<String, @Nullable Object> by, Posterior.Status status, int formatVersion, String refusal) {}

    KeyedFolder(ResultFiles files, Path output, KeyColumns columns) throws IOException {
        this.files = files;
        this.output = output;
        this.system = files.storage().fileSystem(output);
        this.columns = columns;
        // It lies beside the result, so that a task that outlives the run can put nothing into that.
        this.scratch = StagingFolder.claim(output, StagingFolder.Kind.NEW);
        system.create(new Path(scratch.path(), PartWriter.MARK), false).close();
        lineFiles.put(BLOCKS, files.create(BLOCKS));
        lineFiles.put(ARRAYS, files.create(ARRAYS));
    }

    static String partFile(String table, int part) {
        return String.format(Locale.ROOT, "%s/part-%05d.parquet", table, part);
    }

    static String correlationFile(int number) {
        return CORRELATIONS + "/posterior-" + (number + 1) + ".parquet";
    }

    static void writeLine(OutputStream out, Object content) throws IOException {
        out.write(Json.MAPPER.writeValueAsBytes(content));
        out.write('\n');
    }

    /** Where the folder will be. */
    public Path output() {
        return output;
    }

    public PartWriter.Target target() {
        return new PartWriter.Target(files.storage(), scratch.path(), columns);
    }

    /** Reserves numbers for this many parts, and gives the first. */
    public int reserveParts(int count) {
        parts += count;
        return parts - count;
    }

    /** Moves a part's tables into the folder, and appends its lines. */
    public void accept(PartWriter.Written part) {
        for (String name : part.files()) {
            try {
                take(name, new Path(part.attempt(), name), part.carried().get(name));
            } catch (IOException e) {
                throw new UncheckedIOException("Could not take " + name + " from a task", e);
            }
        }
        part.posteriors().forEach(number -> lineOf.put(number, lineOf.size() + 1));
    }

    private void take(String name, Path written, byte @Nullable [] carried) throws IOException {
        Path path = new Path(files.folder(), name);
        if (lineFiles.containsKey(name)) {
            try (InputStream in = carried == null ? system.open(written) : new ByteArrayInputStream(carried)) {
                in.transferTo(lineFiles.get(name));
            }
        } else if (carried != null) {
            try (OutputStream out = files.create(name)) {
                out.write(carried);
            }
        } else if (!system.mkdirs(path.getParent()) || !system.rename(written, path)) {
            throw new IOException(Storage.display(written) + " could not be moved");
        }
    }

    /** Copies the earlier results of the posteriors that keep them. */
    public void keep(StoredPosteriors earlier, List<Posterior> posteriors) throws IOException {
        Map<Integer, Map<StoredPosteriors.Place, Integer>> byEarlierPart = new TreeMap<>();
        for (int number :
                Indexes.which(posteriors.size(), k -> posteriors.get(k).status() == Posterior.Status.KEPT)) {
            StoredPosteriors.Place place =
                    earlier.placeOf(KeyColumns.labels(posteriors.get(number).by()));
            byEarlierPart
                    .computeIfAbsent(place.part(), any -> new LinkedHashMap<>())
                    .put(place, number);
        }
        for (Map.Entry<Integer, Map<StoredPosteriors.Place, Integer>> kept : byEarlierPart.entrySet()) {
            int part = reserveParts(1);
            Map<List<String>, Posterior> byEarlierKey = new HashMap<>();
            for (Map.Entry<StoredPosteriors.Place, Integer> one :
                    kept.getValue().entrySet()) {
                byEarlierKey.put(one.getKey().key(), posteriors.get(one.getValue()));
                keepLines(earlier, one.getKey(), one.getValue(), posteriors.get(one.getValue()), part);
            }
            for (String table : ResultFiles.TABLES.keySet()) {
                earlier.readRows(
                        partFile(table, kept.getKey()),
                        columns,
                        byEarlierKey,
                        rows -> files.table(partFile(table, part), rows));
            }
        }
    }

    private void keepLines(
            StoredPosteriors earlier, StoredPosteriors.Place place, int number, Posterior posterior, int part)
            throws IOException {
        ObjectNode line = earlier.line(BLOCKS, place.blocks());
        line.putPOJO("by", posterior.by())
                .putPOJO("status", posterior.status())
                .put("part", part)
                .put("refusal", posterior.reason())
                .remove("comparison");
        if (line.has("correlation")) {
            try (InputStream in = earlier.file(CORRELATIONS + "/"
                                    + new Path(line.get("correlation").asText()).getName())
                            .open();
                    OutputStream out = files.create(correlationFile(number))) {
                in.transferTo(out);
            }
            line.put("correlation", correlationFile(number));
        }
        addLines(number, line, earlier.line(ARRAYS, place.arrays()));
    }

    private void addLines(int number, Object blocks, Object arrays) throws IOException {
        writeLine(requireNonNull(lineFiles.get(BLOCKS)), blocks);
        writeLine(requireNonNull(lineFiles.get(ARRAYS)), arrays);
        lineOf.put(number, lineOf.size() + 1);
    }

    /** Adds the lines of the refused posteriors, and the files that describe all. */
    public void finish(KeyedResult result, Provenance provenance) throws IOException {
        List<Posterior> all = result.all();
        for (int number : Indexes.which(all.size(), k -> all.get(k).status() == Posterior.Status.REFUSED)) {
            Posterior refused = all.get(number);
            addLines(
                    number,
                    new RefusedLine(refused.by(), refused.status(), BlocksJson.VERSION, refused.reason()),
                    Map.of());
        }
        closeLines();
        files.table(TABLE, ParquetTables.posteriors(result));
        files.text(
                ResultFiles.REPORT,
                out -> KeyedReport.write(
                        out,
                        result,
                        posterior -> Uncheck.apply(this::blocksIn, lineOf.get(all.indexOf(posterior))),
                        provenance));
        Map<String, KeyColumns.Type> types = new LinkedHashMap<>();
        IntStream.range(0, columns.names().size())
                .forEach(c -> types.put(columns.names().get(c), columns.types().get(c)));
        List<BlockingEntry> blockings = result.byBlocking().stream()
                .map(same ->
                        new BlockingEntry(requireNonNull(same.get(0).figures()).blocking(), same.size()))
                .toList();
        List<Entry> entries = Indexes.list(all.size(), number -> {
            Posterior one = all.get(number);
            return new Entry(
                    one.by(),
                    one.status(),
                    one.verdict(),
                    one.reason(),
                    OptionMentions.split(one.reason(), List.of()),
                    one.figures(),
                    requireNonNull(lineOf.get(number)));
        });
        files.text(
                ResultFiles.JSON,
                out -> Json.MAPPER.writeValue(
                        out,
                        new Index(
                                BlocksJson.VERSION,
                                types,
                                blockings,
                                entries,
                                result.warnings(),
                                result.remarks().stream()
                                        .map(BlocksJson.RemarkEntry::of)
                                        .toList(),
                                BlocksJson.RunEntry.of(result.source(), provenance))));
    }

    private List<List<String>> blocksIn(int line) throws IOException {
        try (BufferedReader in =
                new BufferedReader(new InputStreamReader(system.open(new Path(files.folder(), BLOCKS)), UTF_8))) {
            StoredBlocks.Stored stored = Json.MAPPER.readValue(
                    in.lines().skip(line - 1L).findFirst().orElseThrow(), StoredBlocks.Stored.class);
            return requireNonNull(stored.blocks()).stream()
                    .map(BlocksJson.BlockEntry::names)
                    .toList();
        }
    }

    private void closeLines() throws IOException {
        IOUtils.close(lineFiles.values().toArray(Closeable[]::new));
        lineFiles.clear();
    }

    /** Leaves the scratch folder to be removed as any abandoned one is. */
    @Override
    public void close() throws IOException {
        scratch.release();
        closeLines();
    }
}
