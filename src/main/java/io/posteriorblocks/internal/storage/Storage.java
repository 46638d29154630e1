package io.posteriorblocks.internal.storage;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.security.PrivilegedExceptionAction;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** The file systems that a Hadoop configuration describes, in a form that tasks can carry. */
public final class Storage implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Lets a task in the driver's process find the run's user. An entry lives as long as the original instance. */
    private static final Map<UUID, UserGroupInformation> USERS = Collections.synchronizedMap(new WeakHashMap<>());

    /**
     * The configuration's entries, which every task carries. They are copied when this object is first serialised.
     * Hadoop's own serial form compresses each entry by itself, which is far slower.
     */
    private final HashMap<String, String> settings = new HashMap<>();

    private final UUID key = UUID.randomUUID();
    private transient @Nullable Configuration configuration;

    /** Files are opened as the user who calls this, by any thread of this process. Other processes have their own user. */
    public Storage(Configuration configuration) {
        this.configuration = configuration;
        USERS.put(key, Uncheck.get(UserGroupInformation::getCurrentUser));
    }

    public synchronized Configuration configuration() {
        if (configuration == null) {
            configuration = new Configuration(false);
            settings.forEach(configuration::set);
        }
        return configuration;
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
        if (settings.isEmpty()) {
            configuration().forEach(entry -> settings.put(entry.getKey(), entry.getValue()));
        }
        out.defaultWriteObject();
    }

    /** A path's file system. The local one comes without its {@code .crc} side files. */
    public FileSystem fileSystem(Path path) throws IOException {
        UserGroupInformation user = USERS.get(key);
        try {
            FileSystem system = user == null
                    ? path.getFileSystem(configuration())
                    : user.doAs((PrivilegedExceptionAction<FileSystem>) () -> path.getFileSystem(configuration()));
            return system instanceof LocalFileSystem local ? local.getRaw() : system;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("Interrupted while opening " + path, e);
        }
    }

    /** The full path that a user's text names. */
    public Path resolve(String text) throws IOException {
        try {
            // Hadoop would take what precedes the colon in "run-12:30.csv" for a scheme.
            boolean bare = text.contains(":") && !text.contains(":/") && !text.startsWith("/");
            Path path = new Path(bare ? "./" + text : text);
            return checkSpelling(fileSystem(path).makeQualified(path));
        } catch (InvalidInputException e) {
            throw e;
        } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
            throw new InvalidInputException(Words.quote(text) + " is no usable path: " + e.getMessage(), e);
        }
    }

    /**
     * Java reads a byte that its locale cannot decode as U+FFFD, and writes a character that it cannot encode as "?". Either
     * would give two different paths the same file.
     */
    private static Path checkSpelling(Path path) {
        String text = display(path);
        Charset charset = Charset.forName(System.getProperty("sun.jnu.encoding"));
        if (text.contains("\uFFFD")
                || ("file".equals(path.toUri().getScheme())
                        && !charset.newEncoder().canEncode(text))) {
            throw new InvalidInputException("the path " + text + " cannot be spelt in Java's locale, whose encoding is "
                    + charset + ". Use names in UTF-8, and start Spark with LC_ALL=C.UTF-8.");
        }
        return path;
    }

    /** A path as people write it. */
    public static String display(Path path) {
        return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
    }
}
