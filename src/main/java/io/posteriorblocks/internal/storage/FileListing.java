package io.posteriorblocks.internal.storage;

import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds the files that paths, folders and globs name. */
public final class FileListing {
    /** What samplers and their users leave beside the draws. In a folder or a glob, these are passed over. */
    private static final Pattern SIDE_FILE = Pattern.compile(
            "(?i).*\\.(paramnames|ranges|properties\\.ini|inputparams|(marge|like)stats|[hv]_info|covmat|param|progress"
                    + "|(bestfit|minimum)(\\.txt)?|checkpoint|locked|(dill_)?pickle|trees?|t|mcmc|ckp~?|nex|state|ops"
                    + "|ya?ml|json|xml|stan|hpp|bug|jags|cmd|rev|r|py|jl|md|tex|pdf|png|html)"
                    + "|.*[-_]std(out|err)\\.txt|(.*-)?(diagnostic|profile)([-_][-\\w]*)?\\.csv|readme(\\..*)?");

    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    private FileListing() {}

    /** The files in the order given, and by name within a folder or a glob. Each comes once. */
    public static List<StoredFile> of(Storage storage, List<String> paths, Messages messages) throws IOException {
        return filled(withEmpty(storage, paths, messages), messages);
    }

    /** The files that are not empty, or all files if every one is empty. */
    public static List<StoredFile> filled(List<StoredFile> files, Messages messages) {
        List<StoredFile> filled =
                files.stream().filter(file -> file.length() > 0).toList();
        if (filled.isEmpty()) {
            return files;
        }
        files.stream()
                .filter(file -> file.length() == 0)
                .forEach(file -> messages.warn(Topic.FILES_PASSED_OVER, file + " is empty, and was passed over."));
        return filled;
    }

    /** The same as {@link #of}, with the empty files. */
    public static List<StoredFile> withEmpty(Storage storage, List<String> paths, Messages messages)
            throws IOException {
        Map<Path, StoredFile> files = new LinkedHashMap<>();
        List<String> skipped = new ArrayList<>();
        Set<Path> checked = new HashSet<>();
        int shared = sharedDepth(storage, paths);
        for (String text : paths) {
            Path path = storage.resolve(text);
            FileSystem system = storage.fileSystem(path);
            Optional<FileStatus> literal = status(system, path);
            FileStatus[] given = literal.isPresent() ? new FileStatus[] {literal.get()} : glob(system, path, text);
            for (FileStatus entry : given) {
                ManagedFolders.checkAbove(system, entry.getPath(), checked);
            }
            boolean single = literal.isPresent() && given[0].isFile();
            List<FileStatus> found = new ArrayList<>();
            if (single) {
                found.add(given[0]);
            } else {
                walk(system, given, found, skipped);
            }
            if (found.isEmpty()) {
                throw RefusalCause.refusal(
                        RefusalCause.Code.MISSING_INPUT, text + " holds no data file. Point at the sampler's output.");
            }
            for (FileStatus status : found) {
                StoredFile file = new StoredFile(storage, status.getPath(), status.getLen());
                // A shell may have expanded table/*/* to single part files. The folders that tell those parts apart
                // still count as partitions.
                int depth =
                        single && !file.isPart() ? 0 : Math.max(0, file.path().depth() - 1 - shared);
                files.putIfAbsent(file.path(), new StoredFile(storage, file.path(), file.length(), depth, null));
            }
        }
        // Side files that were named one by one are passed over too, since a shell may have expanded a glob.
        if (files.keySet().stream().anyMatch(path -> !isSideFile(path))) {
            files.keySet().removeIf(path -> isSideFile(path) && skipped.add(path.getName()));
        }
        if (!skipped.isEmpty()) {
            messages.note(
                    Topic.FILES_PASSED_OVER, "Passed over files that hold no draws: " + Words.list(skipped) + ".");
        }
        warnOfCopies(files.keySet().stream().map(Path::getName).collect(Collectors.toSet()), messages);
        return List.copyOf(files.values());
    }

