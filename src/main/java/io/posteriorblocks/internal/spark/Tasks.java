package io.posteriorblocks.internal.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.util.TaskCompletionListener;

/** Work in which each task is known by the index of its partition. */
@SuppressWarnings("serial")
public final class Tasks {
    private static final int BITS = 21;

    /** What to do at the end of the task that this thread runs outside Spark, if it runs one. */
    private static final ThreadLocal<List<Runnable>> AT_END = new ThreadLocal<>();

    private Tasks() {}

    /** Each task turns its index and its whole partition into one value. */
    public static <T, U> Partitions<U> map(Partitions<T> partitions, Function2<Integer, Iterator<T>, U> work) {
        return partitions.mapPartitionsWithIndex(
                (task, elements) -> List.of(work.call(task, elements)).iterator());
    }

    /**
     * A shuffle key that names a task, and sorts that task's values by {@code major} and then by {@code minor}. Each of
     * the three numbers must be below 2,097,152.
     */
    public static long address(int task, int major, int minor) {
        Objects.checkIndex(task | major | minor, 1 << BITS);
        return ((long) task << (2 * BITS)) + ((long) major << BITS) + minor;
    }

    static int taskOf(long address) {
        return (int) (address >> (2 * BITS));
    }

    /** Runs an action when the current task ends, whether or not it fails. */
    public static void atEnd(Runnable action) {
        if (AT_END.get() == null) {
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> action.run());
        } else {
            AT_END.get().add(action);
        }
    }

    /**
     * The same elements, until the current task is killed. Spark itself checks for a kill only while a task reads its
     * input.
     */
    public static <T> Iterator<T> untilKilled(Iterator<T> elements) {
        TaskContext task = TaskContext.get();
        return Iterators.map(elements, element -> {
            task.killTaskIfInterrupted();
            return element;
        });
    }

    /** Runs a task in this thread. */
    static <T> T runHere(Supplier<T> task) {
        List<Runnable> outer = AT_END.get();
        List<Runnable> own = new ArrayList<>();
        AT_END.set(own);
        try {
            return task.get();
        } finally {
            AT_END.set(outer);
            own.forEach(Runnable::run);
        }
    }
}
