package io.posteriorblocks.internal.output;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.blocks.EarlierBlocks;
import io.posteriorblocks.internal.input.keyed.KeyColumns;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Words;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.collections4.iterators.PeekingIterator;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * An earlier result of several posteriors. The driver holds only where each posterior's lines begin.
 *
 * @param places those of the posteriors that have blocks, by their keys
 */
public record StoredPosteriors(Storage storage, Path folder, Map<List<String>, Place> places) {
    /** A posterior's key, its part of the tables, and its offsets in the two files of lines. */
    record Place(List<String> key, int part, long blocks, long arrays) {}

    /** The beginning of a line of {@code blocks.jsonl}. */
    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Head(
            @Nullable Map<String, @Nullable Object> by,
            @Nullable String status,
            int part,
            int formatVersion) {}

    /** The earlier blocks of posteriors by their numbers, in a form that tasks can carry. */
    @SuppressWarnings("serial")
    public record Blocks(StoredFile lines, Supplier<long[]> offsets) implements Serializable {
        public Optional<EarlierBlocks> of(int number) {
            long offset = offsets.get()[number];
            return offset < 0
                    ? Optional.empty()
                    : Optional.of(StoredBlocks.blocksOf(
                            Uncheck.get(() -> read(lines, offset, StoredBlocks.Stored.class)), lines.toString()));
        }
    }

    /** Whether a folder is the result of a run on several posteriors. */
    public static boolean isIn(Storage storage, String name) {
        return Uncheck.get(() -> {
            Path index = new Path(storage.resolve(name), KeyedFolder.BLOCKS);
            return storage.fileSystem(index).exists(index);
        });
    }

    /** Empty, with a note, if there is no result yet. */
    public static Optional<StoredPosteriors> read(Storage storage, String name, List<String> by, Messages messages) {
        return StoredBlocks.reading(storage, name, KeyedFolder.BLOCKS, messages, blocks -> {
            Path folder = blocks.getParent();
            Map<List<String>, Place> places = new HashMap<>();
            try (JsonParser lines = Json.MAPPER.createParser((InputStream)
                            file(storage, folder, blocks.getName()).open());
                    JsonParser arrays = Json.MAPPER.createParser((InputStream)
                            file(storage, folder, KeyedFolder.ARRAYS).open())) {
                for (; lines.nextToken() != null; arrays.skipChildren()) {
                    boolean paired = arrays.nextToken() != null;
                    long offset = lines.currentTokenLocation().getByteOffset();
                    Head head = lines.readValueAs(Head.class);
                    StoredBlocks.checkVersion(paired && head != null ? head.formatVersion : 0, name);
                    Map<String, @Nullable Object> key = Objects.requireNonNullElse(head.by, Map.of());
                    if (!List.copyOf(key.keySet()).equals(by)) {
                        throw new InvalidInputException("the earlier result in " + name + " is by "
                                + Words.list(key.keySet()) + ", and this run by " + Words.list(by)
                                + ", so their posteriors cannot be matched.");
                    }
                    if (!Words.flag(Posterior.Status.REFUSED).equals(head.status)) {
                        Place place = new Place(
                                KeyColumns.labels(key),
                                head.part,
                                offset,
                                arrays.currentTokenLocation().getByteOffset());
                        places.put(place.key, place);
                        // The key 2.0 becomes text once a word joins its column.
                        places.putIfAbsent(
                                key.values().stream()
                                        .map(value -> Objects.toString(value, ""))
                                        .toList(),
                                place);
                    }
                }
            }
            return new StoredPosteriors(storage, folder, places);
        });
    }

    public boolean has(List<String> key) {
        return places.containsKey(key);
    }

    /** The keys of its posteriors that are not among these, for people. */
    public List<String> beyond(List<List<String>> keys) {
        Set<Place> others = new HashSet<>(places.values());
        keys.stream().filter(this::has).map(this::placeOf).forEach(others::remove);
        return others.stream()
                .map(place -> String.join("/", place.key))
                .sorted()
                .toList();
    }

