package io.posteriorblocks.internal.input.keyed;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Posteriors in the rows of one table. A first pass finds their keys, their sizes and the partitions that they lie in.
 * Where the rows of a key lie together, its task reads them where they are. Otherwise a shuffle brings each key's rows
 * together.
 */
@SuppressWarnings("serial")
public final class KeyedRows implements KeyedDraws {
    /**
     * A posterior's key and outcome take a quarter of this many bytes on the driver, which leaves the rest to Spark and
     * to large posteriors.
     */
    private static final int DRIVER_BYTES_PER_POSTERIOR = 4096;

    /** The approximate size of the result of one task of the first pass. */
    private static final long CENSUS_BYTES = 1 << 20;

    private final SparkRun spark;
    private final List<StoredFile> files;
    private final StoredRows stored;
    private final Partitions<PackedRows> packed;
    private final Map<List<String>, Extent> extents = new HashMap<>();
    private final KeyColumns columns;
    private final List<List<String>> keys;

    /** The size of a key's rows, and the first and the last partition that has any. */
    private record Extent(long bytes, int first, int last) {
        Extent plus(Extent other) {
            return new Extent(bytes + other.bytes, Math.min(first, other.first), Math.max(last, other.last));
        }
    }

    /** What the first pass finds in one partition. */
    private record Census(int partition, Map<List<String>, long[]> bytes, Set<String> warnings)
            implements Serializable {}

    /** Runs the first pass. */
    public KeyedRows(SparkRun spark, Table table, List<StoredFile> files, BlockOptions options, Messages messages) {
        this.spark = spark;
        this.files = files;
        this.stored = StoredRows.of(table, options);
        List<RowLayout> layouts = stored.layouts();
        WorkSizes sizes = spark.sizes();
        Partitions<Batch> batches =
                table.read(layouts.stream().map(RowLayout::projection).toList());
        this.packed =
                batches.mapPartitionsWithIndex((partition, own) -> new RowPacker(partition, layouts, sizes).pack(own));
        long limit = spark.memory().driver() / DRIVER_BYTES_PER_POSTERIOR;
        spark.collectEach(batches, CENSUS_BYTES, (partition, own) -> census(partition, own, layouts, limit), census -> {
            census.bytes.forEach((key, size) ->
                    extents.merge(key, new Extent(size[0], census.partition, census.partition), Extent::plus));
            census.warnings.forEach(warning -> messages.warn(Topic.INCOMPLETE_ROWS, warning));
            checkCount(extents.size(), limit);
        });
        this.columns = KeyColumns.of(options.by(), stored.headers().get(0).nonNumeric(), extents.keySet());
        this.keys = columns.sorted(extents.keySet());
    }

    private static Census census(int partition, Iterator<Batch> batches, List<RowLayout> layouts, long limit) {
        Map<List<String>, long[]> bytes = new HashMap<>();
        Set<String> warnings = new LinkedHashSet<>();
        batches.forEachRemaining(batch -> {
            RowLayout layout = layouts.get(batch.file());
            int[] sizes = layout.sizesOfRows(batch);
            for (int row = 0; row < sizes.length; row++) {
                bytes.computeIfAbsent(layout.key(batch, row), key -> new long[1])[0] += sizes[row];
            }
            warnings.addAll(batch.warnings());
            checkCount(bytes.size(), limit);
        });
        return new Census(partition, bytes, warnings);
    }

    private static void checkCount(int keys, long limit) {
        if (keys > limit) {
            throw new InvalidInputException(
                    "--by gives more than " + Words.count(limit, "posterior")
                            + ", which is the limit for the driver's memory. Check that its columns tell posteriors apart, and not draws, or raise --driver-memory.");
        }
    }

    @Override
    public KeyColumns columns() {
        return columns;
    }

    @Override
    public List<List<String>> keys() {
        return keys;
    }

    @Override
    public long bytes(int posterior) {
        return extent(posterior).bytes;
    }

    @Override
    public String description() {
        return DrawSource.describe(stored.headers(), files);
    }

    @Override
    public List<StoredFile> files() {
        return files;
    }

