package io.posteriorblocks.internal.input.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A piece of a file that one task reads. Any cut of a file into splits gives the same rows, in the same order. */
public interface Split extends Serializable {
    /** The work of reading it, as a size. */
    long bytes();

    Reader open(Batches batches);

    /** Closes what a reader read from, which may have been closed before. */
    static void close(Closeable source) {
        try {
            source.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The rows of a split. It closes itself at their end, and may be closed again. */
    @FunctionalInterface
    interface Reader extends AutoCloseable {
        /**
         * The next rows, or null at the end.
         *
         * @throws io.posteriorblocks.InvalidInputException if the file is damaged
         */
        @Nullable
        Batch next();

        @Override
        default void close() {}

        /** A reader of one batch. */
        static Reader once(Supplier<Batch> batch) {
            Iterator<Supplier<Batch>> pending = List.of(batch).iterator();
            return () -> pending.hasNext() ? pending.next().get() : null;
        }
    }
}