    /** The blocks of the posteriors with these keys. A file on the driver's own disk is sent to the executors. */
    public Blocks blocks(SparkRun spark, List<List<String>> keys) throws IOException {
        StoredFile lines = file(KeyedFolder.BLOCKS);
        return new Blocks(
                "file".equals(folder.toUri().getScheme()) ? lines.sentToExecutors(spark) : lines,
                spark.share(keys.stream()
                        .mapToLong(key -> has(key) ? placeOf(key).blocks : -1)
                        .toArray()));
    }

    ObjectNode line(String name, long offset) throws IOException {
        return read(file(name), offset, ObjectNode.class);
    }

    /** Gives the rows that some earlier keys have in a part of a table, if there are any, with the keys of today's posteriors. */
    void readRows(
            String name, KeyColumns columns, Map<List<String>, Posterior> posteriors, Consumer<ParquetTable> action)
            throws IOException {
        Path path = new Path(folder, name);
        if (!name.startsWith(ResultFiles.BLOCKS_TABLE)
                && !storage.fileSystem(path).exists(path)) {
            return;
        }
        StoredFile file = file(name);
        int width = columns.names().size();
        Function<Group, List<String>> keyOf = row -> Indexes.list(width, field -> KeyColumns.label(value(row, field)));
        try (ParquetReader<Group> reader = ParquetReader.builder(new GroupReadSupport(), path)
                .withConf(storage.configuration())
                .build()) {
            PeekingIterator<Group> rows = new PeekingIterator<>(IteratorUtils.filteredIterator(
                    Iterators.until(() -> file.decode("Parquet", reader::read)),
                    row -> posteriors.containsKey(keyOf.apply(row))));
            if (rows.hasNext()) {
                List<Type> fields = rows.peek().getType().getFields();
                ParquetTable own = ParquetTables.table(
                        new MessageType("table", fields.subList(width, fields.size())), Collections.emptyIterator());
                action.accept(own.keyed(
                        columns,
                        Iterators.map(
                                rows,
                                row -> ParquetTable.keyedRow(
                                        requireNonNull(posteriors.get(keyOf.apply(row)))
                                                .by(),
                                        IntStream.range(width, fields.size())
                                                .mapToObj(field -> value(row, field))
                                                .toArray()))));
            }
        }
    }

    /** A value as {@link ParquetTable} wrote it. */
    private static @Nullable Object value(Group row, int field) {
        Type type = row.getType().getType(field);
        if (row.getFieldRepetitionCount(field) == 0) {
            return null;
        }
        if (!type.isPrimitive()) {
            Group list = row.getGroup(field, 0);
            return Indexes.numeric(
                    list.getFieldRepetitionCount(0), k -> list.getGroup(0, k).getDouble(0, 0));
        }
        return switch (type.asPrimitiveType().getPrimitiveTypeName()) {
            case INT32 ->
                type.getLogicalTypeAnnotation() == null
                        ? (Object) row.getInteger(field, 0)
                        : LocalDate.ofEpochDay(row.getInteger(field, 0));
            case INT64 -> row.getLong(field, 0);
            case DOUBLE -> row.getDouble(field, 0);
            case BOOLEAN -> row.getBoolean(field, 0);
            default -> row.getString(field, 0);
        };
    }

    Place placeOf(List<String> key) {
        return requireNonNull(places.get(key));
    }

    StoredFile file(String name) throws IOException {
        return file(storage, folder, name);
    }

    private static StoredFile file(Storage storage, Path folder, String name) throws IOException {
        Path path = new Path(folder, name);
        try {
            return new StoredFile(
                    storage, path, storage.fileSystem(path).getFileStatus(path).getLen());
        } catch (FileNotFoundException e) {
            throw new InvalidInputException(
                    "the earlier result in " + Storage.display(folder) + " lacks " + name
                            + ". Restore that, or move the folder away.",
                    e);
        }
    }

    private static <T> T read(StoredFile file, long offset, Class<T> type) throws IOException {
        try (FSDataInputStream in = file.open()) {
            in.seek(offset);
            return Json.MAPPER.readValue((InputStream) in, type);
        }
    }
}
