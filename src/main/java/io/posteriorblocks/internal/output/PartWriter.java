package io.posteriorblocks.internal.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.input.keyed.KeyColumns;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.storage.Storage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes the results of some posteriors as one part of the folder. Each attempt of a task writes into a scratch folder of its own,
 * and the driver takes one attempt of each part. So a retried or a speculative task writes no posterior twice.
 */
public final class PartWriter {
    /** The driver creates this in the scratch folder. A task that cannot see it has another disk than the driver's. */
    static final String MARK = "mark";

    private final Target target;
    private final int part;
    private final Path attempt;
    private final boolean visible;
    private final List<Solved> solved = new ArrayList<>();
    private final Map<String, byte[]> carried = new HashMap<>();
    private final List<String> files = new ArrayList<>();

    /** Where parts are written, and the columns of their keys. */
    public record Target(Storage storage, Path scratch, KeyColumns columns) implements Serializable {}

    /**
     * What an attempt wrote.
     *
     * @param posteriors their numbers, in the order of the lines
     * @param files paths within the attempt's folder, which are also those within the result
     * @param carried the files' content, where the task could not see the scratch folder
     */
    @SuppressWarnings("serial")
    public record Written(List<Integer> posteriors, Path attempt, List<String> files, Map<String, byte[]> carried)
            implements Serializable {}

    private record Solved(
            int number,
            Map<String, @Nullable Object> by,
            Result result,
            Provenance provenance,
            @Nullable String correlation) {}

    /** A line of {@code blocks.jsonl}. */
    private record Line(
            Map<String, @Nullable Object> by,
            Posterior.Status status,
            int part,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String correlation,

            @JsonUnwrapped BlocksJson content) {}

    public PartWriter(Target target, int part) {
        this.target = target;
        this.part = part;
        this.attempt = new Path(target.scratch, UUID.randomUUID().toString());
        this.visible = Uncheck.get(() -> target.storage.fileSystem(attempt).exists(new Path(target.scratch, MARK)));
    }

    /** A correlation is written at once, since a task could not hold those of all its posteriors. */
    public void add(
            int number,
            Map<String, @Nullable Object> by,
            Result result,
            Provenance provenance,
            Optional<CorrelationToSave> toSave) {
        String correlation = KeyedFolder.correlationFile(number);
        toSave.ifPresent(saved -> table(correlation, ParquetTables.correlation(saved)));
        solved.add(new Solved(number, by, result, provenance, toSave.isPresent() ? correlation : null));
    }

    public Written finish() {
        ResultFiles.TABLES.forEach((name, content) -> {
            List<ParquetTable> tables = solved.stream()
                    .flatMap(one -> content.apply(one.result).stream()
                            .map(table -> new ParquetTable(
                                    table.schema(),
                                    table.metadata(),
                                    Iterators.map(table.rows(), row -> ParquetTable.keyedRow(one.by, row)))))
                    .toList();
            if (!tables.isEmpty()) {
                table(
                        KeyedFolder.partFile(name, part),
                        tables.get(0).keyed(target.columns, Iterators.flatMap(tables.iterator(), ParquetTable::rows)));
            }
        });
        lines(
                KeyedFolder.BLOCKS,
                one -> new Line(
                        one.by,
                        Posterior.Status.SOLVED,
                        part,
                        one.correlation,
                        BlocksJson.of(one.result, one.provenance)));
        lines(KeyedFolder.ARRAYS, one -> ResultArrays.all(one.result));
        return new Written(solved.stream().map(Solved::number).toList(), attempt, files, carried);
    }

    private void lines(String name, Function<Solved, Object> content) {
        write(name, out -> {
            for (Solved one : solved) {
                KeyedFolder.writeLine(out, content.apply(one));
            }
        });
    }

    private void table(String name, ParquetTable table) {
        write(name, out -> table.write(out, target.storage.configuration()));
    }

    private void write(String name, IOConsumer<FSDataOutputStream> content) {
        ByteArrayOutputStream memory = new ByteArrayOutputStream();
        try (FSDataOutputStream out = visible
                ? new ResultFiles(target.storage, attempt).create(name)
                : new FSDataOutputStream(memory, null)) {
            content.accept(out);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not write " + name, e);
        }
        files.add(name);
        if (!visible) {
            carried.put(name, memory.toByteArray());
        }
    }
}
