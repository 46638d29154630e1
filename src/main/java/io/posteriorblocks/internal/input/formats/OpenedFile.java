package io.posteriorblocks.internal.input.formats;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.input.text.TextFile;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of opening one file: its draws, or the refusal. What it has to say is held back until it is known
 * whether the file is wanted.
 */
record OpenedFile(
        StoredFile stored,
        @Nullable DrawFile draws,
        @Nullable RuntimeException failure,
        Messages messages) {
    Optional<TableHeader> header() {
        return Optional.ofNullable(draws).map(DrawFile::header);
    }

    /** Whether it is another product of a sampler, such as an optimum. */
    boolean holdsNoDraws() {
        return failure != null && failure.getCause() instanceof TextFile.NoDraws;
    }

    DrawFile orThrow() {
        if (draws == null) {
            throw requireNonNull(failure);
        }
        return draws;
    }
}
