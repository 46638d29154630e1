package io.posteriorblocks.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.keyed.KeyColumns;
import io.posteriorblocks.internal.storage.Denial;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.Closeable;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.io.function.IOFunction;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The folder of a result, which appears whole or not at all.
 *
 * <p>A run writes into a hidden staging folder, moves any previous result aside, moves the staging folder into place,
 * and only then removes the previous result. A run that is stopped at any point leaves a whole result in place or
 * aside, and the next run restores that result. Runs need no lock, since only one of them can move into a free path.
 */
public record OutputFolder(Storage storage, FileSystem system, FolderMover mover, Path path, boolean overwrite) {
    private static final String CLAIM = ".claim";

    /** How often a run tries to move its result into place. Each concurrent run can defeat it only once. */
    private static final int ATTEMPTS = 20;

    /** More looks would outlast a slower swap, and delay the refusal of a folder that is no result. */
    private static final int LOOKS = 3;

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(20);

    /** Cleans up after stopped runs, and refuses an output folder that cannot be written or may not be replaced. */
    public static OutputFolder prepare(Storage storage, BlockOptions options, Messages messages) {
        try {
            Path path = storage.resolve(options.output().orElseThrow());
            FileSystem system = storage.fileSystem(path);
            var folder =
                    new OutputFolder(storage, system, new FolderMover(system), followLinks(path), options.overwrite());
            if (folder.path.isRoot()) {
                throw new InvalidInputException("--output is the root of a file system. Name a folder in it.");
            }
            folder.checkWritable();
            folder.recover(messages);
            folder.checkReplaceable();
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException("Could not prepare the output folder", e);
        }
    }

    public void checkHoldsNone(List<StoredFile> inputs) {
        for (StoredFile input : inputs) {
            for (Path above : List.of(input.path(), followLinks(input.path()))) {
                if (above.toString().startsWith(path + "/")) {
                    throw new InvalidInputException(
                            this + " holds the input " + input + ", so it is not replaced. Choose another --output.");
                }
            }
        }
    }

    /** Lets {@code writing} fill a staging folder, and then moves that folder into place. */
    public void publish(Consumer<ResultFiles> writing) {
        StagingFolder own = StagingFolder.claim(path, StagingFolder.Kind.NEW);
        StagingFolder previous = StagingFolder.claim(path, StagingFolder.Kind.PREVIOUS);
        Heartbeat heartbeat = new Heartbeat(system, path, Heartbeat.INTERVAL);
        Closeable cleanUp = () -> {
            heartbeat.close();
            own.release();
            previous.release();
            recover(new Messages());
        };
        try (cleanUp) {
            Path claim = new Path(own.path(), CLAIM);
            system.create(claim, false).close();
            writing.accept(new ResultFiles(storage, own.path()));
            system.create(new Path(own.path(), ResultFiles.SUCCESS), false).close();
            // A missing claim means that another run removed the folder, and that only the later files are in it.
            if (!system.delete(claim, false)) {
                throw new IOException("another run took " + Storage.display(own.path()) + " for abandoned");
            }
            swap(own, previous);
            // Remove the previous result before releasing its folder, or another run might restore it.
            mover.remove(previous.path());
        } catch (IOException e) {
            throw new UncheckedIOException("Could not write " + this, e);
        }
    }

    /** The same for a result of several posteriors, whose parts tasks write while it is staged. */
    public <T> T publish(KeyColumns columns, IOFunction<KeyedFolder, T> writing) {
        List<T> result = new ArrayList<>();
        publish(files -> {
            try (KeyedFolder folder = new KeyedFolder(files, path, columns)) {
                result.add(writing.apply(folder));
            } catch (IOException e) {
                throw new UncheckedIOException("Could not write " + this, e);
            }
        });
        return result.get(0);
    }

