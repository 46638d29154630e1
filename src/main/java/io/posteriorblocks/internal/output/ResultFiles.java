package io.posteriorblocks.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.internal.input.parquet.SavedCorrelation;
import io.posteriorblocks.internal.report.Dependence;
import io.posteriorblocks.internal.report.HeatMapGrid;
import io.posteriorblocks.internal.report.Report;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.storage.Storage;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Writes the files of a result into a folder. */
public record ResultFiles(Storage storage, Path folder) {
    static final String JSON = "blocks.json";
    static final String BLOCKS_TABLE = "blocks.parquet";
    static final String SUCCESS = "_SUCCESS";

    static final String REPORT = "report.html";
    private static final String ARRAYS = "arrays.json";

    /** Content for a text file. */
    private interface Text {
        void write(Writer out, Result result) throws IOException;
    }

    /** The Parquet files. A result may lack some. */
    static final Map<String, Function<Result, Optional<ParquetTable>>> TABLES = Map.of(
            BLOCKS_TABLE,
            result -> Optional.of(ParquetTables.blocks(result)),
            "silhouette.parquet",
            result -> Optional.of(ParquetTables.silhouette(result)),
            "proposals.parquet",
            result -> result.proposals().isEmpty() ? Optional.empty() : Optional.of(ParquetTables.proposals(result)),
            "joint_move.parquet",
            result -> result.jointMove().map(any -> ParquetTables.jointMove(result)),
            "coordinates.parquet",
            result -> result.coordinates().map(own -> ParquetTables.coordinates(own, result.names())));

    private static final Map<String, Text> TEXTS =
            Map.of("blocks.R", RExports::laplacesDemon, "nimble.R", RExports::nimble);

    /** Whether any release writes a file of this name. */
    static boolean isOurs(String name) {
        return TABLES.containsKey(name)
                || TEXTS.containsKey(name)
                || KeyedFolder.FILES.contains(name)
                || Set.of(JSON, SUCCESS, REPORT, ARRAYS, SavedCorrelation.FILE).contains(name);
    }

    /** Writes the Parquet files, and the files for R. */
    public void writeTables(Result result, @Nullable Dependence dependence) {
        TABLES.forEach((name, content) -> content.apply(result).ifPresent(table -> table(name, table)));
        TEXTS.forEach((name, content) -> text(name, out -> content.write(out, result)));
        text(ARRAYS, out -> ResultArrays.writeJson(out, result, HeatMapGrid.of(result, dependence)));
    }

    /** The bytes of a result's Parquet files, by their names. */
    public static Map<String, byte[]> tablesInMemory(Result result) {
        Map<String, byte[]> files = new TreeMap<>();
        TABLES.forEach((name, content) -> content.apply(result).ifPresent(table -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            Uncheck.run(() -> table.write(new FSDataOutputStream(bytes, null), new Configuration(false)));
            files.put(name, bytes.toByteArray());
        }));
        return files;
    }

    public void writeCorrelation(CorrelationToSave saved) {
        table(SavedCorrelation.FILE, ParquetTables.correlation(saved));
    }

    public void writeReport(Result result, @Nullable Dependence dependence, Provenance provenance) {
        text(REPORT, out -> Report.write(out, result, dependence, provenance));
    }

    public void writeJson(Result result, Provenance provenance) {
        text(JSON, out -> BlocksJson.of(result, provenance).write(out));
    }

    void text(String name, IOConsumer<Writer> content) {
        try (Writer out = new BufferedWriter(new OutputStreamWriter(create(name), UTF_8), 1 << 16)) {
            content.accept(out);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not write " + name, e);
        }
    }

    void table(String name, ParquetTable table) {
        try (FSDataOutputStream out = create(name)) {
            table.write(out, storage.configuration());
        } catch (IOException e) {
            throw new UncheckedIOException("Could not write " + name, e);
        }
    }

    FSDataOutputStream create(String name) throws IOException {
        return storage.fileSystem(folder).create(new Path(folder, name), false);
    }
}
