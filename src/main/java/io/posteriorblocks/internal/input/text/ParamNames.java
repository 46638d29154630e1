package io.posteriorblocks.internal.input.text;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.storage.FileListing;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The {@code .paramnames} file that names the columns of GetDist, CosmoMC and MontePython chains. */
final class ParamNames {
    private static final String SUFFIX = ".paramnames";
    private static final List<String> LEADING = List.of("(weight)", "(-log posterior)");

    private ParamNames() {}

    static List<String> nameless(int columns) {
        return Stream.concat(LEADING.stream(), Names.nameless(Math.max(0, columns - 2)).stream())
                .limit(columns)
                .toList();
    }

    /** The names of all of a chain's columns, if a file beside it has them. */
    static Optional<List<String>> beside(StoredFile chain, int columns, Messages messages) throws IOException {
        List<StoredFile> files = FileListing.beside(chain).stream()
                .filter(f -> f.name().endsWith(SUFFIX))
                .toList();
        Optional<StoredFile> own = files.stream()
                .filter(file -> chain.name().matches(Pattern.quote(root(file)) + "([_.]\\d+)?(\\.\\w+)*"))
                .max(Comparator.comparingInt(file -> file.name().length()));
        // MontePython names a later run's chains by its date, and may keep the first run's names for all.
        List<StoredFile> candidates =
                own.map(List::of).orElse(chain.name().matches(".*__\\d+\\.txt(\\.gz)?") ? files : List.of());
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        StoredFile file = candidates.get(0);
        List<String> names = read(TextSource.of(file).asText(messages));
        for (StoredFile other : candidates.subList(1, candidates.size())) {
            if (!read(TextSource.of(other).asText(messages)).equals(names)) {
                throw new InvalidInputException(chain + " has no " + SUFFIX + " file of its own, and " + file.name()
                        + " and " + other.name() + " name different parameters. Copy the right one to "
                        + chain.name().replaceFirst("_\\d+\\.txt.*", SUFFIX) + ".");
            }
        }
        if (names.size() + LEADING.size() != columns) {
            throw new InvalidInputException(chain + " has " + columns + " columns, but " + file.name() + " names "
                    + Words.count(names.size(), "parameter") + " after the weight and the −log posterior. "
                    + "Use the file that was written with this chain.");
        }
        List<String> derived = names.stream()
                .filter(name -> name.endsWith("*"))
                .map(ParamNames::plain)
                .toList();
        if (!derived.isEmpty()) {
            messages.warn(
                    Topic.DERIVED_COLUMNS,
                    file.name() + " marks these as derived: " + Words.list(derived)
                            + ". They count as parameters unless --exclude leaves them out.");
        }
        return Optional.of(Stream.concat(LEADING.stream(), names.stream().map(ParamNames::plain))
                .toList());
    }

    private static String root(StoredFile file) {
        return file.name().substring(0, file.name().length() - SUFFIX.length());
    }

    private static String plain(String name) {
        return name.endsWith("*") ? name.substring(0, name.length() - 1) : name;
    }

    private static List<String> read(TextSource source) throws IOException {
        List<String> names = new ArrayList<>();
        try (LineReader lines = source.lines()) {
            while (lines.nextContent()) {
                names.add(lines.text().strip().split("\\s", 2)[0]);
            }
        }
        return names;
    }
}
