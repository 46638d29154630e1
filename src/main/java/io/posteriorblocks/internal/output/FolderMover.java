package io.posteriorblocks.internal.output;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Moves and removes result folders. Even if it is stopped midway, only whole results have a {@code _SUCCESS}. */
record FolderMover(FileSystem system) {
    /** The file systems that rename a folder in one step. Object stores copy it file by file, in any order. */
    private static final Set<String> ATOMIC = Set.of("file", "hdfs", "viewfs", "webhdfs", "swebhdfs");

    boolean isAtomic() {
        return ATOMIC.contains(system.getUri().getScheme());
    }

    boolean isComplete(Path folder) throws IOException {
        return system.exists(new Path(folder, ResultFiles.SUCCESS));
    }

    /** Lists a folder, or returns empty if the folder is absent, as it can be while another run moves it. */
    Optional<List<FileStatus>> list(Path folder) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return Optional.of(List.of(system.listStatus(folder)));
            } catch (FileNotFoundException absent) {
                return Optional.empty();
            } catch (IOException e) {
                // The local file system throws a plain IOException if the folder vanishes during the listing.
                if (attempt == 3) {
                    throw e;
                }
            }
        }
    }

    /**
     * Lists the folder that holds a path. When S3A finds nothing in {@code team/}, it asks for the object {@code team},
     * which a user with permission only for that prefix is denied. The write probe has shown that listing is allowed.
     */
    List<FileStatus> listBeside(Path path) throws IOException {
        try {
            return list(path.getParent()).orElse(List.of());
        } catch (AccessDeniedException e) {
            if (isAtomic()) {
                throw e;
            }
            return List.of();
        }
    }

    /** Moves a folder to a path that does not exist. False if another run took the source or the target first. */
    boolean move(Path from, Path to) throws IOException {
        if (system.exists(to) || !system.exists(from)) {
            return false;
        }
        return isAtomic() ? rename(from, to) : copy(from, to);
    }

    void remove(Path folder) throws IOException {
        system.delete(new Path(folder, ResultFiles.SUCCESS), false);
        system.delete(folder, true);
    }

    /** Removes an empty folder, and never one that another run has put in its place meanwhile. */
    void removeIfEmpty(Path folder) throws IOException {
        try {
            if (list(folder).filter(List::isEmpty).isEmpty()) {
                return;
            }
            if (isLocal()) {
                // Hadoop checks for emptiness and then deletes recursively, which could delete a new result.
                Files.deleteIfExists(local(folder).toPath());
            } else {
                system.delete(folder, false);
            }
        } catch (DirectoryNotEmptyException | PathIsNotEmptyDirectoryException taken) {
            // Another run has put its result there, which the caller's next move detects.
        }
    }

    boolean isLocal() {
        return system.getClass() == RawLocalFileSystem.class;
    }

    private static File local(Path path) {
        return new File(path.toUri().getPath());
    }

    private boolean rename(Path from, Path to) throws IOException {
        // Hadoop answers a failed local rename by copying, which is not atomic.
        if (isLocal()) {
            return local(from).renameTo(local(to));
        }
        if (!system.rename(from, to)) {
            return false;
        }
        // If another run has just created the target, Hadoop has moved the source into it. Undo that.
        Path nested = new Path(to, from.getName());
        if (system.exists(nested)) {
            system.rename(nested, from);
            return false;
        }
        return true;
    }

    private boolean copy(Path from, Path to) throws IOException {
        List<Path> files = Stream.of(system.listStatus(from))
                .map(FileStatus::getPath)
                .sorted(Comparator.comparing((Path file) -> file.getName().equals(ResultFiles.SUCCESS))
                        .thenComparing(Path::getName))
                .toList();
        for (Path file : files) {
            // Runs copy in the same order and overwrite nothing, so the second of two stops at the first file.
            if (system.exists(new Path(to, file.getName()))) {
                return false;
            }
            FileUtil.copy(system, file, system, new Path(to, file.getName()), false, false, system.getConf());
        }
        remove(from);
        return true;
    }
}
