package io.posteriorblocks.internal.input.table;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a file that one task reads. Any cut of a file into splits gives the same rows, in the same order.
 *
 * @param bytes the work of reading it, as a size
 * @param rows how many it holds, or −1 if only reading can tell
 */
public record Split(long bytes, long rows, Opener opener) implements Serializable {
    public Split(long bytes, Opener opener) {
        this(bytes, -1, opener);
    }

    /** Starts reading a split. Tasks carry it, with all that it captures. */
    public interface Opener extends Serializable {
        Reader open(Batches batches);
    }

    public Reader open(Batches batches) {
        return opener.open(batches);
    }

    /** The rows of a split. It closes itself at their end, and may be closed again. */
    @FunctionalInterface
    public interface Reader extends AutoCloseable {
        /**
         * The next rows, or null at the end.
         *
         * @throws io.posteriorblocks.InvalidInputException if the file is damaged
         */
        @Nullable
        Batch next();

        @Override
        default void close() {}

        /** This reader, with an action applied to each result of {@link #next}, the final null included. */
        default Reader peek(Consumer<@Nullable Batch> action) {
            Reader source = this;
            return new Reader() {
                @Override
                public @Nullable Batch next() {
                    Batch batch = source.next();
                    action.accept(batch);
                    return batch;
                }

                @Override
                public void close() {
                    source.close();
                }
            };
        }

        /** A reader of one batch. */
        static Reader once(Supplier<Batch> batch) {
            Iterator<Supplier<Batch>> pending = List.of(batch).iterator();
            return () -> pending.hasNext() ? pending.next().get() : null;
        }
    }
}
