package io.posteriorblocks.internal.storage;

import io.posteriorblocks.InvalidInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/** Refuses folders whose files do not mean what they hold: tables with a log of their live files, and Zarr stores. */
public final class ManagedFolders {
    private static final String ICEBERG_LOG = "metadata";
    private static final Map<String, String> LOGS =
            Map.of("_delta_log", "Delta", ".hoodie", "Hudi", ICEBERG_LOG, "Iceberg");
    private static final String SINK_LOG = "_spark_metadata";
    private static final List<String> ZARR = List.of(".zgroup", ".zarray", "zarr.json");

    private ManagedFolders() {}

    /** Checks a folder that Spark will read as plain files. Spark itself follows the log at the root of a sink. */
    public static void checkScannedBySpark(Storage storage, String text) throws IOException {
        Path folder = storage.resolve(text);
        FileSystem system = storage.fileSystem(folder);
        if (!system.exists(new Path(folder, SINK_LOG))) {
            checkAbove(system, new Path(folder, "data"), new HashSet<>());
        }
    }

    /** Checks the folders above a path. Those in {@code seen} are skipped, and the others are added to it. */
    static void checkAbove(FileSystem system, Path path, Set<Path> seen) throws IOException {
        for (Path below = path; below.getParent() != null && seen.add(below.getParent()); below = below.getParent()) {
            for (String marker :
                    Stream.concat(LOGS.keySet().stream(), Stream.of(SINK_LOG)).toList()) {
                try {
                    if ((!marker.equals(ICEBERG_LOG) || below.getName().equals("data"))
                            && system.exists(new Path(below.getParent(), marker))) {
                        check(system, below.getParent(), marker);
                    }
                } catch (AccessControlException | AccessDeniedException forbidden) {
                    // A user may be allowed to read a folder, and not those above it.
                    return;
                }
            }
        }
    }

    /** Checks a folder, given the name of something in it. */
    static void check(FileSystem system, Path folder, String entry) throws IOException {
        String shown = Storage.display(folder);
        if (ZARR.contains(entry)) {
            throw new InvalidInputException(
                    shown
                            + " is a Zarr store, which is not supported. Convert it in Python: xarray.open_datatree(path, engine=\"zarr\").to_netcdf(\"draws.nc\").");
        }
        if (entry.equals(SINK_LOG)) {
            throw new InvalidInputException(shown
                    + " is a streaming sink, and may hold files that its _spark_metadata does not list. Read it with --table 'parquet.`"
                    + shown + "`', or the like for its format.");
        }
        if (LOGS.containsKey(entry) && (!entry.equals(ICEBERG_LOG) || isIcebergLog(system, new Path(folder, entry)))) {
            throw new InvalidInputException(shown + " is a versioned " + LOGS.get(entry)
                    + " table, whose folders also hold deleted rows. Read it with --table and its name, in a Spark that is set up for "
                    + LOGS.get(entry) + ".");
        }
    }

    private static boolean isIcebergLog(FileSystem system, Path folder) throws IOException {
        return Stream.of(system.listStatus(folder))
                .anyMatch(file -> file.getPath().getName().matches(".+\\.metadata\\.json(\\.gz)?"));
    }
}
