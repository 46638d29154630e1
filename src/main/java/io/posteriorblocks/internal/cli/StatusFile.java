package io.posteriorblocks.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.options.Flags;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.storage.Denial;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.values.RunFigures;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The file of {@code --status-file}. It says {@code running} from the start, so that a killed run never leaves the last one's status. */
record StatusFile(FileSystem system, Path path) {
    private static final String BEGINNING = "{\"code\":";

    /** The content. Keys may be added, but none is ever removed or changed. */
    private record Content(
            String code,
            @Nullable Integer exitStatus,
            String message,
            String time,
            String version,
            @JsonUnwrapped RunFigures figures) {}

    /**
     * Does a command's work, and reports how it ended if the words name a status file. They may be wrong in any other way. A dry run writes none.
     *
     * @param resolve completes a path
     */
    static Outcome around(
            List<String> words, Supplier<Configuration> hadoop, UnaryOperator<String> resolve, Supplier<Outcome> work)
            throws IOException {
        Optional<String> name = Flags.lookUp(words, Flags.STATUS_FILE).map(resolve);
        if (name.isEmpty() || Flags.isSet(words, "--dry-run")) {
            return work.get();
        }
        StatusFile file = open(
                new Storage(hadoop.get()),
                name.get(),
                Flags.lookUp(words, "--output").map(resolve));
        Outcome outcome;
        try {
            outcome = work.get();
        } catch (InvalidInputException e) {
            Optional<RefusalCause> cause = RefusalCause.of(e);
            file.write(
                    Words.flag(cause.map(RefusalCause::code).orElse(RefusalCause.Code.REFUSED)),
                    Main.REFUSED,
                    String.valueOf(e.getMessage()),
                    cause.map(RefusalCause::figures).orElse(RunFigures.NONE));
            throw e;
        } catch (Exception | OutOfMemoryError e) {
            file.write("failed", Main.FAILED, Main.firstLine(e), RunFigures.NONE);
            throw e;
        }
        file.write(outcome.isPartial() ? "partial" : "done", Main.DONE, outcome.text(), outcome.figures());
        return outcome;
    }

    private static StatusFile open(Storage storage, String name, Optional<String> output) throws IOException {
        Path path = storage.resolve(name);
        if (output.filter(folder -> !folder.isBlank()).isPresent()
                && (path + "/").startsWith(storage.resolve(output.get()) + "/")) {
            throw new InvalidInputException("--status-file " + name
                    + " is in the output folder, which a run replaces. Put it beside the folder.");
        }
        StatusFile file = new StatusFile(storage.fileSystem(path), path);
        try {
            if (file.holdsOther()) {
                throw new InvalidInputException("--status-file " + name
                        + " exists, and is no status file, so it is not replaced. Name another.");
            }
            file.write("running", null, "The run has not ended, or was killed.", RunFigures.NONE);
        } catch (IOException e) {
            if (!Denial.isLasting(file.system, e)) {
                throw e;
            }
            throw new InvalidInputException(
                    "--status-file " + name + " cannot be written (" + Denial.firstLine(e) + "). Name another.", e);
        }
        return file;
    }

    private boolean holdsOther() throws IOException {
        if (!system.exists(path)
                || (system.getFileStatus(path).isFile()
                        && system.getFileStatus(path).getLen() == 0)) {
            return false;
        }
        try (InputStream in = system.open(path)) {
            return !new String(in.readNBytes(BEGINNING.length()), UTF_8).equals(BEGINNING);
        }
    }

    private void write(String code, @Nullable Integer exitStatus, String message, RunFigures figures)
            throws IOException {
        String time = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
        Content content = new Content(code, exitStatus, message, time, Provenance.release(), figures);
        try (OutputStream out = system.create(path, true)) {
            out.write((Json.MAPPER.writeValueAsString(content) + "\n").getBytes(UTF_8));
        }
    }
}
