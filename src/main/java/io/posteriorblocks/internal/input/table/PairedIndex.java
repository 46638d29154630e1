package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A table whose row index holds pairs of a chain and a draw, such as {@code (0, 12)} in ArviZ's data frames or {@code
 * chain1.12} after R's {@code rbind}. A chain column and an iteration column are added after the table's own columns.
 *
 * @param column the column that holds the row index
 */
@SuppressWarnings("serial")
record PairedIndex(Table source, List<TableHeader> headers, int column) implements Table {
    private static final Pattern NAME = Pattern.compile("(?i)|samples?|index|__index_level_0__");
    private static final Pattern PAIR = Pattern.compile(
            "(?i)(?:\\((?:np\\.\\w+\\()?|(?=chain))([^,()]+)(?:\\)?, *(?:np\\.\\w+\\()?|\\.)(\\d{1,15})\\)*");

    /** Every row of such an index has the pattern, so a few tell as much as many. */
    private static final int ROWS_CONSULTED = 5;

    /** The table as it is, unless its first rows show such an index. */
    static Table of(Table table, Messages messages) {
        TableHeader first = table.headers().get(0);
        int width = first.columns().size();
        return IntStream.of(0, width - 1)
                .filter(c -> width > 0
                        && first.chainColumn() < 0
                        && NAME.matcher(first.columns().get(c)).matches())
                .filter(c -> table.headers().stream()
                        .allMatch(header -> header.columns().equals(first.columns())))
                .filter(c -> {
                    List<String> texts =
                            table.firstRows(0, new int[] {c}, ROWS_CONSULTED).texts(0);
                    return !texts.isEmpty() && texts.stream().allMatch(PAIR.asMatchPredicate());
                })
                .<Table>mapToObj(c -> {
                    messages.note(Topic.CHAINS_DIVIDED, "The row index gives each draw's chain and iteration.");
                    return new PairedIndex(
                            table,
                            table.headers().stream()
                                    .map(header -> withPair(header, c))
                                    .toList(),
                            c);
                })
                .findFirst()
                .orElse(table);
    }

    private static TableHeader withPair(TableHeader header, int column) {
        return header.withKeys(List.of(".chain", ".iteration"))
                .with(TableHeader.Role.IGNORED, List.of(header.columns().get(column)));
    }

    @Override
    public Optional<List<RowCount>> rowCounts() {
        return source.rowCounts();
    }

    @Override
    public FirstRows firstRows(int file, int[] columns, int count) {
        return source.firstRows(file, columns, count);
    }

    @Override
    public Partitions<Batch> read(List<Projection> projections) {
        List<Projection> wider = projections.stream()
                .map(own -> own.plus(IntStream.empty(), IntStream.of(column)))
                .toList();
        int[] slots = wider.stream()
                .mapToInt(own -> ArrayUtils.indexOf(own.labels(), column))
                .toArray();
        int chain = source.headers().get(0).columns().size();
        return source.read(wider).map(batch -> {
            Matcher[] pairs = IntStream.range(0, batch.rows())
                    .mapToObj(row -> PAIR.matcher(batch.label(slots[batch.file()], row)))
                    .toArray(Matcher[]::new);
            batch.derive(chain, row -> Double.NaN, row -> pairs[row].matches() ? pairs[row].group(1) : "");
            batch.derive(chain + 1, row -> pairs[row].matches() ? Double.parseDouble(pairs[row].group(2)) : Double.NaN);
            return batch;
        });
    }
}
