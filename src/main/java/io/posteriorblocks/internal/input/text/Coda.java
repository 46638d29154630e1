package io.posteriorblocks.internal.input.text;

import io.posteriorblocks.DecimalMark;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.FileListing;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The CODA output of JAGS and BUGS: an index, and a file a chain that lists one parameter after another. Each chain is
 * presented as a long table.
 */
@SuppressWarnings("serial")
public final class Coda {
    private static final Pattern INDEX_NAME = Pattern.compile("(?i)(.*)(index\\.txt|\\.ind)(\\.gz)?");
    private static final Pattern ENTRY = Pattern.compile("\\s*(\\S.*?)\\s+(\\d{1,18})\\s+(\\d{1,18})\\s*");
    private static final List<String> COLUMNS = List.of("Iteration", "value", "Parameter");
    private static final int PARAMETER = 2;

    /** Up to this many files are each opened to see whether they are an index. Among more, only the name tells. */
    private static final int FEW = 20;

    /** A parameter's 1-based lines of each chain file, inclusive. */
    private record Entry(String name, long first, long last) implements Serializable {}

    private Coda() {}

    /**
     * The chains, if the files are CODA output. If only an index is given, all of its chains are read. If only chains
     * are given, their index is looked for beside them.
     */
    public static Optional<List<DrawFile>> of(List<StoredFile> files, Optional<InputFormat> format, Messages messages) {
        if (format.filter(named -> named != InputFormat.CODA).isPresent()) {
            return Optional.empty();
        }
        // A file with the usual name of an index is always inspected. Other files are inspected if there are few.
        List<StoredFile> indexes = files.stream()
                .filter(file ->
                        (files.size() <= FEW || INDEX_NAME.matcher(file.name()).matches())
                                && !file.name().endsWith("index0.txt")
                                && isIndex(file))
                .toList();
        Map<StoredFile, StoredFile> indexOf = new LinkedHashMap<>();
        if (indexes.size() == files.size()) {
            for (StoredFile index : indexes) {
                FileListing.beside(index).stream()
                        .filter(file -> belongs(file, index))
                        .forEach(file -> indexOf.put(file, index));
            }
        } else if (!indexes.isEmpty() || isTwoColumns(files.get(0))) {
            Map<Path, List<StoredFile>> indexesIn = new HashMap<>();
            for (StoredFile file : files) {
                boolean orphan = indexes.size() == 1
                        && isTwoColumns(file)
                        && !file.name().endsWith("chain0.txt");
                indexesIn.computeIfAbsent(file.path().getParent(), folder -> indexesBeside(file)).stream()
                        .filter(index -> belongs(file, index))
                        .findFirst()
                        .or(() -> orphan ? Optional.of(indexes.get(0)) : Optional.empty())
                        .ifPresent(index -> indexOf.put(file, index));
            }
        }
        if (indexOf.isEmpty()) {
            if (format.isEmpty()
                    && indexes.isEmpty()
                    && !(files.get(0).name().startsWith("CODA") && isTwoColumns(files.get(0)))) {
                return Optional.empty();
            }
            throw new InvalidInputException(
                    files.get(0)
                            + " is only part of a CODA output. Give the index, such as CODAindex.txt, together with its chains.");
        }
        List<String> others = files.stream()
                .filter(file -> !indexOf.containsKey(file) && !indexes.contains(file))
                .map(StoredFile::name)
                .toList();
        if (!others.isEmpty()) {
            messages.warn(
                    Topic.FILES_PASSED_OVER,
                    "Passed over files that are no chains of the CODA index: " + Words.list(others) + ".");
        }
        Map<StoredFile, List<Entry>> parsed = new HashMap<>();
        return Optional.of(indexOf.entrySet().stream()
                .map(pair -> chain(
                        pair.getKey(),
                        parsed.computeIfAbsent(
                                pair.getValue(),
                                index -> entries(TextSource.of(index).asText(messages)))))
                .toList());
    }

    private static List<StoredFile> indexesBeside(StoredFile file) {
        return FileListing.beside(file).stream()
                .filter(other -> INDEX_NAME.matcher(other.name()).matches() && isIndex(other))
                .toList();
    }

