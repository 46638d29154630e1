package io.posteriorblocks.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.internal.options.Flags;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkContext;

/**
 * The process that keeps a SparkContext for an R or a Python process, its client. scripts/blocks starts it.
 *
 * <p>Each line of standard input is a {@link Request}, and gets one line of standard output, both in UTF-8. An empty line
 * gets {@code {}}, which shows the client that the worker will stay for its next request. Progress and failures go to
 * standard error.
 *
 * <p>The worker ends when its input or its client does, when it has been idle for long, and after a failure. To cancel a
 * run, the client terminates it. In the end it deletes the scratch folder, in which the client puts the draws.
 */
public final class Worker {
    /** Longer than most pauses at a prompt. An idle worker holds its memory, and on a cluster its executors. */
    private static final String IDLE_TIME = "5min";

    private static final Duration BETWEEN_LOOKS_FOR_CLIENT = Duration.ofMillis(200);

    /** How long a stopped run may take to remove what it has begun to write. */
    private static final long CLEAN_UP_SECONDS = 3;

    /** Below the priorities of Spark's hook and of Hadoop's, which so run first. */
    private static final int LAST_HOOK = 1;

    /** More than the young generation, so that small runs seldom pay for a collection. */
    private static final long MOST_GARBAGE_BYTES = 128L << 20;

    private final BlockingQueue<String> requests = new LinkedBlockingQueue<>();
    private final Lock running = new ReentrantLock();
    private final File scratch;
    private long liveBytes;

    private Worker(File scratch) {
        this.scratch = scratch;
    }

    /** The arguments are the client's process id, the scratch folder, and flags that apply to every request. */
    public static void main(String[] args) {
        PrintStream replies = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
        System.setOut(System.err);
        Worker worker = new Worker(new File(args[1]));
        SparkStartup startup = new SparkStartup();
        ShutdownHookManager.get().addShutdownHook(worker::cleanUp, LAST_HOOK);
        exitAfter(worker::readRequests);
        exitAfter(() -> awaitEndOf(Long.parseLong(args[0])));
        try {
            List<String> first = List.of(args).subList(2, args.length);
            Flags flags = new Flags(first);
            worker.serve(startup.spark(flags), first, flags.has("--table"), replies);
        } catch (Throwable e) {
            Main.reportFailure(e, System.err);
        } finally {
            System.exit(0);
        }
    }

    /** A catalog caches its tables' files and may lock its database, so a worker that reads a table serves only once. */
    private void serve(SparkContext spark, List<String> first, boolean once, PrintStream replies)
            throws IOException, InterruptedException {
        long idleSeconds = spark.getConf().getTimeAsSeconds("spark.posteriorblocks.idleTimeout", IDLE_TIME);
        liveBytes = usedBytes();
        ConsoleProgress progress = new ConsoleProgress(System.err, ConsoleProgress.Style.LOG);
        while (true) {
            String line = requests.poll(idleSeconds, TimeUnit.SECONDS);
            if (spark.isStopped() || (line == null && !isReceivingDraws())) {
                return;
            }
            if (line != null && line.isEmpty()) {
                replies.println("{}");
            } else if (line != null) {
                running.lock();
                try {
                    replies.println(
                            Request.inWorker(line, first, spark, progress).reply());
                } finally {
                    running.unlock();
                }
                if (once) {
                    return;
                }
                collectGarbage();
            }
        }
    }

    private boolean isReceivingDraws() {
        return !FileUtils.listFiles(scratch, new String[] {"handed-over", "parquet"}, true)
                .isEmpty();
    }

    /** The heap is sized for the largest run, so the JVM would keep gigabytes of garbage. Spark also cleans up only then. */
    private void collectGarbage() {
        if (usedBytes() > liveBytes + MOST_GARBAGE_BYTES) {
            System.gc();
            liveBytes = usedBytes();
        }
    }

    private static long usedBytes() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    private void readRequests() {
        new BufferedReader(new InputStreamReader(System.in, UTF_8)).lines().forEach(requests::add);
    }

    /** The input may outlive the client, since its forked children hold the pipe too. An orphan gets another parent. */
    private static void awaitEndOf(long client) {
        while (descendsFrom(ProcessHandle.current(), client)) {
            LockSupport.parkNanos(BETWEEN_LOOKS_FOR_CLIENT.toNanos());
        }
    }

    private static boolean descendsFrom(ProcessHandle process, long ancestor) {
        return process.parent()
                .filter(parent -> parent.pid() == ancestor || descendsFrom(parent, ancestor))
                .isPresent();
    }

    private static void exitAfter(Runnable waiting) {
        Thread thread = new Thread(
                () -> {
                    try {
                        waiting.run();
                    } finally {
                        System.exit(0);
                    }
                },
                "posterior-blocks-watch");
        thread.setDaemon(true);
        thread.start();
    }

    /** Spark has stopped by now, so a run fails at its next step. */
    private void cleanUp() {
        try {
            if (running.tryLock(CLEAN_UP_SECONDS, TimeUnit.SECONDS)) {
                running.unlock();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        FileUtils.deleteQuietly(scratch);
    }
}
