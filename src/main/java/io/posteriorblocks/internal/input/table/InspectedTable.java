package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A table whose first rows have been inspected. It knows its columns' roles, and leaves out the rows that are marked as
 * warm-up or as summaries.
 */
@SuppressWarnings("serial")
public record InspectedTable(Table source, List<TableHeader> headers) implements Table {
    /**
     * What to do to one file's batches. The columns that it needs are read after those that the caller asked for.
     *
     * @param markSlot the slot of the column that tells draws from other rows, or −1
     * @param counted whether that column is an iteration, which is positive in draws. Otherwise it is a mark of
     *     warm-up, which is 0 in draws
     * @param chainSlot the slot of the chain's label, to which the walker's label is appended, or −1
     */
    private record Amendment(int markSlot, boolean counted, int chainSlot, int walkerSlot) implements Serializable {
        Batch apply(Batch batch) {
            for (int row = 0; chainSlot >= 0 && row < batch.rows(); row++) {
                batch.setLabel(chainSlot, row, batch.label(chainSlot, row) + "/" + batch.label(walkerSlot, row));
            }
            if (markSlot >= 0) {
                batch.retain(row -> counted ? batch.number(markSlot, row) > 0 : !(batch.number(markSlot, row) > 0));
            }
            return batch;
        }
    }

    /**
     * Files are inspected on the driver. A Dataset takes a Spark job, but only if a column has a name that {@link
     * ColumnRoles} looks for.
     */
    public static Table of(Table table, BlockOptions options, Messages messages) {
        TableHeader first = table.headers().get(0);
        SamplerConvention convention = first.convention();
        boolean unknown = first.isUsersOwn();
        Table indexed = unknown && convention == SamplerConvention.PLAIN && table instanceof FileTable
                ? PairedIndex.of(table, messages)
                : table;
        InspectedTable inspected = new InspectedTable(indexed, withRoles(indexed, options));
        if (options.axes().isPresent() && !first.is(TableHeader.Trait.ARRAY)) {
            throw new InvalidInputException(
                    "--axes is for arrays, and " + first.source() + " is a table. Leave it out.");
        }
        if (table instanceof FileTable files && !convention.hasOneValueARow()) {
            if (unknown && !ParameterSelection.isVouchedFor(options)) {
                TableShape.check(inspected, options, messages);
            }
            RepeatedFiles.check(files, options, messages);
        }
        if (unknown && convention == SamplerConvention.PLAIN && !options.by().isEmpty()) {
            inspected = inspected.without(AbsentColumns.of(inspected, options), messages);
        }
        int mark = markColumn(inspected.headers.get(0));
        if (mark >= 0) {
            messages.note(
                    Topic.WARM_UP,
                    "Dropped the rows that column "
                            + Words.quote(first.columns().get(mark)) + " marks as "
                            + (convention.has(SamplerConvention.Habit.DRAWS_FROM_ONE)
                                    ? "burn-in or summaries."
                                    : "warm-up."));
        }
        return inspected;
    }

    /** The headers with the roles that the first rows show, and those that the options name. */
    public static List<TableHeader> withRoles(Table table, BlockOptions options) {
        return (table.headers().get(0).isUsersOwn() ? ColumnRoles.assign(table) : table.headers())
                .stream()
                        .map(header -> header.with(options.columns())
                                .with(
                                        TableHeader.Role.IGNORED,
                                        options.by().stream()
                                                .filter(header.columns()::contains)
                                                .toList()))
                        .toList();
    }

    private InspectedTable without(List<String> absent, Messages messages) {
        if (!absent.isEmpty()) {
            messages.note(
                    Topic.ABSENT_COLUMNS,
                    "Left out the columns in which this posterior has no value: " + Words.list(absent) + ".");
        }
        return new InspectedTable(
                source,
                headers.stream()
                        .map(header -> header.with(TableHeader.Role.ABSENT, absent))
                        .toList());
    }

    @Override
    public Optional<List<RowCount>> rowCounts() {
        return source.rowCounts().filter(counts -> headers.stream().allMatch(header -> markColumn(header) < 0));
    }

    @Override
    public FirstRows firstRows(int file, int[] columns, int count) {
        return source.firstRows(file, columns, count);
    }

    @Override
    public Partitions<Batch> read(List<Projection> projections) {
        if (headers.stream().allMatch(header -> markColumn(header) < 0 && header.find(TableHeader.Role.CHAIN) < 0)) {
            return source.read(projections);
        }
        List<Projection> wider = new ArrayList<>();
        Amendment[] amendments = new Amendment[headers.size()];
        for (int file = 0; file < amendments.length; file++) {
            TableHeader header = headers.get(file);
            int mark = markColumn(header);
            int walker = header.find(TableHeader.Role.CHAIN);
            int chainSlot = walker < 0 || walker == header.chainColumn()
                    ? -1
                    : ArrayUtils.indexOf(projections.get(file).labels(), header.chainColumn());
            Projection projection =
                    projections.get(file).plus(IntStream.of(mark), IntStream.of(chainSlot < 0 ? -1 : walker));
            amendments[file] = new Amendment(
                    ArrayUtils.indexOf(projection.numbers(), mark),
                    header.convention().has(SamplerConvention.Habit.DRAWS_FROM_ONE),
                    chainSlot,
                    ArrayUtils.indexOf(projection.labels(), walker));
            wider.add(projection);
        }
        return source.read(wider).map(batch -> amendments[batch.file()].apply(batch));
    }

    private static int markColumn(TableHeader header) {
        return header.convention().has(SamplerConvention.Habit.DRAWS_FROM_ONE)
                ? header.iterationColumn()
                : header.find(TableHeader.Role.WARM_UP_MARK);
    }
}