    private void swap(StagingFolder own, StagingFolder previous) throws IOException {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            checkReplaceable();
            if (mover.isComplete(path)) {
                mover.remove(previous.path());
                mover.move(path, previous.path());
            } else {
                mover.removeIfEmpty(path);
            }
            if (mover.move(own.path(), path)) {
                return;
            }
        }
        throw new IOException("it could not be moved into place, perhaps because other runs keep writing there");
    }

    /** Restores a previous result that was set aside but never replaced, and removes other abandoned folders. */
    private void recover(Messages messages) throws IOException {
        List<StagingFolder> abandoned = new ArrayList<>();
        List<StagingFolder> all = StagingFolder.beside(mover, path);
        boolean wholeResultAside = false;
        for (StagingFolder staging : all) {
            if (staging.isAbandoned(all)) {
                abandoned.add(staging);
                wholeResultAside |= !mover.isAtomic() && mover.isComplete(staging.path());
            }
        }
        // An object store moves by copying. A stopped copy leaves part of a result in the output folder.
        if (wholeResultAside
                && abandoned.size() == all.size()
                && !mover.isComplete(path)
                && foreignFiles(mover.list(path).orElse(List.of())).isEmpty()) {
            mover.remove(path);
        }
        for (StagingFolder staging : abandoned) {
            if (staging.kind() == StagingFolder.Kind.PREVIOUS
                    && mover.isComplete(staging.path())
                    && !mover.isComplete(path)) {
                if (mover.move(staging.path(), path)) {
                    messages.note(
                            Topic.RESULT_RESTORED, "Put back the previous result, which a stopped run had set aside.");
                }
            } else {
                discard(staging);
            }
        }
    }

    /** Renames a folder before removing it, so that a run that still uses the folder cannot publish half of it. */
    private void discard(StagingFolder staging) throws IOException {
        StagingFolder taken = StagingFolder.claim(path, StagingFolder.Kind.NEW);
        try {
            mover.remove(mover.isAtomic() && mover.move(staging.path(), taken.path()) ? taken.path() : staging.path());
        } finally {
            taken.release();
        }
    }

    /** Retries a failed check, because a listing made during another run's swap can show half a result. */
    private void checkReplaceable() throws IOException {
        for (int look = 1; ; look++) {
            try {
                checkListing();
                return;
            } catch (InvalidInputException | IOException fault) {
                if (look == LOOKS) {
                    throw fault;
                }
                LockSupport.parkNanos(BETWEEN_LOOKS.toNanos());
            }
        }
    }

    private void checkListing() throws IOException {
        List<FileStatus> files = mover.list(path).orElse(null);
        if (files == null) {
            return;
        }
        if (files.size() == 1 && files.get(0).getPath().depth() == path.depth()) {
            throw new InvalidInputException(this + " is a file. Name a folder for --output.");
        }
        List<String> names =
                files.stream().map(file -> file.getPath().getName()).toList();
        boolean complete = names.containsAll(List.of(ResultFiles.SUCCESS, ResultFiles.JSON));
        if (!mover.isAtomic()
                && !complete
                && !StagingFolder.beside(mover, path).stream().allMatch(StagingFolder::isOurs)) {
            throw new IOException("another run is moving a result into " + this
                    + ", or was stopped while it did. Retry in ten minutes.");
        }
        if (!overwrite) {
            throw new InvalidInputException(
                    this + " exists already. Add --overwrite to replace it, or choose another --output.");
        }
        List<String> foreignFiles = foreignFiles(files);
        if (!files.isEmpty() && !(foreignFiles.isEmpty() && complete && hasOurJson())) {
            throw new InvalidInputException(this
                    + (foreignFiles.isEmpty()
                            ? " is not a result of Posterior Blocks"
                            : " holds " + Words.list(foreignFiles) + ", which Posterior Blocks did not write")
                    + ", so --overwrite does not replace it. Move what is there, or choose another --output.");
        }
    }

    /**
     * Creates a probe in the nearest existing parent, so that a refused run leaves no new folders behind. An object store
     * has no folders to leave, and may allow writing only below a prefix, so there the probe lies beside the output.
     */
    private void checkWritable() throws IOException {
        Path parent = path.getParent();
        while (mover.isAtomic() && !parent.isRoot() && !system.exists(parent)) {
            parent = parent.getParent();
        }
        StagingFolder probe = StagingFolder.claim(new Path(parent, path.getName()), StagingFolder.Kind.NEW);
        try {
            system.create(probe.path(), false).close();
            try {
                // Recovery lists this folder, and on an object store must tell a denial from an empty folder.
                if (!mover.isAtomic()) {
                    system.listStatus(parent);
                }
            } finally {
                system.delete(probe.path(), false);
            }
        } catch (IOException e) {
            if (!Denial.isLasting(system, e)) {
                throw e;
            }
            throw new InvalidInputException(
                    this + " cannot be written, since nothing can be created in " + Storage.display(parent) + " ("
                            + Denial.firstLine(e) + "). Choose another --output.",
                    e);
        } finally {
            probe.release();
        }
    }

    /** The names in a folder other than the files of a result, their checksums and the Finder's metadata. */
    private List<String> foreignFiles(List<FileStatus> files) throws IOException {
        boolean keyed = files.stream()
                .anyMatch(file -> KeyedFolder.FILES.contains(file.getPath().getName()));
        List<String> foreign = new ArrayList<>();
        for (FileStatus file : files) {
            String name = file.getPath().getName();
            if (file.isDirectory() && keyed && ResultFiles.isOurs(name)) {
                mover.list(file.getPath()).orElse(List.of()).stream()
                        .filter(inner -> isForeign(inner, KeyedFolder.INNER_FILE.asMatchPredicate()))
                        .forEach(inner ->
                                foreign.add(name + "/" + inner.getPath().getName()));
            } else if (isForeign(file, ResultFiles::isOurs)) {
                foreign.add(name);
            }
        }
        return foreign.stream().sorted().toList();
    }

    private static boolean isForeign(FileStatus file, Predicate<String> isOurs) {
        String name = file.getPath().getName();
        return !name.equals(".DS_Store") && !(file.isFile() && isOurs.test(name.replaceFirst("^\\.(.*)\\.crc$", "$1")));
    }

    private boolean hasOurJson() throws IOException {
        try (InputStream in = system.open(new Path(path, ResultFiles.JSON))) {
            return new String(in.readNBytes(100), UTF_8).contains(BlocksJson.VERSION_KEY);
        } catch (FileNotFoundException | NoSuchFileException movedAside) {
            return true;
        }
    }

    /** Hadoop does not resolve local links, and renaming one would move the link instead of the folder. */
    private static Path followLinks(Path path) {
        try {
            return "file".equals(path.toUri().getScheme())
                    ? new Path("file", null, new File(path.toUri().getPath()).getCanonicalPath())
                    : path;
        } catch (IOException e) {
            throw new InvalidInputException(Storage.display(path) + " is no usable path: " + e.getMessage(), e);
        }
    }

    @Override
    public String toString() {
        return Storage.display(path);
    }
}
