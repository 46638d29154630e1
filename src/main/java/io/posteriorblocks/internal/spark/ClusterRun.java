package io.posteriorblocks.internal.spark;

import io.posteriorblocks.ProgressListener;
import io.posteriorblocks.internal.matrix.Blas;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.CollectionAccumulator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A run whose stages compute on the executors of the caller's Spark. */
@SuppressWarnings("serial")
public final class ClusterRun extends SparkRun {
    /** A lost executor answers a release only with a timeout, which is not worth waiting for. */
    private static final long MAX_RELEASE_MILLIS = 5000;

    private static final Logger LOG = LoggerFactory.getLogger(ClusterRun.class);

    private final JavaSparkContext context;
    private final ProgressListener progress;
    private final StageRunner stages;
    private final CollectionAccumulator<String> blasNames;
    private final Deque<Runnable> releases = new ArrayDeque<>();

    private record Broadcasted<T>(Broadcast<T> broadcast) implements Shared<T> {
        @Override
        public T get() {
            return broadcast.value();
        }

        @Override
        public void unpersist() {
            broadcast.unpersist(false);
        }
    }

    public ClusterRun(
            JavaSparkContext context, Configuration hadoop, Supplier<WorkSizes> sizes, ProgressListener progress) {
        super(hadoop, HeapSizes.of(context), sizes);
        this.context = context;
        this.progress = progress;
        this.stages = new StageRunner(context, progress);
        this.blasNames = context.sc().collectionAccumulator();
    }

    public static SparkRun of(SparkContext spark, Configuration hadoop, ProgressListener progress) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark);
        return new ClusterRun(context, hadoop, new ClusterSize(context), progress);
    }

    @Override
    public SparkRun another() {
        return new ClusterRun(context, hadoopConfiguration(), this::sizes, progress);
    }

    @Override
    public Shared<Blas> blas() {
        CollectionAccumulator<String> names = blasNames;
        return () -> {
            names.add(Blas.best().name());
            return Blas.best();
        };
    }

    @Override
    public List<String> blasUsed() {
        return blasNames.value().stream().distinct().sorted().toList();
    }

    @Override
    public <T extends Serializable> Partitions<T> parallelize(List<T> elements, List<String> hosts) {
        List<SerializedValue<T>> packed =
                elements.stream().map(SerializedValue::new).toList();
        return new OnExecutors<>(Gather.placed(context.parallelize(packed, packed.size()), hosts))
                .map(SerializedValue::open);
    }

    @Override
    public <T> Shared<T> share(T value) {
        Broadcast<T> broadcast = context.broadcast(value);
        releases.push(() -> broadcast.destroy(true));
        return new Broadcasted<>(broadcast);
    }

    @Override
    public <T> Partitions<T> cache(Partitions<T> partitions, StorageLevel level) {
        releases.push(() -> partitions.unpersist(true));
        partitions.persist(level);
        return partitions;
    }

    @Override
    <T> T supervise(Stage stage, Supplier<T> work) {
        return stages.run(stage, work);
    }

    @Override
    void nextJobCovers(double from, double to) {
        stages.nextJobCovers(from, to);
    }

    @Override
    long maxResultBytes() {
        return new SparkSettings(context.getConf(), context.master()).maxResultBytes();
    }

    /** Waits for the releases, since Spark prints a stack trace for each one that it is stopped in the middle of. */
    @Override
    public void close() {
        Thread releasing = new Thread(this::release, "posterior-blocks-release");
        releasing.setDaemon(true);
        releasing.start();
        try {
            releasing.join(MAX_RELEASE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void release() {
        while (!releases.isEmpty() && !context.sc().isStopped()) {
            try {
                releases.pop().run();
            } catch (Exception e) {
                LOG.debug("A cache or a broadcast was not released", e);
            }
        }
    }
}
