package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.ChainLayout;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The chains of a table, from a pass that reads only the chain and iteration columns. A chain is a file, or a value of
 * the chain column, unless {@code --chains} or a counter that starts again divides those rows into several chains. A
 * chain's order is the iteration column's, or else that of the rows.
 *
 * @param rowsBefore for chains in the order of their rows, how many of a chain's rows precede each part
 */
@SuppressWarnings("serial")
record Chains(List<Chain> chains, Map<Part, Long> rowsBefore) {
    /** The most draws whose iterations the driver sorts. */
    private static final long MAX_SORTED = 100_000_000;

    /** The rows of one file with one value of the chain column. */
    record FileChain(int file, String label) implements Serializable {}

    /** The rows of a {@link FileChain} that one partition holds. */
    record Part(int partition, FileChain owner) implements Serializable {}

    /**
     * One chain.
     *
     * @param name for messages
     * @param division how the pieces' rows are divided into chains. This chain has the index {@code part} among them
     */
    record Chain(String name, List<FileChain> pieces, ChainTimes times, ChainDivision division, int part) {
        String label() {
            return pieces.get(0).label();
        }

        Stream<Chain> divided(ChainDivision by) {
            return IntStream.range(0, by.count())
                    .mapToObj(k -> by.count() == 1
                            ? this
                            : new Chain(name + ", chain " + (k + 1), pieces, by.timesOf(k, times.count()), by, k));
        }
    }

    private record PartTimes(Part part, ChainTimes times, CounterFalls falls) implements Serializable {}

    /**
     * Runs no Spark job if the headers give the chains and their lengths, and two if the iterations are unevenly spaced
     * and have to be sorted.
     */
    static Chains read(SparkRun spark, Table table, BlockOptions options) {
        // Burn-in must see every iteration that repeats.
        Chains found = read(spark, table, options.chains(), options.burnIn().isPresent());
        return found.chains.stream().allMatch(chain -> chain.times().areKnown())
                ? found
                : read(spark, table, options.chains(), true);
    }

    long draws() {
        return chains.stream().mapToLong(chain -> chain.times().count()).sum();
    }

    private static Chains read(SparkRun spark, Table table, Optional<ChainLayout> layout, boolean keepAll) {
        List<TableHeader> headers = table.headers();
        List<PartTimes> all = table.rowCounts()
                .filter(counts ->
                        headers.stream().allMatch(header -> header.counterColumn() < 0 && header.chainColumn() < 0))
                .map(counts -> counts.stream()
                        .map(count -> new PartTimes(
                                new Part(count.partition(), new FileChain(count.file(), "")),
                                ChainTimes.ofRows(count.rows()),
                                new CounterFalls()))
                        .toList())
                .orElseGet(() -> scanAll(spark, table, keepAll));
        Map<String, List<PartTimes>> byLabel = all.stream()
                .collect(Collectors.groupingBy(
                        part -> part.part().owner().label(), LinkedHashMap::new, Collectors.toList()));
        Chains found = new Chains(new ArrayList<>(), new HashMap<>());
        for (List<PartTimes> parts : byLabel.values()) {
            Chain pooled = found.join(parts, headers, keepAll);
            if (pooled.pieces().size() == 1
                    || (continueOneChain(pooled.pieces(), headers)
                            && !pooled.times().mustRepeat())) {
                found.chains.addAll(divide(pooled, parts, headers, layout));
            } else {
                parts.stream()
                        .collect(Collectors.groupingBy(
                                part -> part.part().owner().file(), TreeMap::new, Collectors.toList()))
                        .values()
                        .forEach(ofOneFile -> found.chains.addAll(
                                divide(found.join(ofOneFile, headers, keepAll), ofOneFile, headers, layout)));
            }
        }
        // Shuffled rows bring the chains in any order, and no result may depend on that.
        found.chains.sort(Comparator.comparing(Chain::label));
        return found;
    }

    /**
     * Divides the rows of what seemed to be one chain into the chains that they hold. If the iterations are not yet
     * known, the chain stays whole until the second pass has read them.
     */
    private static List<Chain> divide(
            Chain chain, List<PartTimes> parts, List<TableHeader> headers, Optional<ChainLayout> layout) {
        TableHeader header = headers.get(chain.pieces().get(0).file());
        if (!chain.times().areKnown()) {
            return List.of(chain);
        }
        if (layout.isPresent()) {
            ChainDivision division = ChainDivision.of(layout.get(), chain);
            if (header.fragment() && (division.byRow() || header.iterationColumn() < 0)) {
                throw new InvalidInputException(
                        "--chains needs rows in order, and those of " + header.source()
                                + " have none of their own. Add a chain column, or an iteration column that counts through all rows.");
            }
            return chain.divided(division).toList();
        }
        CounterFalls falls = new CounterFalls();
        parts.forEach(part -> falls.add(part.falls()));
        // A sampler that was resumed from its first state has still written one chain.
        boolean resumed = header.convention().isSamplers()
                && header.iterationColumn() >= 0
                && !DrawOrder.repeatsOften(chain.times());
        if (header.chainColumn() >= 0 || header.fragment() || resumed) {
            return List.of(chain);
        }
        return falls.chainStarts()
                .map(starts -> chain.divided(ChainDivision.atRows(starts)).toList())
                .orElse(List.of(chain));
    }

