package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Tasks;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.storage.StoredFile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** A table of files. Their splits are given in order to tasks, so that each task has about equal work. */
@SuppressWarnings("serial")
public final class FileTable implements Table {

    private final SparkRun spark;
    private final List<TableHeader> headers;
    private final long[] fileBytes;
    private final List<List<FileSplit>> tasks = new ArrayList<>();

    /** For each task, a host that stores the task's largest split, or the empty string. */
    private final List<String> hosts = new ArrayList<>();

    /** {@code middle} is about where the split's middle lies, as a share of its file. */
    private record FileSplit(int file, Split split, double middle) implements Serializable {
        Iterator<Batch> read(Projection projection, WorkSizes sizes) {
            Batches batches = new Batches(projection, sizes.batchRows(projection.width()));
            Split.Reader reader = split.open(batches);
            Tasks.atEnd(reader::close);
            return Iterators.until(() -> {
                Batch batch = reader.next();
                if (batch == null) {
                    batches.release();
                    return null;
                }
                return batch.fromFile(file);
            });
        }
    }

    public FileTable(SparkRun spark, List<DrawFile> files, List<StoredFile> stored) {
        this.spark = spark;
        this.headers = files.stream().map(DrawFile::header).toList();
        this.fileBytes = files.stream().mapToLong(DrawFile::bytes).toArray();
        long total = LongStream.of(fileBytes).sum();
        int count = spark.sizes().scanTasks(total);
        List<FileSplit> splits = new ArrayList<>();
        for (int f = 0; f < files.size(); f++) {
            List<Split> cut =
                    files.get(f).cutter().cut(total / count + 1, spark.sizes().batchValues());
            double whole = cut.stream().mapToLong(Split::bytes).sum() + 1.0;
            long start = 0;
            for (Split split : cut) {
                splits.add(new FileSplit(f, split, (start + split.bytes() / 2.0) / whole));
                start += split.bytes();
            }
        }
        double share = (splits.stream().mapToLong(part -> part.split().bytes()).sum() + 1.0) / count;
        Map<Integer, List<FileSplit>> dealt = new TreeMap<>();
        long before = 0;
        for (FileSplit part : splits) {
            dealt.computeIfAbsent((int) ((before + part.split().bytes() / 2.0) / share), task -> new ArrayList<>())
                    .add(part);
            before += part.split().bytes();
        }
        tasks.addAll(dealt.isEmpty() ? List.of(List.of()) : dealt.values());
        Map<String, StoredFile> byName = new HashMap<>();
        stored.forEach(file -> byName.put(file.toString(), file));
        for (List<FileSplit> task : tasks) {
            List<String> replicas = task.stream()
                    .max(Comparator.comparingLong(part -> part.split().bytes()))
                    .flatMap(part -> Optional.ofNullable(
                                    byName.get(headers.get(part.file()).source()))
                            .map(file -> file.hostsAt(part.middle())))
                    .orElse(List.of());
            hosts.add(replicas.isEmpty() ? "" : replicas.get(hosts.size() % replicas.size()));
        }
    }

    @Override
    public List<TableHeader> headers() {
        return headers;
    }

    @Override
    public Optional<List<RowCount>> rowCounts() {
        List<RowCount> counts = new ArrayList<>();
        for (int task = 0; task < tasks.size(); task++) {
            Map<Integer, Long> byFile = new TreeMap<>();
            for (FileSplit part : tasks.get(task)) {
                if (part.split().rows() < 0) {
                    return Optional.empty();
                }
                byFile.merge(part.file(), part.split().rows(), Long::sum);
            }
            int partition = task;
            byFile.forEach((file, rows) -> counts.add(new RowCount(partition, file, rows)));
        }
        return Optional.of(counts);
    }

    long bytes(int file) {
        return fileBytes[file];
    }

    @Override
    public FirstRows firstRows(int file, int[] columns, int count) {
        Projection projection = FirstRows.projection(headers.get(file), columns);
        Batches batches = Batches.ofFirst(projection, count);
        List<Object[]> rows = new ArrayList<>();
        Iterator<FileSplit> splits = tasks.stream()
                .flatMap(List::stream)
                .filter(split -> split.file() == file)
                .iterator();
        while (rows.size() < count && splits.hasNext()) {
            try (Split.Reader reader = splits.next().split().open(batches)) {
                for (Batch batch; rows.size() < count && (batch = reader.next()) != null; ) {
                    for (int row = 0; row < batch.rows() && rows.size() < count; row++) {
                        rows.add(FirstRows.row(batch, row, projection, columns));
                    }
                }
            }
        }
        return new FirstRows(rows);
    }

    @Override
    public Partitions<Batch> read(List<Projection> projections) {
        WorkSizes sizes = spark.sizes();
        List<FileSplit[]> splits =
                tasks.stream().map(own -> own.toArray(FileSplit[]::new)).toList();
        return spark.parallelize(splits, hosts)
                .flatMap(own -> Iterators.flatMap(
                        List.of(own).iterator(), part -> part.read(projections.get(part.file()), sizes)));
    }
}
