package io.posteriorblocks.internal.input.longtable;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Tasks;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import scala.Tuple2;

/**
 * A table with one row a value, presented with one row a draw. A shuffle brings each draw's values together.
 *
 * @param required the columns in which a draw must have values. A draw that lacks one is left out, even if that column
 *     is not read
 */
public record LongTable(
        SparkRun spark,
        Table source,
        LongColumns longColumns,
        TableHeader header,
        Supplier<Index> index,
        int[] required)
        implements Table {
    private static final int CHAIN = 0;
    private static final int ITERATION = 1;

    /** Numbers the draws and the columns. */
    static final class Index implements Serializable {
        private static final long serialVersionUID = 1L;

        private final HashMap<String, int[]> joined;
        private final HashMap<String, Integer> columnOf = new HashMap<>();
        private final String[] columns;
        private final String[] files;
        private final String[] chains;
        private final double[] iterations;
        private final int[] chainStarts;

        Index(LongContents contents, List<String> columns, List<TableHeader> headers) {
            this.joined = new HashMap<>(contents.joined());
            this.columns = columns.toArray(String[]::new);
            this.files = headers.stream().map(TableHeader::source).toArray(String[]::new);
            this.chains = contents.chains().keySet().toArray(String[]::new);
            this.iterations = contents.chains().values().stream()
                    .flatMapToDouble(DoubleStream::of)
                    .toArray();
            this.chainStarts =
                    Indexes.starts(contents.chains().values().stream().mapToInt(c -> c.length));
            IntStream.range(0, columns.size()).forEach(c -> columnOf.put(columns.get(c), c));
        }

        int draw(String chain, double iteration) {
            int c = Arrays.binarySearch(chains, chain);
            return Arrays.binarySearch(iterations, chainStarts[c], chainStarts[c + 1], iteration);
        }

        String chain(int draw) {
            return chains[Indexes.findInterval(draw, chainStarts)];
        }

        String place(String file, int draw) {
            return file + ", chain " + chain(draw) + ", iteration " + Words.exact(iterations[draw]);
        }
    }

    /** Values from one batch on their way to one block of draws. A cell is {@code slot * blockRows + row}. */
    private static final class Cells implements Serializable {
        private static final long serialVersionUID = 1L;

        private final int file;
        private final ArrayList<String> warnings = new ArrayList<>();
        private int[] cells = new int[16];
        private double[] values = new double[16];
        private int count;

        Cells(int file) {
            this.file = file;
        }

        void add(int cell, double value) {
            if (count == cells.length) {
                cells = Arrays.copyOf(cells, 2 * count);
                values = Arrays.copyOf(values, 2 * count);
            }
            cells[count] = cell;
            values[count++] = value;
        }
    }

    /** Finds the parameters and the draws, in one Spark job. */
    public static LongTable open(SparkRun spark, Table source, Optional<String> weights) {
        LongColumns longColumns = LongColumns.of(source.headers(), weights);
        LongContents contents = LongContents.of(spark, source.read(longColumns.projections()), longColumns);
        TableHeader first = source.headers().get(0);
        contents.joined().values().stream()
                .flatMapToInt(IntStream::of)
                .mapToObj(slot -> longColumns.others().get(slot - 1))
                .filter(column -> first.roles().get(column) == TableHeader.Role.KEY)
                .findFirst()
                .ifPresent(key -> {
                    throw Table.severalPosteriors(first.source(), key);
                });
        List<String> columns = new ArrayList<>(List.of(".chain", ".iteration"));
        columns.addAll(contents.names());
        Optional.ofNullable(longColumns.weight()).ifPresent(columns::add);
        SamplerConvention convention =
                first.convention() == SamplerConvention.CODA ? SamplerConvention.CODA : SamplerConvention.LONG;
        TableHeader header = TableHeader.of(first.source(), first.format(), convention, columns)
                .with(TableHeader.Trait.FRAGMENT);
        return new LongTable(
                spark,
                source,
                longColumns,
                header,
                spark.share(new Index(contents, columns, source.headers())),
                new int[0]);
    }

    /**
     * JAGS may monitor parameters at different iterations. Only the iterations that all selected parameters share are
     * draws.
     */
    public LongTable selecting(int[] columns) {
        return header.convention() == SamplerConvention.CODA
                ? new LongTable(spark, source, longColumns, header, index, columns)
                : this;
    }

    @Override
    public List<TableHeader> headers() {
        return List.of(header);
    }

    @Override
    public Partitions<Batch> read(List<Projection> projections) {
        WorkSizes sizes = spark.sizes();
        int draws = index.get().iterations.length;
        int width = header.columns().size();
        int blockRows =
                Math.max(sizes.batchRows(width), Math.min(sizes.batchValues() / 4 / width, draws / sizes.cores() + 1));
        Projection projection = projections.get(0).plus(IntStream.of(required), IntStream.empty());
        Pivot pivot = new Pivot(index, longColumns, projection, blockRows, required.length > 0);
        // The index alone gives the chains and the iterations.
        boolean hasValues = IntStream.of(projection.numbers()).anyMatch(column -> column > ITERATION);
        Partitions<Batch> rows = hasValues
                ? source.read(longColumns.projections())
                : spark.tasks(1).flatMap(task -> Collections.<Batch>emptyIterator());
        Partitions<Batch> blocks =
                Tasks.map(rows.send(Math.max(1, (draws + blockRows - 1) / blockRows), pivot::scatter), pivot::assemble);
        return blocks.runs(sizes.scanTasks((long) draws * width * Double.BYTES));
    }

    /**
     * Sorts values into blocks of draws before the shuffle, and assembles each block after it.
     *
     * @param aligned whether a draw that lacks a parameter is left out, as when JAGS monitored them at other iterations
     */
    private record Pivot(
            Supplier<Index> shared, LongColumns longColumns, Projection projection, int blockRows, boolean aligned)
            implements Serializable {
        Iterator<Tuple2<Integer, Cells>> scatter(Batch batch) {
            Index index = shared.get();
            int[] slots = projection.numberSlots(index.columns.length);
            int weightSlot = longColumns.weight() == null ? -1 : slots[slots.length - 1];
            Map<Integer, Cells> blocks = new HashMap<>();
            blocks.computeIfAbsent(0, block -> new Cells(batch.file())).warnings.addAll(batch.warnings());
            for (int row = 0; row < batch.rows(); row++) {
                int slot = slots[requireNonNull(index.columnOf.get(longColumns.name(batch, row, index.joined)))];
                int draw = index.draw(longColumns.chain(batch, row), longColumns.iteration(batch, row));
                Cells cells = blocks.computeIfAbsent(draw / blockRows, block -> new Cells(batch.file()));
                if (slot >= 0) {
                    cells.add(slot * blockRows + draw % blockRows, batch.number(LongColumns.VALUE, row));
                }
                if (weightSlot >= 0) {
                    cells.add(weightSlot * blockRows + draw % blockRows, batch.number(LongColumns.WEIGHT, row));
                }
            }
            return blocks.entrySet().stream()
                    .map(entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
                    .iterator();
        }

        Batch assemble(int block, Iterator<Cells> arriving) {
            Index index = shared.get();
            int first = block * blockRows;
            int[] draws = IntStream.range(first, Math.min(first + blockRows, index.iterations.length))
                    .toArray();
            Batch batch =
                    new Batches(projection, blockRows).make(blockRows, row -> index.place(index.files[0], draws[row]));
            Arrays.fill(batch.values(), Double.NaN);
            BitSet present = new BitSet();
            arriving.forEachRemaining(cells -> {
                cells.warnings.forEach(batch::warn);
                for (int i = 0; i < cells.count; i++) {
                    store(cells, i, first, present, batch);
                }
            });
            batch.endAt(aligned ? keepComplete(batch, draws, present) : draws.length);
            batch.derive(CHAIN, row -> Double.NaN, row -> index.chain(draws[row]));
            batch.derive(ITERATION, row -> index.iterations[draws[row]]);
            return batch;
        }

        private void store(Cells cells, int i, int firstDraw, BitSet present, Batch batch) {
            int cell = cells.cells[i];
            if (present.get(cell)) {
                Index index = shared.get();
                String column = index.columns[projection.numbers()[cell / blockRows]];
                if (!column.equals(longColumns.weight())
                        || Double.compare(batch.values()[cell], cells.values[i]) != 0) {
                    throw new InvalidInputException(
                            index.place(index.files[cells.file], firstDraw + cell % blockRows) + ": a duplicate of "
                                    + Words.quote(column) + ", with the values " + batch.values()[cell] + " and "
                                    + cells.values[i]
                                    + ". Remove one, or add the chain column that tells them apart.");
                }
            }
            present.set(cell);
            batch.values()[cell] = cells.values[i];
        }

        /** Moves the draws that have every parameter to the front, and counts them. */
        private int keepComplete(Batch batch, int[] draws, BitSet present) {
            int[] slots =
                    Indexes.which(projection.numbers().length, s -> projection.numbers()[s] > ITERATION);
            int kept = 0;
            for (int r = 0; r < draws.length; r++) {
                int row = r;
                if (IntStream.of(slots).allMatch(slot -> present.get(slot * blockRows + row))) {
                    for (int slot : slots) {
                        batch.setNumber(slot, kept, batch.number(slot, row));
                    }
                    draws[kept++] = draws[row];
                }
            }
            if (kept < draws.length) {
                batch.warn(
                        "The parameters were monitored at different iterations. Only the iterations that all of them have are used.");
            }
            return kept;
        }
    }
}
