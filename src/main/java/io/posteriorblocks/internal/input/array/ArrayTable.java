package io.posteriorblocks.internal.input.array;

import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.FirstRows;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * Arrays side by side, as a table with one row for each chain and draw. The rows follow the first array's order of
 * storage, so the chains may be interleaved. Where the arrays have chains, the last two columns are the chain and the
 * draw. Where the arrays have no chains, the first column may hold row names.
 *
 * @param chainLabels empty to count from {@code origin}
 * @param drawNumbers empty to count from {@code origin}
 * @param rowNames empty unless the first column holds them
 */
@SuppressWarnings("serial")
record ArrayTable(
        String source,
        List<ArrayColumns> parts,
        long chains,
        long draws,
        boolean takeTurns,
        List<String> chainLabels,
        double[] drawNumbers,
        List<String> rowNames,
        int origin)
        implements Serializable {

    /** {@code headerOf} makes the table's header from the names of its columns. */
    static DrawFile of(String source, List<PlacedArray> arrays, Function<List<String>, TableHeader> headerOf) {
        PlacedArray first = arrays.get(0);
        int width =
                Names.checkCount(arrays.stream().mapToLong(PlacedArray::columns).sum(), source);
        boolean hasChains = first.chainAxis() >= 0;
        List<String> drawLabels = first.array().labels().get(first.drawAxis());
        List<String> rowNames = hasChains ? List.of() : drawLabels;
        List<String> columns = new ArrayList<>(rowNames.isEmpty() ? List.of() : List.of(""));
        Map<String, String> nonNumeric =
                new HashMap<>(!hasChains && first.array().hasWords(first.drawAxis()) ? Map.of("", "text") : Map.of());
        List<ArrayColumns> parts = new ArrayList<>();
        for (PlacedArray placed : arrays) {
            ArrayColumns part = ArrayColumns.of(placed, columns.size());
            parts.add(part);
            columns.addAll(placed.columnNames(part.first() - parts.get(0).first()));
            for (int c = 0; !part.texts().types().isEmpty() && c < part.count(); c++) {
                String name = columns.get(part.first() + c);
                part.texts().typeOf(c).ifPresent(type -> nonNumeric.put(name, type));
            }
        }
        if (hasChains) {
            columns.addAll(List.of(".chain", ".draw"));
        }
        List<String> labels = hasChains ? first.array().labels().get(first.chainAxis()) : List.of();
        ArrayTable table = new ArrayTable(
                source,
                parts,
                first.chains(),
                first.draws(),
                first.chains() > 1 && parts.get(0).chainStride() < parts.get(0).drawStride(),
                Set.copyOf(labels).size() == labels.size() && !labels.contains("") ? labels : List.of(),
                risingNumbers(hasChains ? drawLabels : List.of()),
                rowNames,
                first.array().values().fortran() ? 1 : 0);
        long rows = DrawFile.checkRows(table.chains * table.draws, source);
        TableHeader header = headerOf.apply(columns).withNonNumeric(nonNumeric).with(TableHeader.Trait.ARRAY);
        return new DrawFile(
                hasChains ? header.with(TableHeader.Trait.NAMED_AXES) : header,
                rows * width * Double.BYTES,
                (bytes, maxValues) -> DrawFile.ranges(rows, width, bytes, maxValues, table::open));
    }

    /** The labels as numbers, or none unless they are numbers that rise. */
    private static double[] risingNumbers(List<String> labels) {
        double[] numbers = labels.stream().mapToDouble(FirstRows::number).toArray();
        return IntStream.range(1, numbers.length).allMatch(k -> numbers[k] > numbers[k - 1]) ? numbers : new double[0];
    }

    private Split.Reader open(long from, int count, Batches batches) {
        // If the file stores a column's draws side by side, a batch of more rows takes fewer reads.
        int most = parts.get(0).run() < parts.get(0).count() ? (int) batches.needed(count) : batches.rows();
        Iterator<Integer> firsts = IntStream.iterate(0, first -> first < count, first -> first + most)
                .iterator();
        StoredFile file = parts.get(0).array().file();
        return () -> {
            if (!firsts.hasNext()) {
                return null;
            }
            int first = firsts.next();
            return file.decode(
                    StoredArray.KIND, () -> read(file, batches, from + first, Math.min(most, count - first)));
        };
    }

    private Batch read(StoredFile file, Batches batches, long first, int rows) throws IOException {
        IntToLongFunction chain = row -> takeTurns ? (first + row) % chains : (first + row) / draws;
        IntToLongFunction draw = row -> takeTurns ? (first + row) / chains : (first + row) % draws;
        IntFunction<String> chainLabel = row -> chainLabels.isEmpty()
                ? Long.toString(origin + chain.applyAsLong(row))
                : chainLabels.get((int) chain.applyAsLong(row));
        IntToDoubleFunction drawNumber = row -> drawNumbers.length == 0
                ? (double) (origin + draw.applyAsLong(row))
                : drawNumbers[(int) draw.applyAsLong(row)];
        Batch batch = chains == 1
                ? batches.make(rows, source, first)
                : batches.make(
                        rows,
                        row -> source + ", chain " + chainLabel.apply(row) + ", draw "
                                + Words.exact(drawNumber.applyAsDouble(row)));
        ArrayColumns last = parts.get(parts.size() - 1);
        int width = last.first() + last.count();
        if (!rowNames.isEmpty()) {
            IntFunction<String> name = row -> rowNames.get((int) first + row);
            batch.derive(0, row -> FirstRows.number(name.apply(row)), name);
        }
        batch.derive(width, row -> Double.NaN, chainLabel);
        batch.derive(width + 1, drawNumber);
        Projection projection = batches.projection();
        if (projection.stored(width).findAny().isPresent()) {
            int[] starts = IntStream.of(projection.numberSlots(width))
                    .map(slot -> slot < 0 ? -1 : batch.start(slot))
                    .toArray();
            try (FSDataInputStream in = file.open()) {
                for (ArrayColumns part : parts) {
                    long[] indexes = part.indexes(rows, chain, draw);
                    part.read(in, indexes, column -> starts[part.first() + column], batch.values());
                    part.readLabels(in, indexes, projection.labels(), batch);
                }
            }
        }
        return batch;
    }
}
