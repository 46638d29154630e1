package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.internal.input.table.FirstRows;
import io.posteriorblocks.internal.values.ChainBins;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The rows at which a row index or an iteration falls. Instances for consecutive rows can be merged. */
final class CounterFalls implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final Pattern GROUPED = Pattern.compile("\\d{1,3}([,.'\\h]\\d{3})+");

    private final ArrayList<Long> rows = new ArrayList<>();
    private long count;
    private double first;
    private double last;

    /** The highest value that the counter fell to. It is NaN after a value that is no number, or too many falls. */
    private double highest = Double.NEGATIVE_INFINITY;

    /**
     * A row index is a whole number. So a comma, point, apostrophe or space before three digits is a spreadsheet's
     * separator of thousands, and a label such as 1.10 is no index, which gives NaN.
     */
    static double rowIndex(String text) {
        double index = FirstRows.number(GROUPED.matcher(text).matches() ? text.replaceAll("\\D", "") : text);
        return index == Math.rint(index) ? index : Double.NaN;
    }

    void add(double value) {
        follow(value);
        last = value;
        count++;
    }

    void add(CounterFalls other) {
        if (other.count > 0) {
            follow(other.first);
            other.rows.forEach(row -> fall(count + row));
            highest = Math.max(highest, other.highest);
            last = other.last;
            count += other.count;
        }
    }

    /** The first row of each chain and then the number of rows, if the counter falls only to start again. */
    Optional<long[]> chainStarts() {
        long[] starts = LongStream.concat(LongStream.of(0, count), rows.stream().mapToLong(row -> row))
                .sorted()
                .toArray();
        boolean startsAgain = !rows.isEmpty()
                && highest <= first
                && IntStream.range(1, starts.length).allMatch(k -> starts[k] - starts[k - 1] >= ChainBins.MIN_LENGTH);
        return startsAgain ? Optional.of(starts) : Optional.empty();
    }

    private void follow(double value) {
        if (count == 0) {
            first = value;
        } else if (!(value >= last)) {
            highest = Math.max(highest, value);
            fall(count);
        }
    }

    private void fall(long row) {
        if (rows.size() < DrawOrder.MAX_CHAINS) {
            rows.add(row);
        } else {
            highest = Double.NaN;
        }
    }
}
