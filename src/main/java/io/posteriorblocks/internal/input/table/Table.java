package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.Optional;

/** Rows that executors can read, from one file or several. Every read has the same partitions. */
@SuppressWarnings("serial")
public interface Table {
    /** One for each file. */
    List<TableHeader> headers();

    /** The rows of one file that one partition reads. */
    record RowCount(int partition, int file, long rows) {}

    /** The counts in the order of reading, if the files' headers give them all. */
    default Optional<List<RowCount>> rowCounts() {
        return Optional.empty();
    }

    /** The rows, given the columns to read from each file. */
    Partitions<Batch> read(List<Projection> projections);

    /**
     * Up to {@code count} rows from the start of one file. A table that has no files needs a Spark job to read those
     * rows.
     */
    default FirstRows firstRows(int file, int[] columns, int count) {
        Projection projection = FirstRows.projection(headers().get(file), columns);
        return FirstRows.of(read(List.of(projection)), projection, columns, count);
    }

    /** The refusal for a table in which each draw comes again under each value of a label. */
    static InvalidInputException severalPosteriors(String source, String label) {
        return new InvalidInputException(
                source + " repeats its draws under each value of " + Words.quote(label)
                        + ". If each value has a posterior of its own, give --by " + Words.quote(label)
                        + ". If the values are chains of one posterior, give --column " + Words.quote("chain:" + label)
                        + ". If they are a vector's elements, as in xarray's to_dataframe, give one row a draw, or the file from to_netcdf.");
    }

    /** Refuses a column that is needed as numbers, and that the header says holds none. */
    static void requireNumbers(TableHeader header, int column, String use) {
        String type = column < 0 ? null : header.nonNumericType(column);
        if (type != null) {
            throw new InvalidInputException(
                    header.source() + ": column " + Words.quote(header.columns().get(column)) + " holds " + type
                            + ", not numbers, so it cannot " + use + ".");
        }
    }
}
