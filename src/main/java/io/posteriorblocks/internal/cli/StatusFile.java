package io.posteriorblocks.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.Posteriors;
import io.posteriorblocks.internal.options.Flags;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.KeyedResult;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.storage.Denial;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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
            BlockResult.@Nullable Verdict verdict,
            @Nullable Comparison comparison,
            @Nullable Map<String, Integer> posteriors) {}

    /** Of several posteriors, it has the lowest index and the highest ratio. */
    private record Comparison(OptionalDouble adjustedRand, OptionalDouble costRatio) {}

    /**
     * Does a command's work, and reports how it ended if the words name a status file. They may be wrong in any other way. A dry run writes none.
     *
     * @param resolve completes a path
     * @param work gives a {@code BlockResult}, {@code Posteriors} or text
     */
    static Object around(
            List<String> words, Supplier<Configuration> hadoop, UnaryOperator<String> resolve, Supplier<Object> work)
            throws IOException {
        Optional<String> name = Flags.lookUp(words, Flags.STATUS_FILE).map(resolve);
        if (name.isEmpty() || Flags.isSet(words, "--dry-run")) {
            return work.get();
        }
        StatusFile file = open(
                new Storage(hadoop.get()),
                name.get(),
                Flags.lookUp(words, "--output").map(resolve));
        Object findings;
        try {
            findings = work.get();
        } catch (InvalidInputException e) {
            Optional<RefusalCause> cause = RefusalCause.of(e);
            file.write(
                    Words.flag(cause.map(RefusalCause::code).orElse(RefusalCause.Code.REFUSED)),
                    Main.REFUSED,
                    String.valueOf(e.getMessage()),
                    cause.map(RefusalCause::findings).orElse(null));
            throw e;
        } catch (Exception | OutOfMemoryError e) {
            file.write("failed", Main.FAILED, Main.firstLine(e), null);
            throw e;
        }
        boolean partial = findings instanceof Posteriors many
                && many.with(Posterior.Status.SOLVED).size() < many.all().size();
        file.write(partial ? "partial" : "done", Main.DONE, findings.toString(), findings);
        return findings;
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
            file.write("running", null, "The run has not ended, or was killed.", null);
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

    private void write(String code, @Nullable Integer exitStatus, String message, @Nullable Object findings)
            throws IOException {
        List<Posterior> posteriors = findings instanceof Posteriors many
                ? many.all()
                : findings instanceof BlockResult one ? List.of(KeyedResult.solved(Map.of(), one)) : List.of();
        BlockResult.Verdict verdict = findings instanceof BlockResult.Trust trust
                ? trust.verdict()
                : posteriors.stream()
                        .map(Posterior::verdict)
                        .min(KeyedResult.WORST_VERDICT_FIRST)
                        .orElse(null);
        Content content = new Content(
                code,
                exitStatus,
                message,
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                Provenance.release(),
                verdict,
                comparison(posteriors),
                findings instanceof KeyedResult many ? counts(many) : null);
        try (OutputStream out = system.create(path, true)) {
            out.write((Json.MAPPER.writeValueAsString(content) + "\n").getBytes(UTF_8));
        }
    }

    private static @Nullable Comparison comparison(List<Posterior> posteriors) {
        List<Posterior.Figures> figures = posteriors.stream()
                .flatMap(posterior -> Stream.ofNullable(posterior.figures()))
                .toList();
        Comparison worst = new Comparison(
                figures.stream()
                        .flatMap(own -> Stream.ofNullable(own.adjustedRand()))
                        .mapToDouble(index -> index)
                        .min(),
                figures.stream()
                        .flatMapToDouble(own -> own.costRatio().stream())
                        .max());
        return worst.adjustedRand.isPresent() || worst.costRatio.isPresent() ? worst : null;
    }

    private static Map<String, Integer> counts(KeyedResult many) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        Stream.of(Posterior.Status.values())
                .forEach(status ->
                        counts.put(Words.flag(status), many.with(status).size()));
        for (BlockResult.Verdict verdict : BlockResult.Verdict.values()) {
            counts.put(Words.flag(verdict), (int) many.all().stream()
                    .filter(posterior -> posterior.verdict() == verdict)
                    .count());
        }
        counts.put("gone", many.gone());
        return counts;
    }
}
