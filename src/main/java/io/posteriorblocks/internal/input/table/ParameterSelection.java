package io.posteriorblocks.internal.input.table;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Which of a header's columns are the run's parameters.
 *
 * @param columns their indexes in the header, in position order
 * @param weight the index of the weights, or −1
 */
public record ParameterSelection(List<String> names, int[] columns, int weight) {
    /** PyMC's name for a variable on its unconstrained scale, such as sigma_log__. */
    private static final Pattern UNCONSTRAINED = Pattern.compile(
            ".+_(log|logodds|interval|simplex|stickbreaking|(low|upp)erbound|circular|ordered|sumto1|zerosum|log_exp_m1|chain|cholesky.*)__");

    private static final Pattern LOG_WEIGHTS = Pattern.compile("(log|ln)(w|wt|weights?)");

    /** Whether the user has said, with {@code --include '*'}, that the table holds draws of parameters and no more. */
    public static boolean isVouchedFor(BlockOptions options) {
        return options.include().contains("*");
    }

    public static ParameterSelection of(TableHeader header, BlockOptions options, Messages messages) {
        return of(List.of(header), options, messages);
    }

    /** The parameters of the first file, which sets their order. */
    public static ParameterSelection of(List<TableHeader> headers, BlockOptions options, Messages messages) {
        TableHeader header = headers.get(0);
        int weight = weightColumn(header, options);
        BitSet bookkeeping = bookkeeping(header, options);
        List<String> candidates = Indexes.subset(header.columns(), candidates(header, options, weight));
        options.include().forEach(pattern -> Names.matching(candidates, "--include", pattern));
        // Excluding lp__ is needless, but no mistake. Nor is excluding a column that only some files have.
        options.exclude().stream()
                .filter(pattern -> headers.stream()
                        .allMatch(other -> Names.find(other.columns(), pattern).isEmpty()))
                .forEach(pattern -> Names.matching(header.columns(), "--exclude", pattern));
        ParameterSelection selection = select(header, options, weight);
        List<String> dropped = bookkeeping.stream()
                .filter(c -> c != weight)
                .mapToObj(header.columns()::get)
                .filter(name -> header.roles().get(name) != TableHeader.Role.ABSENT)
                .map(name -> name.isEmpty() ? "(row names)" : name)
                .distinct()
                .toList();
        if (!dropped.isEmpty()) {
            messages.note(
                    Topic.BOOKKEEPING,
                    "Dropped as bookkeeping: "
                            + String.join(", ", dropped.stream().limit(30).toList())
                            + (dropped.size() > 30 ? " and more." : "."));
        }
        if (selection.names.size() < candidates.size()) {
            messages.note(
                    Topic.LEFT_OUT,
                    "Left out " + Words.count(candidates.size() - selection.names.size(), "parameter")
                            + " by --include or --exclude.");
        }
        SuspectColumns.check(header, selection, options, messages);
        if (weight >= 0) {
            messages.note(
                    Topic.WEIGHTED,
                    "Weighted the draws by " + (selection.isLogWeighted(header) ? "the exponential of " : "")
                            + "column " + Words.quote(header.columns().get(weight)) + ".");
        }
        return selection;
    }

    /** The first few parameters, at a cost that does not grow with the others. Nothing is refused here. */
    static int[] leading(TableHeader header, BlockOptions options, int count) {
        BitSet bookkeeping = bookkeeping(header, options);
        return IntStream.range(0, header.columns().size())
                .filter(c -> !bookkeeping.get(c) && header.nonNumericType(c) == null)
                .filter(c -> !kept(List.of(header.columns().get(c)), options).isEmpty())
                .limit(count)
                .toArray();
    }

    /** The columns that a run reads as numbers for their values: the parameters or a long table's values, and the weights. */
    public static IntStream valued(TableHeader header, BlockOptions options) {
        int[] values = header.convention() == SamplerConvention.LONG
                ? new int[] {header.find(TableHeader.Role.NAMED_VALUE, SamplerConvention.LONG_VALUES)}
                : leading(header, options, Integer.MAX_VALUE);
        return IntStream.concat(IntStream.of(values), IntStream.of(weightColumn(header, options)))
                .filter(column -> column >= 0);
    }

