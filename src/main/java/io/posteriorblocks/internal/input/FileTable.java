package io.posteriorblocks.internal.input;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.Header;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.spark.Sealed;
import io.posteriorblocks.internal.spark.Sizes;
import io.posteriorblocks.internal.spark.Streams;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;

/** Files, cut into splits that are dealt in order to tasks of about equal work. */
@SuppressWarnings("serial") // In a package named internal, javac flags Spark closures that call non-public methods.
final class FileTable implements Table {

    private final Cluster cluster;
    private final List<Header> headers;
    private final long total;
    private final List<List<Piece>> tasks = new ArrayList<>();

    private record Piece(int file, Split split) implements Serializable {
        Iterator<Batch> read(Projection projection, Sizes sizes) {
            Batches batches = new Batches(projection, sizes.batchRows(projection.width()));
            Split.Reader reader = split.open(batches);
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> reader.close());
            return Streams.until(() -> {
                Batch batch = reader.next();
                if (batch == null) {
                    batches.release();
                    return null;
                }
                return batch.fromFile(file);
            });
        }
    }

    FileTable(Cluster cluster, List<DrawFile> files) {
        this.cluster = cluster;
        this.headers = files.stream().map(DrawFile::header).toList();
        this.total = files.stream().mapToLong(DrawFile::bytes).sum();
        int count = cluster.sizes().scanTasks(total);
        List<Piece> pieces = new ArrayList<>();
        for (int f = 0; f < files.size(); f++) {
            for (Split split :
                    files.get(f).cutter().cut(total / count + 1, cluster.sizes().batchValues())) {
                pieces.add(new Piece(f, split));
            }
        }
        double share =
                (pieces.stream().mapToLong(piece -> piece.split().bytes()).sum() + 1.0) / count;
        Map<Integer, List<Piece>> dealt = new TreeMap<>();
        long before = 0;
        for (Piece piece : pieces) {
            dealt.computeIfAbsent((int) ((before + piece.split().bytes() / 2.0) / share), task -> new ArrayList<>())
                    .add(piece);
            before += piece.split().bytes();
        }
        tasks.addAll(dealt.isEmpty() ? List.of(List.of()) : dealt.values());
    }

    @Override
    public List<Header> headers() {
        return headers;
    }

    @Override
    public long bytes() {
        return total;
    }

    @Override
    public JavaRDD<Batch> read(List<Projection> projections) {
        Sizes sizes = cluster.sizes();
        return cluster.context()
                .parallelize(
                        tasks.stream()
                                .map(pieces -> new Sealed<>(Piece[].class, pieces.toArray(Piece[]::new)))
                                .toList(),
                        tasks.size())
                .flatMap(task -> Streams.flatMap(
                        List.of(task.open()).iterator(), piece -> piece.read(projections.get(piece.file()), sizes)));
    }
}
