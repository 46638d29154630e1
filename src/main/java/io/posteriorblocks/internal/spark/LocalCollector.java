package io.posteriorblocks.internal.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Brings the results of tasks to the driver. A task that runs in the driver's own process, as all do on a laptop, leaves
 * them here. Returning a matrix would copy it several times, which takes longer than building the tree from it.
 */
final class LocalCollector<T> implements Serializable, AutoCloseable {
    private static final long serialVersionUID = 1L;
    private static final Map<UUID, Map<Integer, List<?>>> OPEN = new ConcurrentHashMap<>();

    private final UUID key = UUID.randomUUID();

    LocalCollector() {
        OPEN.put(key, new ConcurrentHashMap<>());
    }

    /** Runs in a task. In the driver's process it keeps the elements and returns nothing, and elsewhere returns them. */
    Iterator<T> offer(int partition, Iterator<T> elements) {
        Map<Integer, List<?>> waiting = OPEN.get(key);
        if (waiting == null) {
            return elements;
        }
        List<T> kept = new ArrayList<>();
        elements.forEachRemaining(kept::add);
        waiting.put(partition, kept);
        return Collections.emptyIterator();
    }

    /** Runs on the driver, and gives what a partition's task has left here or else has returned. */
    @SuppressWarnings("unchecked") // Only offer puts lists under this key.
    List<T> take(int partition, List<T> returned) {
        List<?> kept = requireNonNull(OPEN.get(key)).remove(partition);
        return kept == null ? returned : (List<T>) kept;
    }

    @Override
    public void close() {
        OPEN.remove(key);
    }
}
