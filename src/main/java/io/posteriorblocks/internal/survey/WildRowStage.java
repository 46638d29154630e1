package io.posteriorblocks.internal.survey;

import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.trust.WildValues;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the draws again, to tell the user which rows hold the outliers that {@link WildValues} found. */
@SuppressWarnings("serial")
final class WildRowStage {
    /** A wild row shows in most of the wild columns, so more of them would seldom find another. */
    private static final int COLUMNS_SEARCHED = 16;

    /** Finding a row's line may read its file again. */
    private static final int ROWS_NAMED = 5;

    private WildRowStage() {}

    /** The warning that names these columns, and the rows that hold their outliers. */
    static String describe(List<WildValues> wild, DistributedDraws draws) {
        WildValues[] searched = wild.stream().limit(COLUMNS_SEARCHED).toArray(WildValues[]::new);
        List<String> places = draws.chunks()
                .flatMap(chunk -> IntStream.range(0, chunk.rows())
                        .filter(row -> Stream.of(searched).anyMatch(values -> values.isIn(chunk, row)))
                        .limit(ROWS_NAMED + 1)
                        .mapToObj(chunk.places())
                        .iterator())
                .take(ROWS_NAMED + 1);
        int[] columns = wild.stream().mapToInt(WildValues::column).sorted().toArray();
        return (places.size() == 1 ? "One row lies" : "A few rows lie")
                + " far beyond all others, which sets the correlations of "
                + Words.list(Indexes.subset(draws.names(), columns)) + ": "
                + String.join("; ", places.subList(0, Math.min(ROWS_NAMED, places.size())))
                + (places.size() > ROWS_NAMED ? "; and more" : "")
                + ". Remove rows that are no draws, such as unfilled rows or a spreadsheet's summaries. If they are draws, run longer.";
    }
}
