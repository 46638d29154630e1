package io.posteriorblocks.internal.spark;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Lets the caller's job group cancel work on the driver. Spark cancels only jobs that are running, and tells nobody else.
 * So while the work lasts, one job after another runs a single task that sleeps, and the work ends if such a job fails.
 */
@SuppressWarnings("serial")
final class CancellableWork {
    /** Work that is shorter than this starts no job. */
    private static final long GRACE_MILLIS = 300;

    private static final long SLEEP_MILLIS = 1000;

    private CancellableWork() {}

    /** After a cancellation the work's thread is interrupted. It finishes a call to LAPACK, but nobody waits for it. */
    static <T> T run(JavaSparkContext context, Supplier<T> work) {
        FutureTask<T> task = new FutureTask<>(work::get);
        Thread worker = new Thread(task, "posterior-blocks-driver");
        worker.setDaemon(true);
        worker.start();
        try {
            worker.join(GRACE_MILLIS);
            while (!task.isDone()) {
                watch(context.parallelize(List.of(SLEEP_MILLIS), 1).foreachAsync(millis -> Thread.sleep(millis)), task);
            }
            return task.get();
        } catch (ExecutionException e) {
            return ExceptionUtils.rethrow(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw cancelled(e);
        } finally {
            task.cancel(true);
        }
    }

    /** Returns when the job or the work has ended. */
    private static void watch(Future<?> job, Future<?> work) throws InterruptedException {
        while (!work.isDone()) {
            try {
                job.get(20, TimeUnit.MILLISECONDS);
                return;
            } catch (TimeoutException stillSleeping) {
                // Look at the work again.
            } catch (ExecutionException e) {
                throw cancelled(e);
            }
        }
    }

    private static CancellationException cancelled(Exception cause) {
        CancellationException cancelled =
                new CancellationException("The run was stopped: " + ExceptionUtils.getRootCauseMessage(cause));
        cancelled.initCause(cause);
        return cancelled;
    }
}
