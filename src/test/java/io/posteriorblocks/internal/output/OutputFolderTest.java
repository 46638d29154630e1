package io.posteriorblocks.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFolderTest {
    private static final List<String> FILES = List.of("blocks.R", "blocks.json", "report.html");

    @TempDir
    Path folder;

    private static Storage storage() {
        Configuration configuration = new Configuration(false);
        for (String scheme : List.of("viewfs", "store")) {
            configuration.set("fs." + scheme + ".impl", FailingFileSystem.class.getName());
        }
        return new Storage(configuration);
    }

    private static OutputFolder prepare(Object output) {
        return OutputFolder.prepare(
                storage(),
                BlockOptions.builder().output(output.toString()).overwrite().build(),
                new Messages());
    }

    private static Consumer<ResultFiles> writing(String run) {
        return files -> {
            for (String name : FILES) {
                try (OutputStream out = files.storage()
                        .fileSystem(files.folder())
                        .create(new org.apache.hadoop.fs.Path(files.folder(), name))) {
                    out.write(("format_version " + run).getBytes(UTF_8));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
    }

    /** The one run whose files a complete folder holds. */
    private static String author(Path result) throws IOException {
        assertThat(result.resolve("_SUCCESS")).exists();
        Set<String> contents = new HashSet<>();
        for (String name : FILES) {
            contents.add(Files.readString(result.resolve(name)));
        }
        assertThat(contents).hasSize(1);
        return contents.iterator().next().replace("format_version ", "");
    }

    /** viewfs stands for the file systems that rename in one step, and store for those that do not. */
    @ParameterizedTest
    @CsvSource({"viewfs, true", "viewfs, false", "store, true", "store, false"})
    void aRunKilledAtAnyPointLosesNothing(String scheme, boolean hasPrevious) throws IOException {
        Set<String> outcomes = new HashSet<>();
        boolean finished = false;
        for (int changes = 0; !finished; changes++) {
            Path parent = Files.createDirectory(folder.resolve("after-" + changes));
            Path out = parent.resolve("out");
            if (hasPrevious) {
                prepare(out).publish(writing("old"));
            }
            FailingFileSystem.CHANGES_LEFT.set(changes);
            try {
                prepare(scheme + "://" + out).publish(writing("new"));
                finished = true;
            } catch (FailingFileSystem.Killed killed) {
                for (String name : Data.list(parent)) {
                    if (Files.exists(parent.resolve(name).resolve("_SUCCESS"))) {
                        assertThat(author(parent.resolve(name))).isIn("old", "new");
                    }
                }
            }

            FailingFileSystem.CHANGES_LEFT.set(Integer.MAX_VALUE);
            prepare(scheme + "://" + out);
            outcomes.add(Files.exists(out) ? author(out) : "none");
            assertThat(Data.list(parent)).isSubsetOf("out");
        }
        assertThat(outcomes).containsExactlyInAnyOrder(hasPrevious ? "old" : "none", "new");
    }

    @Test
    void aFailureWhileWritingKeepsThePreviousResult() throws IOException {
        Path out = folder.resolve("out");
        prepare(out).publish(writing("old"));

        assertThatThrownBy(() -> prepare(out).publish(writing("new").andThen(files -> {
                    throw new IllegalStateException("disk full");
                })))
                .hasMessage("disk full");

        assertThat(author(out)).isEqualTo("old");
        assertThat(Data.list(folder)).containsExactly("out");
    }

    @Test
    void runsAimedAtOneFolderNeverMix() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(3);
        for (int round = 0; round < 60; round++) {
            Path out = folder.resolve(round + "/out");
            CyclicBarrier written = new CyclicBarrier(3);
            List<Callable<String>> runs = new ArrayList<>();
            for (String name : List.of("a", "b", "c")) {
                OutputFolder output = prepare(out);
                runs.add(() -> {
                    output.publish(writing(name).andThen(files -> await(written)));
                    return name;
                });
            }
            for (Future<String> run : threads.invokeAll(runs)) {
                run.get();
            }
            assertThat(author(out)).isIn("a", "b", "c");
            assertThat(Data.list(out)).hasSize(4);
            assertThat(Data.list(out.getParent())).containsExactly("out");
        }
        threads.shutdown();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3})
    void aListingThatAnotherRunCutIntoRefusesNothing(int filesSeen) throws IOException {
        Path out = folder.resolve("out");
        prepare(out).publish(writing("old"));
        FailingFileSystem.CHANGES_LEFT.set(Integer.MAX_VALUE);
        OutputFolder output = prepare("viewfs://" + out);

        FailingFileSystem.NEXT_LISTING.set(files -> Arrays.copyOf(files, filesSeen));
        output.publish(writing("new"));

        assertThat(author(out)).isEqualTo("new");
    }

    private static void await(CyclicBarrier barrier) {
        try {
            barrier.await(30, TimeUnit.SECONDS);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    @Test
    void withoutOverwriteTheLaterOfTwoRunsIsRefused() throws IOException {
        Path out = folder.resolve("out");
        BlockOptions options = BlockOptions.builder().output(out.toString()).build();
        OutputFolder later = OutputFolder.prepare(storage(), options, new Messages());
        prepare(out).publish(writing("first"));

        Read.assertRefused(() -> later.publish(writing("later")), "--overwrite");
        assertThat(author(out)).isEqualTo("first");
        assertThat(Data.list(folder)).containsExactly("out");
    }

    @Test
    void anotherHostsFolderIsClearedOnlyAfterALongSilence() throws IOException {
        Path other = Files.createDirectory(folder.resolve(".out.new.00000000-1-00000000"));
        prepare(folder.resolve("out"));
        assertThat(other).exists();

        Files.setLastModifiedTime(other, FileTime.from(Instant.now().minusSeconds(3600)));
        prepare(folder.resolve("out"));
        assertThat(other).doesNotExist();
    }

    @Test
    void aRunKilledOnAnotherHostBlocksAnObjectStoreOnlyWhileItsHeartMayBeat() throws IOException {
        Path out = folder.resolve("out");
        prepare(out).publish(writing("old"));
        Path aside = Files.move(out, folder.resolve(".out.previous.00000000-1-00000000"));
        Data.write(out, "blocks.R", "the first file of a copy");
        Path beat = Data.write(folder, ".out.new.00000000-1-11111111/alive", "");
        FileTime longAgo = FileTime.from(Instant.now().minusSeconds(3600));
        for (String name : Data.list(aside)) {
            Files.setLastModifiedTime(aside.resolve(name), longAgo);
        }
        FailingFileSystem.CHANGES_LEFT.set(Integer.MAX_VALUE);

        assertThatThrownBy(() -> prepare("store://" + out)).rootCause().hasMessageContaining("Retry in ten minutes");

        Files.setLastModifiedTime(beat, longAgo);
        prepare("store://" + out);
        assertThat(author(out)).isEqualTo("old");
        assertThat(Data.list(folder)).containsExactly("out");
    }

    @Test
    void theHeartBeatsUntilItIsClosed() throws IOException, InterruptedException {
        org.apache.hadoop.fs.Path out = storage().resolve(folder + "/out");
        Heartbeat heartbeat = new Heartbeat(storage().fileSystem(out), out, Duration.ofMillis(5));
        Command.await(() -> folder.toFile().list().length == 1);
        File beat = new File(folder.toFile().listFiles()[0], "alive");
        Command.await(beat::delete);
        Command.await(beat::exists);
        prepare(out);
        assertThat(beat).exists();

        heartbeat.close();
        prepare(out);
        assertThat(Data.list(folder)).isEmpty();
    }

    @Test
    void overwritesOnlyAnEmptyFolderOrOurResult() throws IOException {
        Path out = Files.createDirectory(folder.resolve("out"));
        prepare(Files.createSymbolicLink(folder.resolve("link"), out)).publish(writing("old"));
        assertThat(author(out)).isEqualTo("old");

        Path notes = Data.write(out, "notes.txt", "mine");
        Read.assertRefused(() -> prepare(out), "notes.txt");
        Read.assertRefused(() -> prepare(notes), "is a file");
        Read.assertRefused(() -> prepare(notes.resolve("below")), "cannot be written");
        Read.assertRefused(
                () -> prepare(Data.write(folder, "theirs/blocks.json", "{}").getParent()), "not a result");
        assertThat(notes).hasContent("mine");
    }

    @Test
    void neverReplacesTheFolderThatHoldsAnInput() throws IOException {
        Path out = folder.resolve("out");
        BlockOptions.Builder options =
                BlockOptions.builder().saveCorrelation().output(out.toString()).overwrite();
        TestSpark.run(options, Data.generated("scales.csv"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), out.resolve("correlation.parquet"));

        for (Path input : List.of(out, link)) {
            Read.assertRefused(
                    () -> PosteriorBlocks.ofCorrelationFile(TestSpark.session(), input.toString())
                            .run(options.build()),
                    "holds the input");
        }
    }
}