    @Override
    public Partitions<Assigned> deal(int[] posteriors) {
        int[] asStored = IntStream.of(Indexes.order(posteriors.length, k -> extent(posteriors[k]).first))
                .map(k -> posteriors[k])
                .toArray();
        List<int[]> inPlace = Dealing.runs(asStored, this, spark.sizes());
        List<int[]> partitions = inPlace.stream().map(this::partitionsOf).toList();
        // If each key's rows lie together, neighbouring tasks share at most one partition. A shuffle is used only if
        // reading in place would read the table more often than that explains.
        boolean together = partitions.stream().mapToLong(own -> own.length).sum()
                <= (Dealing.TASKS_PER_CORE + 1L) * packed.getNumPartitions();
        List<int[]> tasks = together ? inPlace : Dealing.runs(posteriors, this, spark.sizes());

        // The keys are copied to ArrayLists, since Kryo cannot deserialise an immutable list.
        Map<List<String>, int[]> taskAndNumber = new HashMap<>();
        for (int task = 0; task < tasks.size(); task++) {
            for (int posterior : tasks.get(task)) {
                taskAndNumber.put(new ArrayList<>(keys.get(posterior)), new int[] {task, posterior});
            }
        }
        Supplier<Map<List<String>, int[]>> places = spark.share(taskAndNumber);
        Partitions<PackedRows> arriving =
                together ? packed.gather(tasks.size(), partitions::get) : shuffled(tasks.size(), places);
        Supplier<SerializedValue<StoredRows>> shared = spark.share(new SerializedValue<>(stored));
        return arriving.mapPartitionsWithIndex(
                (task, rows) -> assemble(task, rows, places.get(), shared.get().open()));
    }

    private Partitions<PackedRows> shuffled(int tasks, Supplier<Map<List<String>, int[]>> places) {
        Partitions<PackedRows> sent = packed.send(
                tasks,
                rows -> Stream.ofNullable(places.get().get(rows.key()))
                        .map(place -> new Tuple2<>(place[0], rows))
                        .iterator());
        spark.runShuffle(Stage.SHUFFLE_POSTERIORS, sent);
        return sent;
    }

    private static Iterator<Assigned> assemble(
            int task, Iterator<PackedRows> arriving, Map<List<String>, int[]> places, StoredRows stored) {
        Map<Integer, List<PackedRows>> byNumber = new TreeMap<>();
        arriving.forEachRemaining(rows -> {
            int[] place = places.get(rows.key());
            if (place != null && place[0] == task) {
                byNumber.computeIfAbsent(place[1], any -> new ArrayList<>()).add(rows);
            }
        });
        return Iterators.map(byNumber.entrySet().iterator(), own -> {
            // A shuffle keeps the order within a partition, and not that of the partitions.
            PackedRows[] rows = own.getValue().stream()
                    .sorted(Comparator.comparingInt(PackedRows::partition))
                    .toArray(PackedRows[]::new);
            return new Assigned(
                    own.getKey(),
                    rows[0].key(),
                    new Input.PosteriorRows((run, options, messages) -> PosteriorTable.of(
                            run,
                            run.parallelize(List.<PackedRows[]>of(rows), List.of())
                                    .flatMap(all -> List.of(all).iterator()),
                            stored,
                            options,
                            messages)));
        });
    }

    /**
     * The posterior's rows are cached, so that only the first pass over them has to read the other posteriors' rows
     * too.
     */
    @Override
    public Input distributed(int posterior) {
        List<String> key = keys.get(posterior);
        int[] partitions = partitionsOf(new int[] {posterior});
        Partitions<PackedRows> own = packed.gather(partitions.length, task -> new int[] {partitions[task]})
                .flatMap(rows ->
                        Stream.of(rows).filter(some -> some.key().equals(key)).iterator());
        return new Input.PosteriorRows((run, options, messages) ->
                PosteriorTable.of(run, run.cache(own, StorageLevel.MEMORY_AND_DISK()), stored, options, messages));
    }

    private int[] partitionsOf(int[] posteriors) {
        Extent all = IntStream.of(posteriors)
                .mapToObj(this::extent)
                .reduce(Extent::plus)
                .orElseThrow();
        return IntStream.rangeClosed(all.first, all.last).toArray();
    }

    private Extent extent(int posterior) {
        return requireNonNull(extents.get(keys.get(posterior)));
    }
}
