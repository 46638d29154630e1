package io.posteriorblocks.internal.output;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JacksonException;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.blocks.EarlierBlocks;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.function.IOFunction;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads the blocks of a result that any release stored. */
public final class StoredBlocks {
    @JsonIgnoreProperties(ignoreUnknown = true)
    record Stored(int formatVersion, @Nullable List<BlocksJson.BlockEntry> blocks) {}

    private StoredBlocks() {}

    /** Empty, with a note, if there is no result yet. {@code name} is a result folder or its blocks.json. */
    public static Optional<EarlierBlocks> read(Storage storage, String name, Messages messages) {
        return reading(storage, name, ResultFiles.JSON, messages, json -> {
            try (InputStream in = storage.fileSystem(json).open(json)) {
                return blocksOf(Json.MAPPER.readValue(in, Stored.class), name);
            }
        });
    }

    /** Applies a reader to one file of an earlier result, if there is such a result yet. */
    static <T> Optional<T> reading(
            Storage storage, String name, String file, Messages messages, IOFunction<Path, T> reader) {
        try {
            Path path = storage.resolve(name);
            FileSystem system = storage.fileSystem(path);
            if (!system.exists(path) || system.listStatus(path).length == 0) {
                messages.note(
                        Topic.NOTHING_TO_COMPARE,
                        "There is no result in " + name + " yet, so the blocks were compared with none.");
                return Optional.empty();
            }
            Path json = system.getFileStatus(path).isFile() ? path : new Path(path, file);
            boolean keyed = file.equals(KeyedFolder.BLOCKS);
            if (system.exists(new Path(json.getParent(), ResultFiles.JSON))
                    && system.exists(new Path(json.getParent(), KeyedFolder.BLOCKS)) != keyed) {
                throw new InvalidInputException("--compare-with " + name + " is from a run "
                        + (keyed ? "without" : "with") + " --by, unlike this one. Name another result.");
            }
            if (!system.exists(json)) {
                throw new InvalidInputException(
                        "--compare-with " + name + " holds no " + file + ". Name a result folder.");
            }
            return Optional.of(reader.apply(json));
        } catch (JacksonException e) {
            throw new InvalidInputException(
                    "the earlier result in " + name + " has a damaged " + file + " ("
                            + Words.quote(e.getOriginalMessage())
                            + "). Name another result.",
                    e);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not read " + name, e);
        }
    }

    /** Refuses the version of a later release, and the 0 that stands for no result. */
    static void checkVersion(int version, String name) {
        if (version > BlocksJson.VERSION) {
            throw new InvalidInputException("--compare-with " + name + " has format version " + version
                    + ", from a later release. Use that release.");
        }
        if (version < 1) {
            throw noResult(name);
        }
    }

    private static InvalidInputException noResult(String name) {
        return new InvalidInputException(
                "--compare-with " + name + " is not a result of Posterior Blocks. Name a result folder.");
    }

    static EarlierBlocks blocksOf(@Nullable Stored stored, String name) {
        checkVersion(stored == null ? 0 : stored.formatVersion(), name);
        if (stored == null
                || stored.blocks() == null
                || stored.blocks().stream().anyMatch(block -> block.names() == null)) {
            throw noResult(name);
        }
        Map<String, Integer> blockOf = new LinkedHashMap<>();
        stored.blocks()
                .forEach(block -> block.names().forEach(parameter -> blockOf.put(parameter, Math.abs(block.block()))));
        return new EarlierBlocks(blockOf);
    }
}
