package io.posteriorblocks.internal.job;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Work on the driver that runs beside the caller's, each piece in a thread of its own. */
public final class SideWork implements AutoCloseable {
    private final CompletableFuture<Void> all;

    public SideWork(List<Runnable> pieces) {
        this.all = CompletableFuture.allOf(pieces.stream()
                .map(piece -> CompletableFuture.runAsync(piece, SideWork::start))
                .toArray(CompletableFuture<?>[]::new));
    }

    private static void start(Runnable piece) {
        Thread thread = new Thread(piece, "posterior-blocks-side");
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits for all pieces, and throws what one of them threw. */
    public void await() {
        try {
            all.join();
        } catch (CompletionException e) {
            ExceptionUtils.rethrow(e.getCause());
        }
    }

    /** Waits too, so that nothing is still writing when a caller that failed cleans up. */
    @Override
    public void close() {
        all.exceptionally(failure -> null).join();
    }
}
