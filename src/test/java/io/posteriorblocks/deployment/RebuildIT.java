package io.posteriorblocks.deployment;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("deployment")
class RebuildIT {
    private static final Path JAR = Path.of("target/posterior-blocks.jar");

    @TempDir
    Path folder;

    private Path cloneTheLastCommit(String name) throws IOException, InterruptedException {
        Command.run("git", "clone", "-q", Path.of("").toAbsolutePath(), folder.resolve(name))
                .succeeded();
        return folder.resolve(name);
    }

    private static void build(Path clone, String timeZone) throws IOException, InterruptedException {
        ProcessBuilder builder = Command.builder("mvn", "-B", "-q", "-Dquick", "-Dmaven.test.skip", "package");
        builder.environment().put("TZ", timeZone);
        Command.run(builder.directory(clone.toFile())).succeeded();
    }

    @Test
    void aSecondBuildGivesTheSameBytesAndReplacesTheJarByOneRename() throws IOException, InterruptedException {
        Path first = cloneTheLastCommit("first");
        Path second = cloneTheLastCommit("second");
        Path target = Data.write(second, JAR.toString(), "an older jar").getParent();
        build(first, "UTC");

        try (WatchService watcher = target.getFileSystem().newWatchService()) {
            WatchKey changes = target.register(watcher, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
            build(second, "Asia/Tokyo");

            // Linux reports a rename onto a file as a creation, with no deletion before it and no write after it.
            assertThat(changes.pollEvents())
                    .filteredOn(event -> JAR.getFileName().equals(event.context()))
                    .extracting(event -> event.kind().name())
                    .containsExactly("ENTRY_CREATE");
        }
        assertThat(Files.mismatch(first.resolve(JAR), second.resolve(JAR)))
                .as("the first byte that differs")
                .isEqualTo(-1);
    }
}
