package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.CommonBookkeeping;
import io.posteriorblocks.internal.input.table.FirstRows;
import io.posteriorblocks.internal.input.table.ParameterSelection;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.CollectionUtils;

/**
 * Refuses a table that holds several posteriors, which would otherwise be pooled or taken for chains. The sign is that
 * the same chain and iteration occur under each value of a partition key or of a label column, such as {@code store}.
 */
@SuppressWarnings("serial")
record SeveralPosteriors(Table table, BlockOptions options) {
    /** Labels stand at the ends of a table, so this many columns at each end are looked at. */
    private static final int NEAR_AN_END = 32;

    /**
     * The rows of this many draws, the probes, are collected from the whole table. A binary parameter of two chains
     * passes for a label once in a million tables.
     */
    private static final int PROBES = 32;

    /** The probes are spread over this many first draws, so that a slow discrete parameter changes between them. */
    private static final int FIRST_DRAWS = 2000;

    /**
     * Posteriors may differ in their draws, so a label's values need agree in only this share of the probes that occur
     * more than once.
     */
    private static final double MOST = 0.9;

    /** Without a chain column, a partition key with such a name tells runs of one posterior apart, and is bookkeeping. */
    private static final Pattern RUN = Pattern.compile("(run|seed|rep|replica|replicate|worker)(id)?");

    /** A partition key with such a name only cuts one run into parts. */
    private static final Pattern PART = Pattern.compile("(batch|part|chunk|shard|bucket|segment)(id)?");

    /** For rows without an order, whose draws cannot be seen to repeat. */
    void warnOfKeys(Messages messages) {
        varyingKey()
                .ifPresent(key -> messages.warn(
                        Topic.POOLED_KEYS,
                        "The rows of all values of the partition key " + Words.quote(key)
                                + " were pooled, and no column numbers the draws. If each value has a posterior of its own, give --by "
                                + Words.quote(key) + "."));
    }

    void check(Chains found) {
        long labels =
                found.chains().stream().map(Chains.Chain::label).distinct().count();
        if (labels == found.chains().size()
                && found.chains().stream().noneMatch(chain -> chain.times().mustRepeat())) {
            return;
        }
        TableHeader header = header();
        Optional<String> label = header.iterationColumn() < 0 ? varyingKey() : Optional.empty();
        if (header.counterColumn() >= 0) {
            label = label.or(this::label);
        }
        if (label.isPresent()) {
            throw Table.severalPosteriors(header.source(), label.get());
        }
        for (Chains.Chain chain : found.chains()) {
            if (!chain.label().isEmpty()
                    && DrawOrder.repeatsOften(chain.times())
                    && !ParameterSelection.isVouchedFor(options)) {
                throw new InvalidInputException(chain.name() + " has iteration "
                        + Words.exact(chain.times().repeats().findFirst().orElseThrow())
                        + " twice, and repeats many more. Give one row a draw, and number the chains of different runs apart."
                        + " If a column tells several posteriors apart, name it with --by.");
            }
        }
    }

    /** A partition key with several values, unless its name says that those are runs or parts. */
    private Optional<String> varyingKey() {
        List<String> keys = candidates().stream()
                .filter(name -> header().roles().get(name) == TableHeader.Role.KEY)
                .filter(name -> !PART.matcher(Names.letters(name)).matches())
                .toList();
        if (keys.isEmpty()) {
            return Optional.empty();
        }
        List<String[]> rows = rows(
                        keys, header -> IntStream.empty(), all -> all.distinct().limit(2))
                .collect();
        return IntStream.range(0, keys.size())
                .filter(k -> rows.stream().map(row -> row[k]).distinct().count() > 1)
                .mapToObj(keys::get)
                .findFirst();
    }

