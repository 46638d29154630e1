package io.posteriorblocks.internal.storage;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;

/** Tells a file system's refusal, which a retry cannot mend, from its outage. */
public final class Denial {
    private Denial() {}

    /** The file system's reason, if it denied access or has no such bucket. */
    public static Optional<String> in(Throwable failure) {
        return ExceptionUtils.getThrowableList(failure).stream()
                .filter(cause -> cause instanceof AccessControlException
                        || cause instanceof AccessDeniedException
                        // S3A's classes are not on every class path.
                        || cause.getClass().getSimpleName().equals("UnknownStoreException")
                        || isForbiddenByS3(cause))
                .findFirst()
                .map(Denial::firstLine);
    }

    /** The stream that S3A reads with in Hadoop 3.5 passes on the exception of Amazon's client untranslated. */
    private static boolean isForbiddenByS3(Throwable cause) {
        return cause.getClass().getSimpleName().endsWith("S3Exception")
                && firstLine(cause).contains("Status Code: 403");
    }

    public static String firstLine(Throwable failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }

    /** Whether a failure to create a file would come again. The local file system gives its refusals no type of their own. */
    public static boolean isLasting(FileSystem system, IOException failure) {
        return system.getClass() == RawLocalFileSystem.class
                ? !firstLine(failure).contains("No space left")
                : in(failure).isPresent()
                        || failure instanceof ParentNotDirectoryException
                        || failure instanceof FileAlreadyExistsException;
    }
}