    /** Chain 0 is where JAGS writes what it pools over the chains, such as pD. */
    private static boolean belongs(StoredFile chain, StoredFile index) {
        Matcher name = INDEX_NAME.matcher(index.name());
        return name.matches()
                && chain.name()
                        .matches(
                                "(?i)" + Pattern.quote(name.group(1)) + "((chain)?[1-9]\\d*\\.txt|\\d*\\.out)(\\.gz)?");
    }

    private static boolean isTwoColumns(StoredFile file) {
        return head(file).matches("(?s)\\s*\\d+[ \\t]+\\S+[ \\t]*[\\r\\n].*");
    }

    private static boolean isIndex(StoredFile file) {
        Matcher entry = ENTRY.matcher(head(file).lines().findFirst().orElse(""));
        return entry.matches() && entry.group(2).equals("1") && entry.group(1).matches("[A-Za-z.][\\w.]*(\\[.*])?");
    }

    private static String head(StoredFile file) {
        return TextSource.of(file).head().replaceFirst("^" + TextSource.BYTE_ORDER_MARK, "");
    }

    private static List<Entry> entries(TextSource source) {
        return source.decode(() -> {
            List<Entry> entries = new ArrayList<>();
            try (LineReader lines = source.lines()) {
                long end = 0;
                while (lines.nextContent()) {
                    Matcher parts = ENTRY.matcher(lines.text());
                    if (!parts.matches()
                            || Long.parseLong(parts.group(2)) != end + 1
                            || Long.parseLong(parts.group(3)) <= end) {
                        throw new InvalidInputException(source.place(lines.offset()) + ": " + Words.quote(lines.text())
                                + " is not 'name first last' with first = " + (end + 1)
                                + ". Write the CODA files again.");
                    }
                    entries.add(new Entry(parts.group(1), end + 1, Long.parseLong(parts.group(3))));
                    end = entries.get(entries.size() - 1).last();
                }
            }
            return entries;
        });
    }

    private static DrawFile chain(StoredFile file, List<Entry> entries) {
        TextSource source = TextSource.of(file);
        long start = source.textStart();
        TextLayout layout = new TextLayout(
                source,
                new Dialect(Fields.SPACES, DecimalMark.POINT),
                List.copyOf(COLUMNS.subList(0, PARAMETER)),
                start,
                Long.MAX_VALUE,
                TextLayout.Ending.MAY_BE_CUT,
                true,
                SamplerConvention.CODA.raggedAdvice());
        TableHeader header = TableHeader.of(file.toString(), "text", SamplerConvention.CODA, COLUMNS);
        // A value's parameter follows only from its line number, so a chain file is read whole, from its start.
        Split rows = layout.split(start, Long.MAX_VALUE, layout.bytes());
        Split named = new Split(rows.bytes(), batches -> rows.open(batches).peek(new LineNamer(file, entries)));
        return new DrawFile(header, layout.bytes(), (bytes, maxValues) -> List.of(named));
    }

    /** Adds to each line of a chain file the name that the index gives it, and checks the number of lines. */
    private static final class LineNamer implements Consumer<@Nullable Batch> {
        private final StoredFile file;
        private final List<Entry> entries;
        private long line;
        private int entry;

        LineNamer(StoredFile file, List<Entry> entries) {
            this.file = file;
            this.entries = entries;
        }

        @Override
        public void accept(@Nullable Batch batch) {
            long expected = entries.get(entries.size() - 1).last();
            if (batch == null ? line < expected : line + batch.rows() > expected) {
                throw new InvalidInputException(file + " has "
                        + (batch == null ? "only " + Words.number(line) + " of" : "more than") + " the "
                        + Words.count(expected, "line") + " that its index lists. Write the CODA files again.");
            }
            if (batch != null) {
                String[] names = new String[batch.rows()];
                for (int row = 0; row < names.length; row++) {
                    entry += ++line > entries.get(entry).last() ? 1 : 0;
                    names[row] = entries.get(entry).name();
                }
                batch.derive(PARAMETER, row -> Double.NaN, row -> names[row]);
            }
        }
    }
}
