package io.posteriorblocks.internal.output;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows runs on other hosts that this process is alive, by rewriting an empty file in a staging folder of its own. The files
 * of the result cannot show that, since a long one appears on an object store only when it is closed.
 */
final class Heartbeat implements Closeable {
    static final Duration INTERVAL = Duration.ofSeconds(30);

    private static final Logger LOG = LoggerFactory.getLogger(Heartbeat.class);

    private final StagingFolder folder;
    private final ScheduledExecutorService beats = Executors.newSingleThreadScheduledExecutor();

    /** The first beat comes after one interval, so that a short write costs nothing. */
    @SuppressWarnings("FutureReturnValueIgnored") // A beat throws nothing.
    Heartbeat(FileSystem system, Path output, Duration interval) {
        this.folder = StagingFolder.claim(output, StagingFolder.Kind.NEW);
        beats.scheduleWithFixedDelay(
                () -> beat(system), interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
    }

    private synchronized void beat(FileSystem system) {
        try {
            if (!beats.isShutdown()) {
                system.create(new Path(folder.path(), "alive"), true).close();
            }
        } catch (IOException | RuntimeException e) {
            LOG.warn("Could not write to {}: {}", folder.path(), e.toString());
        }
    }

    /** Stops the beats, and leaves the folder to be removed as any abandoned one is. */
    @Override
    public synchronized void close() {
        beats.shutdown();
        folder.release();
    }
}