    /** The same parameters in another file, matched by name. */
    public ParameterSelection in(TableHeader other, TableHeader first, BlockOptions options) {
        if (other.columns().equals(first.columns())
                && other.convention() == first.convention()
                && other.nonNumeric().equals(first.nonNumeric())) {
            return this;
        }
        ParameterSelection own = select(other, options, weightColumn(other, options));
        Map<String, Integer> where = new HashMap<>();
        IntStream.range(0, own.columns.length).forEach(i -> where.put(own.names.get(i), own.columns[i]));
        Set<String> expected = new HashSet<>(names);
        List<String> lacking =
                names.stream().filter(name -> !where.containsKey(name)).toList();
        List<String> extra =
                own.names.stream().filter(name -> !expected.contains(name)).toList();
        if (!lacking.isEmpty() || !extra.isEmpty()) {
            throw new InvalidInputException(other.source() + " has other parameters than " + first.source() + "."
                    + (lacking.isEmpty() ? "" : " It lacks " + Words.list(lacking) + ".")
                    + (extra.isEmpty() ? "" : " It adds " + Words.list(extra) + ".")
                    + " Give chains of one model, or choose what they share with --include.");
        }
        if ((own.weight >= 0) != (weight >= 0) || own.isLogWeighted(other) != isLogWeighted(first)) {
            throw new InvalidInputException(
                    other.source() + " and " + first.source() + " are not weighted alike. Give files of one kind.");
        }
        return new ParameterSelection(
                names,
                names.stream().mapToInt(name -> requireNonNull(where.get(name))).toArray(),
                own.weight);
    }

    public boolean isLogWeighted(TableHeader header) {
        return weight >= 0
                && LOG_WEIGHTS
                        .matcher(Names.letters(header.columns().get(weight)))
                        .matches();
    }

    private static ParameterSelection select(TableHeader header, BlockOptions options, int weight) {
        int[] candidates = candidates(header, options, weight);
        int[] columns = kept(Indexes.subset(header.columns(), candidates), options).stream()
                .map(i -> candidates[i])
                .toArray();
        Map<String, Integer> seen = new HashMap<>();
        for (int column : columns) {
            String name = header.columns().get(column);
            Integer earlier = seen.put(name, column);
            if (earlier != null) {
                throw new InvalidInputException(header.source() + " has the duplicate name " + Words.quote(name)
                        + " in columns " + (earlier + 1) + " and " + (column + 1)
                        + ". Rename one, or if these are chains side by side, put them below each other.");
            }
            String type = header.nonNumericType(column);
            if (type != null) {
                throw new InvalidInputException(
                        header.source() + ": column " + Words.quote(name) + " holds " + type
                                + ", not numbers. Leave it out with --exclude, or name it with --by if it tells posteriors apart.");
            }
        }
        return new ParameterSelection(Indexes.subset(header.columns(), columns), columns, weight);
    }

    private static BitSet kept(List<String> names, BlockOptions options) {
        BitSet kept = new BitSet();
        kept.set(0, names.size(), options.include().isEmpty());
        options.include().forEach(pattern -> kept.or(Names.find(names, pattern)));
        options.exclude().forEach(pattern -> kept.andNot(Names.find(names, pattern)));
        return kept;
    }

    /** An {@code --include} that spells out the two underscores takes PyMC's unconstrained columns back. */
    private static BitSet bookkeeping(TableHeader header, BlockOptions options) {
        BitSet marks = header.bookkeeping();
        options.include().stream()
                .filter(pattern -> pattern.contains("__"))
                .flatMapToInt(pattern -> Names.find(header.columns(), pattern).stream())
                .filter(c -> UNCONSTRAINED
                        .matcher(Names.variable(header.columns().get(c)))
                        .matches())
                .forEach(marks::clear);
        return marks;
    }

    private static int[] candidates(TableHeader header, BlockOptions options, int weight) {
        BitSet marks = bookkeeping(header, options);
        marks.flip(0, header.columns().size());
        return marks.stream().filter(c -> c != weight).toArray();
    }

    private static int weightColumn(TableHeader header, BlockOptions options) {
        int column = header.convention().weightColumn(header.columns());
        if (options.weights().isPresent()) {
            column = header.columns().indexOf(options.weights().get());
            if (column < 0) {
                throw new InvalidInputException(
                        "--weights " + Words.quote(options.weights().get()) + " is no column of " + header.source()
                                + ", which has " + Words.list(header.columns()) + ".");
            }
        }
        Table.requireNumbers(header, column, "weight the draws");
        return column;
    }
}