    /** The depth of the deepest folder that is, or holds, all of the paths. Only folders below it can be partitions. */
    private static int sharedDepth(Storage storage, List<String> paths) throws IOException {
        List<String> shared = null;
        for (String text : paths) {
            List<String> names = Stream.of(
                            storage.resolve(text).toUri().getPath().split("/", -1))
                    .takeWhile(name -> !WILDCARD.matcher(name).find())
                    .toList();
            int differs = shared == null ? -1 : Arrays.mismatch(shared.toArray(), names.toArray());
            shared = differs < 0 ? names : names.subList(0, differs);
        }
        return shared == null ? 0 : shared.size() - 1;
    }

    /** RevBayes joins its runs in one more log, and Cobaya writes reweighted chains beside the first. */
    private static void warnOfCopies(Set<String> names, Messages messages) {
        for (String name : new TreeSet<>(names)) {
            String original = name.replaceFirst("_run_\\d+(?=\\.)|\\.post\\.[^.]+", "");
            if (!original.equals(name) && names.contains(original)) {
                messages.warn(
                        Topic.REPEATED_FILES,
                        name + " and " + original
                                + " probably hold the same draws, and both were read. Name only one kind.");
            }
        }
    }

    /** The files in the same folder as this one, by name. */
    public static List<StoredFile> beside(StoredFile file) {
        return file.siblings().stream()
                .filter(FileStatus::isFile)
                .sorted(Comparator.comparing(FileListing::sortKey))
                .map(status -> new StoredFile(file.storage(), status.getPath(), status.getLen()))
                .toList();
    }

    private static Optional<FileStatus> status(FileSystem system, Path path) throws IOException {
        try {
            return Optional.of(system.getFileStatus(path));
        } catch (FileNotFoundException absent) {
            return Optional.empty();
        } catch (AccessDeniedException denied) {
            // Permission for the prefix "runs/" does not cover the object "runs", which S3A asks for first.
            if (Stream.of(system.listStatus(path))
                    .anyMatch(entry -> !entry.getPath().equals(path))) {
                return Optional.of(new FileStatus(0, true, 0, 0, 0, path));
            }
            throw denied;
        }
    }

    private static FileStatus[] glob(FileSystem system, Path path, String text) throws IOException {
        FileStatus[] matches = null;
        try {
            matches = system.globStatus(path, match -> !isHidden(match));
        } catch (IllegalArgumentException | IOException e) {
            // Text that is no valid glob names a file that does not exist.
            if (e instanceof IOException && !String.valueOf(e.getMessage()).startsWith("Illegal file pattern")) {
                throw e;
            }
        }
        if (matches == null || matches.length == 0) {
            throw RefusalCause.refusal(
                    RefusalCause.Code.MISSING_INPUT,
                    text + " does not exist (looked for " + Storage.display(path) + ").");
        }
        return matches;
    }

    private static void walk(FileSystem system, FileStatus[] entries, List<FileStatus> found, List<String> skipped)
            throws IOException {
        for (FileStatus entry : Stream.of(entries)
                .sorted(Comparator.comparing(FileListing::sortKey))
                .toList()) {
            Path path = entry.getPath();
            if (entry.isDirectory()) {
                FileStatus[] children = system.listStatus(path);
                for (FileStatus child : children) {
                    ManagedFolders.check(system, path, child.getPath().getName());
                }
                Stream<FileStatus> wanted =
                        Stream.of(children).filter(c -> !isHidden(c.getPath()) && !isResult(system, c));
                walk(system, wanted.toArray(FileStatus[]::new), found, skipped);
            } else if (isSideFile(path)) {
                skipped.add(path.getName());
            } else {
                found.add(entry);
            }
        }
    }

    /** Whether the entry is one of our own result folders. */
    private static boolean isResult(FileSystem system, FileStatus entry) {
        return entry.isDirectory() && Uncheck.apply(system::exists, new Path(entry.getPath(), "blocks.json"));
    }

    private static boolean isSideFile(Path path) {
        return SIDE_FILE.matcher(path.getName()).matches();
    }

    /** Names that start with a dot or an underscore are hidden, except partitions such as {@code .chain=1}. */
    private static boolean isHidden(Path path) {
        String name = path.getName();
        return (name.startsWith(".") || name.startsWith("_")) && !name.contains("=");
    }

    /** Puts chain 2 before chain 10. */
    private static String sortKey(FileStatus status) {
        return DIGITS.matcher(status.getPath().toString())
                .replaceAll(number -> "0".repeat(Math.max(0, 20 - number.group().length())) + number.group());
    }
}
