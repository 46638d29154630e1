package io.posteriorblocks.internal.spark;

import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts a run again when draws were lost with an executor, and cannot be computed again in the same order. A shuffle
 * gives its rows in another order each time, so the stripes that survive do not fit those that are computed again.
 */
public final class Restarts {
    private static final Logger LOG = LoggerFactory.getLogger(Restarts.class);

    /** As many as Spark gives a task by default. */
    private static final int ATTEMPTS = 4;

    /**
     * How Spark says that it lost a partition of a local checkpoint, or that it cannot repeat a stage. Neither failure
     * has an exception type of its own.
     */
    private static final Pattern UNREPEATABLE =
            Pattern.compile("Checkpoint block \\S+ not found|indeterminate (output|results)");

    /** A task was given parts of two different readings of the draws. */
    public static final class DrawsReordered extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        public DrawsReordered() {
            super("A retried task read the draws in another order. Run again, or save the table first.");
        }
    }

    private Restarts() {}

    /** {@code attempt} must keep nothing from an earlier call. */
    public static <T> T run(Supplier<T> attempt) {
        for (int number = 1; ; number++) {
            try {
                return attempt.get();
            } catch (Exception e) {
                if (number == ATTEMPTS
                        || ExceptionUtils.getThrowableList(e).stream().noneMatch(Restarts::callsForRestart)) {
                    throw e;
                }
                LOG.warn("Some draws were lost, and cannot be read again in the same order. The run starts again.");
            }
        }
    }

    private static boolean callsForRestart(Throwable cause) {
        return cause instanceof DrawsReordered
                || (cause instanceof SparkException
                        && UNREPEATABLE
                                .matcher(String.valueOf(cause.getMessage()))
                                .find());
    }
}
