package io.posteriorblocks.internal.output;

import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * A hidden folder beside the output, named {@code .OUTPUT.KIND.HOST-PID-RANDOM}. A run writes its result in one of
 * the kind "new", and sets the result that it replaces aside in one of the kind "previous".
 */
record StagingFolder(Path path, Kind kind, String host, long process, long modified) {
    enum Kind {
        NEW,
        PREVIOUS
    }

    /** A live run has a {@link Heartbeat}, so a process that changed none of its folders for this long has ended. */
    private static final Duration SILENCE = Duration.ofMinutes(10);

    private static final Set<String> IN_USE = ConcurrentHashMap.newKeySet();
    private static final String HOST = hostId();

    /** Reserves a new folder name for this process, until {@link #release} is called. */
    static StagingFolder claim(Path output, Kind kind) {
        long process = ProcessHandle.current().pid();
        String name = prefix(output) + Words.flag(kind) + "." + HOST + "-" + process + "-"
                + UUID.randomUUID().toString().substring(0, 8);
        IN_USE.add(name);
        return new StagingFolder(new Path(output.getParent(), name), kind, HOST, process, System.currentTimeMillis());
    }

    /** The staging folders of live and stopped runs beside an output. The most recently changed come first. */
    static List<StagingFolder> beside(FolderMover mover, Path output) throws IOException {
        Pattern pattern = Pattern.compile(
                Pattern.quote(prefix(output)) + "(new|previous)\\.([0-9a-f]{8})-(\\d{1,18})-[0-9a-f]{8}");
        List<StagingFolder> found = new ArrayList<>();
        for (FileStatus status : mover.listBeside(output)) {
            Matcher name = pattern.matcher(status.getPath().getName());
            if (name.matches()) {
                Kind kind = Words.constant(Kind.class, name.group(1));
                long process = Long.parseLong(name.group(3));
                found.add(new StagingFolder(status.getPath(), kind, name.group(2), process, lastChange(mover, status)));
            }
        }
        found.sort(Comparator.comparingLong(folder -> -folder.modified));
        return found;
    }

    /** An object store has no real folders, and gives the current time as theirs. So there only files count. */
    private static long lastChange(FolderMover mover, FileStatus folder) throws IOException {
        return Stream.concat(Stream.of(folder), mover.list(folder.getPath()).orElse(List.of()).stream())
                .filter(status -> status.isFile() || mover.isAtomic())
                .mapToLong(FileStatus::getModificationTime)
                .reduce(0, Math::max);
    }

    boolean isOurs() {
        return IN_USE.contains(path.getName());
    }

    void release() {
        IN_USE.remove(path.getName());
    }

    /** Whether the folder's run has ended. A process on another host counts as ended after {@link #SILENCE}. */
    boolean isAbandoned(List<StagingFolder> all) {
        boolean thisProcess = process == ProcessHandle.current().pid();
        if (host.equals(HOST)
                && (thisProcess ? !isOurs() : ProcessHandle.of(process).isEmpty())) {
            return true;
        }
        long changed = all.stream()
                .filter(other -> other.host.equals(host) && other.process == process)
                .mapToLong(StagingFolder::modified)
                .reduce(modified, Math::max);
        return !isOurs() && changed < System.currentTimeMillis() - SILENCE.toMillis();
    }

    private static String prefix(Path output) {
        return "." + output.getName() + ".";
    }

    private static String hostId() {
        String name = ManagementFactory.getRuntimeMXBean().getName();
        return HexFormat.of().toHexDigits(name.substring(name.indexOf('@') + 1).hashCode());
    }
}
