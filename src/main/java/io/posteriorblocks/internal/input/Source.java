package io.posteriorblocks.internal.input;

import io.posteriorblocks.internal.storage.StoredFile;
import java.util.List;

/** An opened input. Its parameters are known, and no heavy work has been done. */
public interface Source {
    /** The parameters, in position order. */
    List<String> names();

    /** What was recognised, for people. */
    String description();

    /** The files that the run reads. */
    List<StoredFile> files();

    /** A number of parameters, and no data. */
    record Nameless(List<String> names, String description, List<StoredFile> files) implements Source {}
}
