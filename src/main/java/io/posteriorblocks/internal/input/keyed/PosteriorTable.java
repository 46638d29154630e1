package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.input.formats.TableParts;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.FirstRows;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The packed rows of one posterior as a table of their own, whether they are in one task's memory or on many executors.
 *
 * @param files for each header, the index of its file in the whole table
 */
@SuppressWarnings("serial")
record PosteriorTable(
        WorkSizes sizes,
        Partitions<PackedRows> packed,
        List<TableHeader> headers,
        List<OwnColumns> columns,
        int[] files,
        long rows)
        implements Table {
    /** The approximate size of the {@link RowContents} that one task returns. */
    private static final long CONTENTS_BYTES = 1 << 16;

    static Table of(
            SparkRun spark, Partitions<PackedRows> packed, StoredRows stored, BlockOptions options, Messages messages) {
        RowContents contents = new RowContents();
        spark.collectEach(packed, CONTENTS_BYTES, (task, own) -> RowContents.of(own, stored), contents::absorb);
        int[] files =
                contents.rowsByFile().keySet().stream().mapToInt(file -> file).toArray();
        IdentityHashMap<RowLayout, OwnColumns> shared = new IdentityHashMap<>();
        List<OwnColumns> columns = IntStream.of(files)
                .mapToObj(file -> shared.computeIfAbsent(
                        stored.layouts().get(file),
                        layout -> OwnColumns.of(stored.headers().get(file), layout, contents.lengths())))
                .toList();
        List<TableHeader> headers = Indexes.list(
                files.length, f -> columns.get(f).header(stored.headers().get(files[f])));
        return new PosteriorTable(
                spark.sizes(),
                packed,
                TableParts.agreeing(headers, options, messages),
                columns,
                files,
                contents.rows());
    }

    @Override
    public FirstRows firstRows(int file, int[] wanted, int count) {
        Projection projection = FirstRows.projection(headers.get(file), wanted);
        int stored = files[file];
        Partitions<PackedRows> own = packed.flatMap(
                some -> Stream.of(some).filter(one -> one.file() == stored).iterator());
        return FirstRows.of(read(own, Collections.nCopies(headers.size(), projection)), projection, wanted, count);
    }

    @Override
    public Partitions<Batch> read(List<Projection> projections) {
        return read(packed, projections);
    }

    private Partitions<Batch> read(Partitions<PackedRows> some, List<Projection> projections) {
        List<String> sources = headers.stream().map(TableHeader::source).toList();
        int batchRows = (int) Math.min(rows, sizes.batchRows(projections.get(0).width()));
        RowUnpacker.Plan plan =
                new RowUnpacker.Plan(files, sources, columns, projections, batchRows, some.getNumPartitions() > 1);
        return some.mapPartitionsWithIndex(
                (partition, groups) -> Iterators.until(new RowUnpacker(plan, partition, groups)::next));
    }
}
