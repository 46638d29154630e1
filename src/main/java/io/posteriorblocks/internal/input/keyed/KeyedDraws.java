package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.storage.StoredFile;
import java.util.List;

/** The draws of several posteriors, once their keys are known. A posterior's number is its place in {@link #keys}. */
public interface KeyedDraws {
    /** A posterior in the task that solves it. */
    record Assigned(int number, List<String> key, Input input) {}

    KeyColumns columns();

    /** In ascending order. */
    List<List<String>> keys();

    /** About the size of a posterior's draws. */
    long bytes(int posterior);

    /** What was read, for people. */
    String description();

    List<StoredFile> files();

    /** Distributes these posteriors, so that each is whole in one partition. Their numbers must ascend. */
    Partitions<Assigned> deal(int[] posteriors);

    /** One posterior, for a run on all executors. */
    Input distributed(int posterior);
}
