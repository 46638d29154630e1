package io.posteriorblocks.internal.input;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.input.table.Convention;
import io.posteriorblocks.internal.input.table.Header;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.spark.Sealed;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Remarks;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** The draws of the selected parameters, from any kind of table. */
public final class Draws implements Source {
    private final Cluster cluster;
    private final Table table;
    private final List<StoredFile> files;
    private final BlockOptions options;
    private final Remarks remarks;
    private final List<Selection> selections;
    private final String description;

    Draws(Cluster cluster, Table stored, List<StoredFile> files, BlockOptions options, Remarks remarks) {
        this.cluster = cluster;
        this.files = files;
        this.options = options;
        this.remarks = remarks;
        List<Header> all = stored.headers();
        Convention convention = all.get(0).convention();
        this.table = convention == Convention.LONG || convention == Convention.CODA
                ? new LongTable(cluster, stored, options.weights())
                : stored;
        Header first = table.headers().get(0);
        Selection selection = Selection.of(first, options, remarks);
        this.selections = table.headers().stream()
                .map(header -> selection.in(header, first, options))
                .toList();
        this.description = (all.size() == 1 ? first.source() : all.size() + " files, from " + first.source()) + " ("
                + (convention.label() + " " + first.format()).strip() + ")";
        long warmUp = all.stream().mapToLong(Header::warmUp).sum();
        if (warmUp > 0) {
            remarks.note("Dropped " + Words.count(warmUp, "row") + " of warm-up.");
        }
        if (convention.keepsBurnIn() && options.burnIn().isEmpty()) {
            remarks.warn(
                    convention.label()
                            + " does not mark burn-in, so all rows were used, from the starting values on. Give --burn-in, such as 10%.");
        }
    }

    @Override
    public List<String> names() {
        return selections.get(0).names();
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public List<StoredFile> files() {
        return files;
    }

    /** About what the draws take in memory, or Long.MAX_VALUE if that is unknown. */
    public long bytes() {
        return table.bytes();
    }

    /** Counts the chains and notes the burn-in, by reading the chain and iteration columns if need be. */
    public String describeChains() {
        List<Header> headers = table.headers();
        if (options.burnIn().isEmpty() && headers.stream().allMatch(header -> header.chainColumn() < 0)) {
            return Words.count(headers.size(), "chain") + (headers.size() > 1 ? ", one a file" : "");
        }
        Chains chains = new Chains(cluster, table);
        options.burnIn().ifPresent(burnIn -> chains.firstKept(burnIn, headers, remarks));
        return Words.count(chains.count(), "chain") + ", " + Words.count(chains.draws(), "draw")
                + " before any burn-in";
    }

    /** The draws. Burn-in and log weights each take a pass of their own first, over just the columns that they need. */
    public JavaRDD<Chunk> chunks() {
        List<Header> headers = table.headers();
        boolean timed = options.burnIn().isPresent();
        List<Projection> projections = new ArrayList<>();
        for (int f = 0; f < headers.size(); f++) {
            IntStream more = IntStream.of(
                    selections.get(f).weight(), timed ? headers.get(f).iterationColumn() : -1);
            Projection projection = Projection.of(
                    IntStream.concat(IntStream.of(selections.get(f).columns()), more),
                    IntStream.of(timed ? headers.get(f).chainColumn() : -1));
            // Equal files share one, which keeps tasks small.
            projections.add(
                    f > 0 && headers.get(f).columns().equals(headers.get(0).columns())
                            ? projections.get(0)
                            : projection);
        }
        Selection first = selections.get(0);
        RowFilter filter = new RowFilter(
                names(),
                options.nonFinite(),
                first.weight() < 0 ? null : headers.get(0).columns().get(first.weight()),
                first.isLogWeighted(headers.get(0)) ? largestLogWeight() : Double.NaN,
                timed ? Chains.Clock.of(headers, projections) : null,
                options.burnIn()
                        .map(burnIn -> new Chains(cluster, table).firstKept(burnIn, headers, remarks))
                        .orElse(Map.of()));
        Sealed<RowFilter> sealed = new Sealed<>(RowFilter.class, filter);
        return table.read(projections)
                .mapPartitionsWithIndex((partition, batches) -> sealed.open().chunks(partition, batches), false);
    }

    private double largestLogWeight() {
        double largest = table.read(selections.stream()
                        .map(s -> Projection.of(IntStream.of(s.weight()), IntStream.empty()))
                        .toList())
                .map(batch -> Arrays.stream(batch.values(), 0, batch.rows())
                        .filter(Double::isFinite)
                        .max()
                        .orElse(Double.NEGATIVE_INFINITY))
                .fold(Double.NEGATIVE_INFINITY, Math::max);
        return Double.isFinite(largest) ? largest : 0;
    }
}