    private static List<PartTimes> scanAll(SparkRun spark, Table table, boolean keepAll) {
        List<TableHeader> headers = table.headers();
        headers.forEach(header -> Table.requireNumbers(header, header.iterationColumn(), "order the draws"));
        List<Projection> projections = headers.stream()
                .map(header -> Projection.of(
                        IntStream.of(header.iterationColumn()),
                        IntStream.of(
                                header.chainColumn() >= 0 || header.iterationColumn() >= 0
                                        ? header.chainColumn()
                                        : header.indexColumn())))
                .toList();
        BitSet labelled = new BitSet();
        IntStream.range(0, headers.size())
                .forEach(file -> labelled.set(file, headers.get(file).chainColumn() >= 0));
        List<PartTimes> all = new ArrayList<>();
        AtomicLong sorted = new AtomicLong();
        spark.collectEach(
                table.read(projections),
                keepAll ? 16 << 20 : 1 << 16,
                (partition, batches) -> scan(partition, batches, projections, labelled, keepAll),
                parts -> {
                    for (PartTimes part : parts) {
                        boolean kept = keepAll
                                && headers.get(part.part().owner().file()).iterationColumn() >= 0;
                        if (kept && sorted.addAndGet(part.times().count()) > MAX_SORTED) {
                            throw new InvalidInputException(
                                    "the iterations of at most " + Words.count(MAX_SORTED, "draw")
                                            + " can be sorted. Filter a larger table by its iteration first.");
                        }
                        all.add(part);
                    }
                });
        return all;
    }

    /**
     * A batch's only label is the chain if its file has a chain column, and otherwise the row index, if that was read.
     */
    private static PartTimes[] scan(
            int partition,
            Iterator<Batch> batches,
            List<Projection> projections,
            BitSet labelledFiles,
            boolean keepAll) {
        Map<FileChain, PartTimes> found = new LinkedHashMap<>();
        batches.forEachRemaining(batch -> {
            boolean numbered = projections.get(batch.file()).numbers().length > 0;
            boolean labelled = labelledFiles.get(batch.file());
            boolean indexed = !labelled && projections.get(batch.file()).labels().length > 0;
            for (int row = 0; row < batch.rows(); ) {
                String label = labelled ? batch.label(0, row) : "";
                PartTimes part = found.computeIfAbsent(
                        new FileChain(batch.file(), label),
                        key -> new PartTimes(
                                new Part(partition, key), new ChainTimes(keepAll && numbered), new CounterFalls()));
                for (; row < batch.rows() && (!labelled || batch.label(0, row).equals(label)); row++) {
                    double time = numbered ? batch.number(0, row) : 0;
                    part.times().add(time);
                    if (!labelled) {
                        part.falls().add(indexed ? CounterFalls.rowIndex(batch.label(0, row)) : time);
                    }
                }
            }
        });
        return found.values().toArray(PartTimes[]::new);
    }

    /** Joins the parts into one chain, and records in {@code rowsBefore} where each part starts in that chain. */
    private Chain join(List<PartTimes> parts, List<TableHeader> headers, boolean keepAll) {
        List<FileChain> pieces =
                parts.stream().map(part -> part.part().owner()).distinct().toList();
        boolean numbered =
                pieces.stream().allMatch(piece -> headers.get(piece.file()).iterationColumn() >= 0);
        ChainTimes times = new ChainTimes(keepAll && numbered);
        for (PartTimes part : parts) {
            rowsBefore.put(part.part(), times.count());
            times.add(part.times());
        }
        FileChain first = pieces.get(0);
        String name = headers.get(first.file()).source() + (first.label().isEmpty() ? "" : ", chain " + first.label());
        return new Chain(name, pieces, numbered ? times : ChainTimes.ofRows(times.count()), ChainDivision.NONE, 0);
    }

    /** Whether rows in several files may be one chain, provided that no iteration repeats. */
    private static boolean continueOneChain(List<FileChain> pieces, List<TableHeader> headers) {
        boolean numbered = headers.get(pieces.get(0).file()).iterationColumn() >= 0;
        return pieces.stream().map(piece -> headers.get(piece.file())).allMatch(header -> {
            boolean labelled = header.chainColumn() >= 0;
            return (header.iterationColumn() >= 0) == numbered
                    && (numbered ? header.fragment() || labelled : header.fragment() && labelled);
        });
    }
}
