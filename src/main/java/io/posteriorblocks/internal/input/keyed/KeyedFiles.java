package io.posteriorblocks.internal.input.keyed;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.formats.PartitionColumns;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Posteriors in folders such as {@code store=7}. A task opens a posterior's files as a run on those files alone would.
 * So the files may be of any format, nothing is shuffled, and a damaged file costs only its own posterior.
 */
@SuppressWarnings("serial")
public record KeyedFiles(
        SparkRun spark,
        KeyColumns columns,
        List<List<String>> keys,
        Map<List<String>, List<StoredFile>> filesByKey,
        List<StoredFile> files)
        implements KeyedDraws {
    private record Folder(int number, List<String> key, List<StoredFile> files) implements Serializable {}

    /**
     * Empty unless every file lies in a folder for each of the keys.
     *
     * @param declared the catalog's type for each key that is not numeric
     */
    public static Optional<KeyedDraws> of(
            SparkRun spark, List<StoredFile> files, List<String> by, Map<String, String> declared) {
        Map<List<String>, List<StoredFile>> byKey = new HashMap<>();
        for (StoredFile file : files) {
            Map<String, String> folders = PartitionColumns.keysAbove(file.path(), Integer.MAX_VALUE);
            if (!folders.keySet().containsAll(by)) {
                return Optional.empty();
            }
            byKey.computeIfAbsent(
                            by.stream()
                                    .map(name -> requireNonNull(folders.get(name)))
                                    .toList(),
                            key -> new ArrayList<>())
                    .add(file);
        }
        // A shell that expands a glob names single files, so a key's folder may lie above the paths that were given.
        // Such a folder counts as a key only if its value differs between the files.
        StoredFile first = files.get(0);
        Set<String> given =
                PartitionColumns.keysAbove(first.path(), first.depth()).keySet();
        if (IntStream.range(0, by.size())
                .anyMatch(c -> !given.contains(by.get(c))
                        && byKey.keySet().stream()
                                        .map(key -> key.get(c))
                                        .distinct()
                                        .count()
                                == 1)) {
            return Optional.empty();
        }
        KeyColumns columns = KeyColumns.of(by, declared, byKey.keySet());
        return Optional.of(new KeyedFiles(spark, columns, columns.sorted(byKey.keySet()), byKey, files));
    }

    @Override
    public long bytes(int posterior) {
        return filesOf(posterior).stream().mapToLong(StoredFile::length).sum();
    }

    @Override
    public String description() {
        return Words.count(files.size(), "file") + ", from " + files.get(0);
    }

    @Override
    public Partitions<Assigned> deal(int[] posteriors) {
        List<Folder[]> tasks = Dealing.runs(posteriors, this, spark.sizes()).stream()
                .map(run -> IntStream.of(run)
                        .mapToObj(number -> new Folder(number, keys.get(number), filesOf(number)))
                        .toArray(Folder[]::new))
                .toList();
        return spark.parallelize(tasks, List.of())
                .flatMap(own -> Stream.of(own)
                        .map(folder -> new Assigned(folder.number, folder.key, new Input.PosteriorFiles(folder.files)))
                        .iterator());
    }

    @Override
    public Input distributed(int posterior) {
        return new Input.PosteriorFiles(filesOf(posterior));
    }

    private List<StoredFile> filesOf(int posterior) {
        return requireNonNull(filesByKey.get(keys.get(posterior)));
    }
}