    /** A label column, if there is one: a column whose few values recur with each probed chain and iteration. */
    private Optional<String> label() {
        List<String> names = candidates();
        FirstRows first = table.firstRows(
                0, names.stream().mapToInt(header().columns()::indexOf).toArray(), PROBES);
        List<String> labels = Indexes.subset(names, Indexes.which(names.size(), first::holdsLabels));
        if (labels.isEmpty()) {
            return Optional.empty();
        }
        Function<TableHeader, IntStream> draw = header -> IntStream.of(header.chainColumn(), header.counterColumn());
        List<String[]> early = rows(List.of(), draw, Stream::distinct).take(FIRST_DRAWS);
        Set<List<String>> probes = IntStream.range(0, early.isEmpty() ? 0 : PROBES)
                .mapToObj(k -> List.of(early.get(k * early.size() / PROBES)))
                .collect(Collectors.toCollection(HashSet::new));
        int count = labels.size();
        Collection<List<String[]>> byDraw = rows(
                        labels, draw, all -> all.filter(row -> probes.contains(row.subList(count, row.size()))))
                .collect()
                .stream()
                .collect(Collectors.groupingBy(row -> List.of(row).subList(count, row.length)))
                .values();
        return IntStream.range(0, count)
                .filter(k -> areAlike(byDraw.stream()
                        .map(rows -> rows.stream().map(row -> row[k]).toList())
                        .toList()))
                .mapToObj(labels::get)
                .findFirst();
    }

    /**
     * Whether the longest list has several values, and nearly all lists of more than one value are contained in the
     * longest.
     */
    private static boolean areAlike(List<List<String>> lists) {
        List<String> longest =
                lists.stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
        List<List<String>> repeated =
                lists.stream().filter(list -> list.size() > 1).toList();
        return Set.copyOf(longest).size() > 1
                && repeated.stream()
                                .filter(list -> CollectionUtils.isSubCollection(list, longest))
                                .count()
                        >= MOST * repeated.size();
    }

    /** The partition keys, and then the other columns that may be labels. Every file has them. */
    private List<String> candidates() {
        TableHeader header = header();
        int width = header.columns().size();
        boolean isUsers =
                header.isUsersOwn() && options.chains().isEmpty() && !ParameterSelection.isVouchedFor(options);
        return IntStream.range(0, width)
                .filter(c -> (c < NEAR_AN_END || c >= width - NEAR_AN_END)
                        && c != header.chainColumn()
                        && c != header.counterColumn())
                .mapToObj(header.columns()::get)
                .filter(name -> {
                    TableHeader.Role role = header.roles().get(name);
                    if (role == TableHeader.Role.KEY) {
                        return header.chainColumn() >= 0
                                || !RUN.matcher(Names.letters(name)).matches();
                    }
                    // A row index that starts again, or has an outer level, shows chains.
                    boolean isOpen = role == null || role == TableHeader.Role.ITERATION || name.equalsIgnoreCase("id");
                    return isUsers
                            && isOpen
                            && !Names.isNameless(name)
                            && !name.contains("[")
                            && !CommonBookkeeping.includes(name);
                })
                .filter(name -> table.headers().stream()
                        .allMatch(other -> other.columns().contains(name)
                                && (other.counterColumn() < 0) == (header.counterColumn() < 0)))
                .sorted(Comparator.comparing(name -> header.roles().get(name) != TableHeader.Role.KEY))
                .toList();
    }

    /** What a task keeps of one batch's rows. */
    private interface Choice extends UnaryOperator<Stream<List<String>>>, Serializable {}

    /** Each row has its values in the named columns, and then in those of its chain and its draw. */
    private Partitions<String[]> rows(List<String> names, Function<TableHeader, IntStream> drawColumns, Choice choice) {
        List<Projection> projections = table.headers().stream()
                .map(header -> Projection.of(
                        IntStream.empty(),
                        IntStream.concat(
                                names.stream().mapToInt(header.columns()::indexOf), drawColumns.apply(header))))
                .toList();
        return table.read(projections).flatMap(batch -> {
            int width = projections.get(batch.file()).labels().length;
            return choice.apply(IntStream.range(0, batch.rows())
                            .mapToObj(row -> Indexes.list(width, slot -> batch.label(slot, row))))
                    .map(row -> row.toArray(String[]::new))
                    .toList()
                    .iterator();
        });
    }

    private TableHeader header() {
        return table.headers().get(0);
    }
}
