package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The chains of a table, from a pass that reads only the chain and iteration columns. A chain is a file, or a value of the
 * chain column. Its order is the iteration column's, or else that of the rows.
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

    /** {@code name} is for messages. */
    record Chain(String name, List<FileChain> pieces, ChainTimes times) {
        String label() {
            return pieces.get(0).label();
        }
    }

    private record PartTimes(Part part, ChainTimes times) implements Serializable {}

    /** Runs no Spark job if the headers say all, and two if the iterations are unevenly spaced and have to be sorted. */
    static Chains read(SparkRun spark, Table table, BlockOptions options) {
        // Burn-in must see every iteration that repeats.
        Chains found = read(spark, table, options.burnIn().isPresent());
        return found.chains.stream().allMatch(chain -> chain.times().areKnown()) ? found : read(spark, table, true);
    }

    long draws() {
        return chains.stream().mapToLong(chain -> chain.times().count()).sum();
    }

    private static Chains read(SparkRun spark, Table table, boolean keepAll) {
        List<TableHeader> headers = table.headers();
        List<PartTimes> all = table.rowCounts()
                .filter(counts ->
                        headers.stream().allMatch(header -> header.iterationColumn() < 0 && header.chainColumn() < 0))
                .map(counts -> counts.stream()
                        .map(count -> new PartTimes(
                                new Part(count.partition(), new FileChain(count.file(), "")),
                                ChainTimes.ofRows(count.rows())))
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
                found.chains.add(pooled);
            } else {
                parts.stream()
                        .collect(Collectors.groupingBy(
                                part -> part.part().owner().file(), TreeMap::new, Collectors.toList()))
                        .values()
                        .forEach(ofOneFile -> found.chains.add(found.join(ofOneFile, headers, keepAll)));
            }
        }
        // Shuffled rows bring the chains in any order, and no result may depend on that.
        found.chains.sort(Comparator.comparing(Chain::label));
        return found;
    }

    private static List<PartTimes> scanAll(SparkRun spark, Table table, boolean keepAll) {
        List<TableHeader> headers = table.headers();
        headers.forEach(header -> Table.requireNumbers(header, header.iterationColumn(), "order the draws"));
        List<Projection> projections = headers.stream()
                .map(header ->
                        Projection.of(IntStream.of(header.iterationColumn()), IntStream.of(header.chainColumn())))
                .toList();
        List<PartTimes> all = new ArrayList<>();
        AtomicLong sorted = new AtomicLong();
        spark.collectEach(
                table.read(projections),
                keepAll ? 16 << 20 : 1 << 16,
                (partition, batches) -> scan(partition, batches, projections, keepAll),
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

    private static PartTimes[] scan(
            int partition, Iterator<Batch> batches, List<Projection> projections, boolean keepAll) {
        Map<FileChain, ChainTimes> found = new LinkedHashMap<>();
        batches.forEachRemaining(batch -> {
            boolean numbered = projections.get(batch.file()).numbers().length > 0;
            boolean labelled = projections.get(batch.file()).labels().length > 0;
            for (int row = 0; row < batch.rows(); ) {
                String label = labelled ? batch.label(0, row) : "";
                ChainTimes times = found.computeIfAbsent(
                        new FileChain(batch.file(), label), key -> new ChainTimes(keepAll && numbered));
                for (; row < batch.rows() && (!labelled || batch.label(0, row).equals(label)); row++) {
                    times.add(numbered ? batch.number(0, row) : 0);
                }
            }
        });
        return found.entrySet().stream()
                .map(entry -> new PartTimes(new Part(partition, entry.getKey()), entry.getValue()))
                .toArray(PartTimes[]::new);
    }

    /** Takes the parts for one chain, and records where each starts in it. */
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
        return new Chain(name, pieces, numbered ? times : ChainTimes.ofRows(times.count()));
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
