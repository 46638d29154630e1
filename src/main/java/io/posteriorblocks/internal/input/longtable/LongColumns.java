package io.posteriorblocks.internal.input.longtable;

import io.posteriorblocks.ColumnUse;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a long table, and how a row of it names its draw and its parameter. A batch holds the iteration, the
 * value and perhaps a weight as numbers; and the name, the other columns and perhaps the chain as labels.
 *
 * @param others the remaining columns, which may hold the indexes of a name that a draw has several times
 * @param byFile for each file, whether it is a chain by itself
 */
record LongColumns(
        List<Projection> projections,
        List<String> others,
        boolean[] byFile,
        @Nullable String weight) implements Serializable {
    static final int ITERATION = 0;
    static final int VALUE = 1;
    static final int WEIGHT = 2;

    static LongColumns of(List<TableHeader> headers, Optional<String> weights) {
        TableHeader first = headers.get(0);
        String weight = Stream.concat(weights.stream(), Stream.of(SamplerConvention.LOG_WEIGHT))
                .limit(1)
                .filter(first.columns()::contains)
                .findFirst()
                .orElse(null);
        BitSet used = first.convention().bookkeeping(first.columns());
        IntStream.of(
                        name(first),
                        value(first),
                        draw(first),
                        first.find(TableHeader.Role.CHAIN),
                        first.chainColumn(),
                        first.find(TableHeader.Role.WARM_UP_MARK))
                .filter(c -> c >= 0)
                .forEach(used::set);
        List<String> others = IntStream.range(0, first.columns().size())
                .filter(c -> !used.get(c))
                .mapToObj(first.columns()::get)
                .filter(column -> !column.equals(weight))
                .toList();
        List<Projection> projections = new ArrayList<>();
        boolean[] byFile = new boolean[headers.size()];
        for (TableHeader header : headers) {
            if (!new HashSet<>(header.columns()).equals(new HashSet<>(first.columns()))) {
                throw new InvalidInputException(header.source() + " has other columns than the long table "
                        + first.source() + ". Give files of one kind.");
            }
            int iteration = draw(header);
            Table.requireNumbers(header, iteration, "number the draws");
            Table.requireNumbers(header, value(header), "be the values");
            byFile[projections.size()] = header.chainColumn() < 0 && !header.fragment();
            int weightColumn = weight == null ? -1 : header.columns().indexOf(weight);
            IntStream naming =
                    IntStream.concat(IntStream.of(name(header)), others.stream().mapToInt(header.columns()::indexOf));
            projections.add(Projection.of(
                    IntStream.of(iteration, value(header), weightColumn),
                    IntStream.concat(naming, IntStream.of(header.chainColumn()))));
        }
        return new LongColumns(projections, others, byFile, weight);
    }

    String chain(Batch batch, int row) {
        if (byFile[batch.file()]) {
            return Integer.toString(batch.file() + 1);
        }
        return projections.get(batch.file()).labels().length > others.size() + 1
                ? batch.label(others.size() + 1, row)
                : "1";
    }

    double iteration(Batch batch, int row) {
        double iteration = batch.number(ITERATION, row);
        if (!Double.isFinite(iteration)) {
            throw new InvalidInputException(
                    batch.place(row) + ": the draw's number is missing. Every row of a long table needs one.");
        }
        return iteration;
    }

    /** The name, and then the other columns. */
    String[] labels(Batch batch, int row) {
        return IntStream.rangeClosed(0, others.size())
                .mapToObj(slot -> batch.label(slot, row))
                .toArray(String[]::new);
    }

    /** The parameter's name, with the other columns that {@code joined} lists for it as its indexes. */
    String name(Batch batch, int row, Map<String, int[]> joined) {
        String name = batch.label(0, row);
        if (name.isEmpty()) {
            throw new InvalidInputException(
                    batch.place(row) + ": the parameter's name is missing. Every row of a long table needs one.");
        }
        int[] slots = joined.get(name);
        return slots == null
                ? name
                : IntStream.of(slots)
                        .mapToObj(slot -> batch.label(slot, row))
                        .collect(Collectors.joining(",", name + "[", "]"));
    }

    private static int name(TableHeader header) {
        return require(
                header, header.find(TableHeader.Role.NAMED_NAME, SamplerConvention.LONG_NAMES), ColumnUse.Role.NAME);
    }

    private static int value(TableHeader header) {
        return require(
                header, header.find(TableHeader.Role.NAMED_VALUE, SamplerConvention.LONG_VALUES), ColumnUse.Role.VALUE);
    }

    private static int draw(TableHeader header) {
        return require(
                header, header.find(TableHeader.Role.NAMED_DRAW, SamplerConvention.LONG_DRAWS), ColumnUse.Role.DRAW);
    }

    private static int require(TableHeader header, int column, ColumnUse.Role role) {
        if (column < 0) {
            throw new InvalidInputException(
                    header.source() + " is read as a long table, but has no column that is called "
                            + (role == ColumnUse.Role.NAME ? "variable or Parameter" : Words.flag(role))
                            + ". Name one with --column "
                            + new ColumnUse(role, "COLUMN") + ", or use --format csv.");
        }
        return column;
    }
}
