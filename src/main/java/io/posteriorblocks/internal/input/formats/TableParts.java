package io.posteriorblocks.internal.input.formats;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes the parts of one table agree: some may be empty, and later ones may have gained a column. */
public final class TableParts {
    private TableParts() {}

    static List<DrawFile> reconcile(List<DrawFile> all, BlockOptions options, Messages messages) {
        List<DrawFile> filled = filled(all);
        List<TableHeader> headers =
                agreeing(filled.stream().map(DrawFile::header).toList(), options, messages);
        return Indexes.list(filled.size(), f -> filled.get(f).withHeader(headers.get(f)));
    }

    /** The parts that have rows, or all if none has. */
    static List<DrawFile> filled(List<DrawFile> all) {
        List<DrawFile> filled = all.stream()
                .filter(file -> !file.header().is(TableHeader.Trait.EMPTY))
                .toList();
        return filled.isEmpty() ? all : filled;
    }

    /** Takes the headers of the parts that have rows, and marks as ignored the columns that only some parts have. */
    public static List<TableHeader> agreeing(List<TableHeader> filled, BlockOptions options, Messages messages) {
        if (filled.size() < 2) {
            return filled;
        }
        TableHeader first = filled.get(0);
        for (TableHeader file : filled) {
            String array = file.array();
            if (!array.equals(first.array())
                    && !array.isEmpty()
                    && !first.array().isEmpty()) {
                throw new InvalidInputException(first.source() + " holds the array " + Words.quote(first.array())
                        + ", and " + file.source() + " holds " + Words.quote(array)
                        + ". These are different parameters, so point at one of them.");
            }
        }
        if (!filled.stream().allMatch(file -> file.fragment())
                || filled.stream().allMatch(file -> file.columns().equals(first.columns()))) {
            return filled;
        }
        Set<String> shared = new HashSet<>(first.columns());
        filled.forEach(file -> shared.retainAll(new HashSet<>(file.columns())));
        Set<String> gained = new LinkedHashSet<>();
        for (TableHeader file : filled) {
            file.columns().stream().filter(name -> !shared.contains(name)).forEach(gained::add);
        }
        // Parts of different models, or of arrays of different lengths, are refused when their parameters are matched.
        Set<String> variables = shared.stream().map(Names::variable).collect(Collectors.toSet());
        if (filled.stream().noneMatch(file -> file.columns().size() == shared.size())
                || gained.stream()
                        .anyMatch(name -> Names.isNameless(name) || variables.contains(Names.variable(name)))) {
            return filled;
        }
        List<String> names = List.copyOf(gained);
        BitSet unused = first.convention().bookkeeping(names);
        options.exclude().forEach(pattern -> unused.or(Names.find(names, pattern)));
        if (unused.cardinality() < names.size() && options.include().isEmpty()) {
            messages.warn(
                    Topic.PARTIAL_COLUMNS,
                    "Only some parts of the table have the columns " + Words.list(names)
                            + ", so these were left out. To use them, point at those parts alone.");
        }
        return filled.stream()
                .map(file -> file.with(TableHeader.Role.IGNORED, names))
                .toList();
    }
}
