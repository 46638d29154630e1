package io.posteriorblocks.internal.storage;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** The file systems that a Hadoop configuration describes, in a form that tasks can carry. */
public final class Storage implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient Configuration configuration;

    public Storage(Configuration configuration) {
        this.configuration = configuration;
    }

    public Configuration configuration() {
        return configuration;
    }

    /** A path's file system. The local one comes without its {@code .crc} side files. */
    public FileSystem fileSystem(Path path) throws IOException {
        FileSystem system = path.getFileSystem(configuration);
        return system instanceof LocalFileSystem local ? local.getRaw() : system;
    }

    /** The full path that a user's text names. */
    public Path resolve(String text) throws IOException {
        try {
            // Hadoop would take what precedes the colon in "run-12:30.csv" for a scheme.
            boolean bare = text.contains(":") && !text.contains(":/") && !text.startsWith("/");
            Path path = new Path(bare ? "./" + text : text);
            return fileSystem(path).makeQualified(path);
        } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
            throw new InvalidInputException(Words.quote(text) + " is no usable path: " + e.getMessage(), e);
        }
    }

    /** A path as people write it. */
    public static String display(Path path) {
        return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        // Configuration.write also compresses the origin of every entry, which takes longer than a small task.
        Map<String, String> entries = new HashMap<>();
        configuration.forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
        out.writeObject(entries);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        configuration = new Configuration(false);
        ((Map<?, ?>) in.readObject()).forEach((key, value) -> configuration.set((String) key, (String) value));
    }
}
