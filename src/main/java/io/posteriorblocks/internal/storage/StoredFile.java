package io.posteriorblocks.internal.storage;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.wording.Words;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.BufferedFSInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/**
 * A file up to the length that it had when it was listed, so that every pass and every retried task sees the same
 * bytes of a chain that is still running.
 *
 * @param depth how many of the folders above it lie within the path that the user gave, and so may be partitions
 * @param copy what is read in its place, or null
 */
public record StoredFile(
        Storage storage,
        Path path,
        long length,
        int depth,
        @Nullable BroadcastCopy copy) implements Serializable {
    private static final Pattern PART = Pattern.compile(
            "part[-._]?\\d+.*|\\d{6}_\\d+.*|(data_\\d+|\\d{8}|[-0-9a-f]{32,}-\\d+)(\\.\\w+)*\\.(parquet|orc)");

    public StoredFile(Storage storage, Path path, long length) {
        this(storage, path, length, 0, null);
    }

    /** The same file, for executors that may not see the driver's disk. */
    public StoredFile sentToExecutors(SparkRun spark) throws IOException {
        return spark.sizes().oneProcess()
                ? this
                : new StoredFile(storage, path, length, depth, BroadcastCopy.of(this, spark));
    }

    /** A failure of the file system, which a retry may mend. It is unchecked, so that decoders let it through. */
    private static final class Outage extends UncheckedIOException {
        private static final long serialVersionUID = 1L;

        Outage(StoredFile file, Exception cause) {
            super("Could not read " + file, cause instanceof IOException checked ? checked : new IOException(cause));
        }
    }

    /** Work on a file's content. */
    @FunctionalInterface
    public interface Decoding<T> {
        T run() throws IOException;
    }

    public String name() {
        return path.getName();
    }

    /** Whether its name is one that Spark, Hive, DuckDB, Dask, Polars or pyarrow gives to a part of a table. */
    public boolean isPart() {
        return PART.matcher(name()).matches();
    }

    public FSDataInputStream open() {
        return new FSDataInputStream(bounded());
    }

    /** Opens the file with a buffer, for many small reads close to each other. */
    public FSDataInputStream openBuffered() {
        return new FSDataInputStream(new BufferedFSInputStream(bounded(), 1 << 14));
    }

    private FSInputStream bounded() {
        try {
            return new Bounded(copy == null ? storage.fileSystem(path).open(path) : copy.open());
        } catch (FileNotFoundException e) {
            throw new InvalidInputException(this + " cannot be opened: " + e.getMessage(), e);
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    private RuntimeException unreadable(Exception failure) {
        return Denial.in(failure)
                .<RuntimeException>map(
                        reason -> new InvalidInputException(this + " cannot be opened: " + reason, failure))
                .orElseGet(() -> new Outage(this, failure));
    }

    /** The hosts that keep the block at this share of the file's length. Only a file system such as HDFS has any. */
    public List<String> hostsAt(double share) {
        try {
            long offset = Math.min((long) (share * length), length - 1);
            BlockLocation[] blocks = offset < 0 || "file".equals(path.toUri().getScheme())
                    ? new BlockLocation[0]
                    : storage.fileSystem(path).getFileBlockLocations(path, offset, 1);
            // Object stores answer "localhost" for every block.
            return blocks.length == 0
                    ? List.of()
                    : Stream.of(blocks[0].getHosts())
                            .filter(host -> !host.equals("localhost"))
                            .toList();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /**
     * Runs a decoder, and reports the file as damaged if the decoder rejects it. A failure of the file system, of the
     * process or of our own code is passed on as it is.
     */
    public <T> T decode(String kind, Decoding<T> decoding) {
        try {
            return decoding.run();
        } catch (IOException | RuntimeException e) {
            Throwable root = e;
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof Outage || cause instanceof InvalidInputException) {
                    throw (RuntimeException) cause;
                }
                if (isFaultOfProcess(cause)) {
                    throw new IllegalStateException("Reading " + this + " failed", e);
                }
                root = cause;
            }
            if (root instanceof RuntimeException unchecked && isOurBug(unchecked)) {
                throw new IllegalStateException("Reading " + this + " failed", e);
            }
            String detail = Words.quote(Objects.requireNonNullElse(
                    root.getMessage(), root.getClass().getSimpleName()));
            throw new InvalidInputException(
                    root.getClass().getSimpleName().startsWith("Unsupported") && !(root instanceof IOException)
                            ? this + " uses a feature of " + kind + " that is not supported (" + detail
                                    + "). Export it again with the default settings."
                            : this + " is corrupt, cut off or not " + kind + " (" + detail
                                    + "). Copy or export it again.",
                    e);
        }
    }

    /** An interrupt, a lack of memory or a codec that did not load, which a library may have wrapped. */
    private static boolean isFaultOfProcess(Throwable cause) {
        return cause instanceof InterruptedException
                || cause instanceof InterruptedIOException
                || cause instanceof ClosedByInterruptException
                || cause instanceof OutOfMemoryError
                || cause instanceof LinkageError
                || cause instanceof ClassNotFoundException;
    }

    /** Libraries throw anything at damage. Our readers throw {@link Damage}, or run out of bytes in a buffer. */
    private static boolean isOurBug(RuntimeException failure) {
        return !(failure instanceof Damage || failure instanceof BufferUnderflowException)
                && Stream.of(failure.getStackTrace())
                        .map(StackTraceElement::getClassName)
                        .dropWhile(name -> name.startsWith("java.") || name.startsWith("jdk."))
                        .limit(1)
                        .anyMatch(name -> name.startsWith("io.posteriorblocks.internal."));
    }

    /** The files in the same folder as this one. */
    List<FileStatus> siblings() {
        try {
            return List.of(storage.fileSystem(path).listStatus(path.getParent()));
        } catch (AccessControlException | AccessDeniedException e) {
            return List.of();
        } catch (IOException e) {
            throw new Outage(this, e);
        }
    }

    @Override
    public String toString() {
        return Storage.display(path);
    }

    private final class Bounded extends FSInputStream {
        private final FSDataInputStream in;
        private long position;

        Bounded(FSDataInputStream in) {
            this.in = in;
        }

        @Override
        public void seek(long target) throws EOFException {
            if (target < 0 || target > length) {
                throw new EOFException("byte " + target + " lies outside the file");
            }
            position = target;
        }

        @Override
        public long getPos() {
            return position;
        }

        @Override
        public boolean seekToNewSource(long target) {
            return false;
        }

        @Override
        public int read() {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int count) {
            Damage.unless(
                    offset >= 0 && count >= 0 && count <= into.length - offset, "a part has an impossible length");
            if (count == 0 || position >= length) {
                return count == 0 ? 0 : -1;
            }
            try {
                if (in.getPos() != position) {
                    in.seek(position);
                }
                // The JDK passes a larger read through a freshly allocated native buffer.
                int read = in.read(into, offset, (int) Math.min(Math.min(count, 1 << 16), length - position));
                if (read < 0) {
                    throw new EOFException("it became shorter while it was being read");
                }
                position += read;
                return read;
            } catch (IOException | RuntimeException e) {
                throw unreadable(e);
            }
        }

        @Override
        public void close() {
            try {
                in.close();
            } catch (IOException e) {
                throw new Outage(StoredFile.this, e);
            }
        }
    }
}
