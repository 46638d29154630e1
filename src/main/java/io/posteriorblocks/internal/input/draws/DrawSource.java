package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.longtable.LongTable;
import io.posteriorblocks.internal.input.table.InterleavedChains;
import io.posteriorblocks.internal.input.table.ParameterSelection;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Needs;
import io.posteriorblocks.internal.values.RunDoubt;
import io.posteriorblocks.internal.values.SampledDimension;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The draws of the selected parameters, from any kind of table. */
public record DrawSource(
        SparkRun spark,
        Table table,
        List<StoredFile> files,
        BlockOptions options,

        List<ParameterSelection> selections,
        List<Transform.Scale> scales,
        String description)
        implements Source {
    /** Selects the parameters of a table. A long table takes a Spark job, since only its rows name the parameters. */
    public static DrawSource open(
            SparkRun spark, Table stored, List<StoredFile> files, BlockOptions options, Messages messages) {
        List<TableHeader> all = stored.headers();
        SamplerConvention convention = all.get(0).convention();
        Table table = convention.hasOneValueARow() ? LongTable.open(spark, stored, options.weights()) : stored;
        TableHeader first = table.headers().get(0);
        ParameterSelection selection = ParameterSelection.of(table.headers(), options, messages);
        List<ParameterSelection> selections = table.headers().stream()
                .map(header -> selection.in(header, first, options))
                .toList();
        long warmUp = all.stream().mapToLong(TableHeader::warmUp).sum();
        if (warmUp > 0) {
            messages.note(Topic.WARM_UP, "Dropped " + Words.count(warmUp, "row") + " of warm-up.");
        }
        if (convention.has(SamplerConvention.Habit.UNMARKED_BURN_IN)
                && options.burnIn().isEmpty()) {
            messages.warn(
                    Topic.BURN_IN_UNMARKED,
                    convention.label()
                            + " does not mark burn-in, so all rows were used, from the starting values on. Give --burn-in, such as 10%.");
        }
        return new DrawSource(
                spark,
                table instanceof LongTable pivoted ? pivoted.selecting(selection.columns()) : table,
                files,
                options,
                selections,
                Scales.of(selection.names(), options.transforms()),
                describe(all, files));
    }

    /** What a table is read from, for people. */
    public static String describe(List<TableHeader> headers, List<StoredFile> files) {
        TableHeader first = headers.get(0);
        return (headers.size() == 1 ? "" : Words.count(headers.size(), files.isEmpty() ? "table" : "file") + ", from ")
                + first.source() + " (" + (first.convention().label() + " " + first.format()).strip() + ")";
    }

    @Override
    public List<String> names() {
        return selections.get(0).names();
    }

    /** Counts the chains and notes the burn-in, by reading the chain and iteration columns if need be. */
    public String describeChains(Messages messages) {
        List<TableHeader> headers = table.headers();
        boolean needed = options.burnIn().isPresent()
                || options.chains().isPresent()
                || headers.stream().anyMatch(header -> header.chainColumn() >= 0);
        if (!needed) {
            boolean counted = headers.stream().anyMatch(header -> !header.fragment() && header.counterColumn() >= 0);
            return Words.count(headers.size(), "chain")
                    + (headers.size() > 1 ? ", one a file" : "")
                    + (counted ? ", unless the row numbers start again" : "");
        }
        Chains chains = Chains.read(spark, table, options);
        new SeveralPosteriors(table, options).check(chains);
        DrawOrder.of(chains, headers, names().size(), options.burnIn(), messages);
        return Words.count(chains.chains().size(), "chain") + ", " + Words.count(chains.draws(), "draw")
                + " before any burn-in";
    }

    /**
     * The draws. The draws' order and the largest log weight are found first, each by a pass over only the columns that
     * it needs.
     */
    public DistributedDraws read(Messages messages) {
        List<TableHeader> headers = table.headers();

        DrawOrder order = order(messages);
        boolean timed = order.readsColumns();
        List<Projection> projections = new ArrayList<>();
        int[] divergenceSlots = new int[headers.size()];
        for (int f = 0; f < headers.size(); f++) {
            int divergence = headers.get(f).divergenceColumn();
            IntStream more = IntStream.of(
                    selections.get(f).weight(), timed ? headers.get(f).iterationColumn() : -1, divergence);
            Projection projection = Projection.of(
                    IntStream.concat(IntStream.of(selections.get(f).columns()), more),
                    IntStream.of(timed ? headers.get(f).chainColumn() : -1));
            divergenceSlots[f] = divergence < 0 ? -1 : projection.numbers().length - 1;
            // Files with the first file's columns share its projection, which keeps tasks small.
            projections.add(
                    f > 0 && headers.get(f).columns().equals(headers.get(0).columns())
                            ? projections.get(0)
                            : projection);
        }
        ParameterSelection first = selections.get(0);
        Map<Integer, Transform.Scale> transformed = new TreeMap<>();
        IntStream.of(Indexes.which(scales.size(), slot -> scales.get(slot) != Transform.Scale.IDENTITY))
                .forEach(slot -> transformed.put(slot, scales.get(slot)));
        RowFilter filter = new RowFilter(
                names().size(),
                new SerializedValue<>(names().toArray(String[]::new)),
                options.nonFinite(),
                first.weight() < 0 ? null : headers.get(0).columns().get(first.weight()),
                first.isLogWeighted(headers.get(0)) ? largestLogWeight() : Double.NaN,
                transformed,
                divergenceSlots,
                order);
        SerializedValue<RowFilter> serialized = new SerializedValue<>(filter);
        RowFilter.Purpose purpose = purpose();
        boolean unlabelled = timed && mayHideChains(order);
        return new DistributedDraws(
                description,
                names(),
                scales,
                order.bins(),
                new DistributedDraws.Origin(
                        doubts(unlabelled),
                        unlabelled && headers.size() == 1,
                        sampledDimension(),
                        options.maxDivergent()),
                table.rowCounts().stream()
                        .mapToLong(counts ->
                                counts.stream().mapToLong(Table.RowCount::rows).sum())
                        .findFirst(),
                table.read(projections)
                        .mapPartitionsWithIndex(
                                (partition, batches) -> serialized.open().chunks(partition, batches, purpose)));
    }

    /**
     * A draw's key is a hash of its values. The keys choose the sample of rows in which derived columns are looked for.
     */
    private RowFilter.Purpose purpose() {
        if (table.headers().stream().anyMatch(TableHeader::isApproximation)) {
            return RowFilter.Purpose.RESAMPLED_DRAWS;
        }
        return Needs.of(options).kinds() ? RowFilter.Purpose.KEYED_DRAWS : RowFilter.Purpose.DRAWS;
    }

    /** Whether each file was taken for one chain only because nothing said otherwise. */
    private boolean mayHideChains(DrawOrder order) {
        TableHeader header = table.headers().get(0);
        return options.chains().isEmpty()
                && (header.convention() == SamplerConvention.PLAIN || header.convention() == SamplerConvention.EMCEE)
                && !(table instanceof LongTable)
                && !header.fragment()
                && !header.is(TableHeader.Trait.NAMED_AXES)
                && header.chainColumn() < 0
                && order.bins().chains().size() == table.headers().size();
    }

    private Map<RunDoubt, String> doubts(boolean unlabelled) {
        Map<RunDoubt, String> doubts = new EnumMap<>(RunDoubt.class);
        if (unlabelled) {
            InterleavedChains.doubt(table, options).ifPresent(text -> doubts.put(RunDoubt.LOST_CHAINS, text));
        }
        if (table.headers().stream().anyMatch(header -> header.is(TableHeader.Trait.MEAN_FIELD))) {
            doubts.put(
                    RunDoubt.MEAN_FIELD,
                    "The draws are from a mean-field approximation, which holds no correlations between the sampled parameters, so the blocks are chance. Use algorithm=fullrank, or a run of a sampler.");
        }
        return doubts;
    }

    private Optional<SampledDimension> sampledDimension() {
        TableHeader header = table.headers().get(0);
        BitSet bookkeeping = header.bookkeeping();
        int[] written = Indexes.which(header.columns().size(), c -> !bookkeeping.get(c));
        return header.dimension() == 0
                ? Optional.empty()
                : Optional.of(new SampledDimension(header.dimension(), Indexes.subset(header.columns(), written)));
    }

    /**
     * Only burn-in and {@code --chains} need the order. Without them, an order that cannot be read leaves the run
     * without a verdict, and is refused only under {@code --require-sound}.
     */
    private DrawOrder order(Messages messages) {
        Optional<String> unordered = DrawOrder.whyUnordered(table.headers());
        if (options.burnIn().isEmpty() && options.chains().isEmpty() && unordered.isPresent()) {
            new SeveralPosteriors(table, options).warnOfKeys(messages);
            return DrawOrder.none(unordered.get());
        }
        Chains chains;
        try {
            chains = spark.stage(Stage.COUNT_CHAINS, () -> Chains.read(spark, table, options));
        } catch (Exception e) {
            Optional<InvalidInputException> refusal = SparkRun.refusalIn(e);
            if (refusal.isEmpty()
                    || options.burnIn().isPresent()
                    || options.chains().isPresent()
                    || options.requireSound()) {
                throw e;
            }
            return DrawOrder.none(
                    "The order of the draws could not be read: " + refusal.get().getMessage());
        }
        new SeveralPosteriors(table, options).check(chains);
        return DrawOrder.of(chains, table.headers(), names().size(), options.burnIn(), messages);
    }

    private double largestLogWeight() {
        List<Projection> weights = Indexes.list(
                selections.size(),
                f -> new Projection(new int[] {selections.get(f).weight()}, new int[0]));
        double largest = table
                .read(weights)
                .map(batch -> Arrays.stream(batch.values(), 0, batch.rows())
                        .filter(Double::isFinite)
                        .reduce(Double.NEGATIVE_INFINITY, Math::max))
                .collect()
                .stream()
                .reduce(Double.NEGATIVE_INFINITY, Math::max);
        return Double.isFinite(largest) ? largest : 0;
    }
}
