package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.ColumnUse;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a file or a table, and what else is known before its rows are read.
 *
 * @param source its name in messages
 * @param format its kind, for people
 * @param roles what is known of single columns, besides what the convention knows
 * @param nonNumeric for each column or variable that holds no numbers, what it holds
 * @param warmUp how many rows the file marks as warm-up. The file's splits leave those rows out
 * @param arrays the fields that are spread over several columns
 * @param dimension the dimension of the parameter space as the sampler states it, or 0
 */
@SuppressWarnings("serial")
public record TableHeader(
        String source,
        String format,
        SamplerConvention convention,
        List<String> columns,
        Map<String, Role> roles,
        Map<String, String> nonNumeric,
        long warmUp,
        Set<Trait> traits,
        List<ArrayField> arrays,
        int dimension)
        implements Serializable {
    /** Stan's name for the column of divergences. */
    public static final String DIVERGENT = "divergent__";

    /** What a column is, where its place or its values show it. A suspected column still counts as a parameter. */
    public enum Role {
        /** The column is known to be a parameter, whatever it is called. */
        PARAMETER,
        IGNORED,
        /** Only the table's other posteriors have values in the column. */
        ABSENT,
        /** A partition key, whose values come from the names of folders. */
        KEY,
        CHAIN,
        ITERATION,
        /** The user has named it as the column of the draws' numbers, or as that of a long table's names or values. */
        NAMED_DRAW,
        NAMED_NAME,
        NAMED_VALUE,
        /** It numbers the rows, and may start again with each chain. */
        ROW_INDEX,
        /** Not 0 in the rows of warm-up. */
        WARM_UP_MARK,
        SUSPECTED_COUNTER,
        SUSPECTED_WEIGHT;

        boolean isBookkeeping() {
            return this != PARAMETER && this != SUSPECTED_COUNTER && this != SUSPECTED_WEIGHT;
        }
    }

    /** A fact about the file as a whole. */
    public enum Trait {
        /** It is one part of a table, and so not a chain by itself. */
        FRAGMENT,
        /** It is delimited text, so any column may turn out to hold words. */
        TEXT,
        /** It is text whose lines hold more words than numbers. */
        WORDY,
        /** It is known to have no rows. */
        EMPTY,
        /** It is made of arrays, whose axes {@code --axes} can name. */
        ARRAY,
        /** It has axes for chains and draws, so its rows are certainly draws. */
        NAMED_AXES,
        /** Its rows are drawn from an approximation of the posterior. */
        APPROXIMATION,
        /** The approximation is mean-field, so its parameters are independent. */
        MEAN_FIELD
    }

    public static TableHeader of(String source, String format, SamplerConvention convention, List<String> columns) {
        return new TableHeader(source, format, convention, columns, Map.of(), Map.of(), 0, Set.of(), List.of(), 0);
    }

    public TableHeader withNonNumeric(Map<String, String> types) {
        return new TableHeader(source, format, convention, columns, roles, types, warmUp, traits, arrays, dimension);
    }

    public TableHeader withColumns(List<String> names) {
        return new TableHeader(source, format, convention, names, roles, nonNumeric, warmUp, traits, arrays, dimension);
    }

    public TableHeader withWarmUp(long rows) {
        return new TableHeader(source, format, convention, columns, roles, nonNumeric, rows, traits, arrays, dimension);
    }

    public TableHeader withArrays(List<ArrayField> fields) {
        return new TableHeader(
                source, format, convention, columns, roles, nonNumeric, warmUp, traits, fields, dimension);
    }

    public TableHeader withDimension(int count) {
        return new TableHeader(source, format, convention, columns, roles, nonNumeric, warmUp, traits, arrays, count);
    }

    public TableHeader with(Role role, Collection<String> names) {
        Map<String, Role> all = new HashMap<>(roles);
        names.forEach(name -> all.put(name, role));
        return new TableHeader(source, format, convention, columns, all, nonNumeric, warmUp, traits, arrays, dimension);
    }

    public TableHeader with(Trait trait) {
        Set<Trait> all = EnumSet.of(trait);
        all.addAll(traits);
        return new TableHeader(source, format, convention, columns, roles, nonNumeric, warmUp, all, arrays, dimension);
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** Whether the user may have laid the table out: no known sampler wrote it, and it has no axes for chains and draws. */
    public boolean isUsersOwn() {
        return !convention.isSamplers() && !is(Trait.NAMED_AXES);
    }

    /** The name of the array field that is the whole draw, or the empty string. */
    public String array() {
        return arrays.size() == 1 && arrays.get(0).wholeDraw() ? arrays.get(0).name() : "";
    }

    public boolean fragment() {
        return is(Trait.FRAGMENT);
    }

    /** Adds the keys of partition folders, which are no parameters. */
    public TableHeader withKeys(List<String> keys) {
        List<String> all = Stream.concat(columns.stream(), keys.stream()).toList();
        // A long table may be partitioned by its names.
        boolean isLong = convention == SamplerConvention.PLAIN
                && SamplerConvention.of(Optional.empty(), all) == SamplerConvention.LONG;
        SamplerConvention now = isLong ? SamplerConvention.LONG : convention;
        return new TableHeader(source, format, now, all, roles, nonNumeric, warmUp, traits, arrays, dimension)
                .with(Role.KEY, keys);
    }

    /** The first column with one of these names that is no known parameter, trying them in order and in any case, or −1. */
    public int find(List<String> names) {
        for (String name : names) {
            for (int column = 0; column < columns.size(); column++) {
                if (columns.get(column).equalsIgnoreCase(name) && roles.get(columns.get(column)) != Role.PARAMETER) {
                    return column;
                }
            }
        }
        return -1;
    }

    /** A column with this role, or −1. */
    public int find(Role role) {
        return roles.entrySet().stream()
                .filter(entry -> entry.getValue() == role)
                .mapToInt(entry -> columns.indexOf(entry.getKey()))
                .max()
                .orElse(-1);
    }

    /** The column that the user has given a role, or else the first with one of the usual names; or −1. */
    public int find(Role named, List<String> usual) {
        int column = find(named);
        return column >= 0 ? column : find(usual);
    }

    /** The header with the roles of {@code --column}. */
    TableHeader with(List<ColumnUse> uses) {
        TableHeader header = this;
        for (ColumnUse use : uses) {
            if (!columns.contains(use.column())) {
                throw new InvalidInputException("--column " + Words.quote(use.toString()) + " names no column of "
                        + source + ", which has " + Words.list(columns) + ".");
            }
            Role role = switch (use.role()) {
                case CHAIN -> Role.CHAIN;
                case DRAW -> Role.NAMED_DRAW;
                case NAME -> Role.NAMED_NAME;
                case VALUE -> Role.NAMED_VALUE;
            };
            header = header.with(role, List.of(use.column()));
        }
        return header;
    }

    public int chainColumn() {
        int named = find(convention.chainNames());
        return named >= 0 ? named : find(Role.CHAIN);
    }

    public int iterationColumn() {
        int named = find(Role.NAMED_DRAW, convention.iterationNames());
        return named >= 0 ? named : find(Role.ITERATION);
    }

    /** The innermost level of a row index, or −1. */
    public int indexColumn() {
        int named = find(Role.ROW_INDEX);
        int column = named >= 0 ? named : find(List.of("__index_level_1__", "__index_level_0__", ""));
        return column >= 0 && nonNumericType(column) == null ? column : -1;
    }

    /** The column that numbers the rows: the iteration, or else a row index; or −1. */
    public int counterColumn() {
        int iteration = iterationColumn();
        return iteration >= 0 ? iteration : indexColumn();
    }

    /** The column that is not 0 where a Hamiltonian sampler's transition diverged, or −1. */
    public int divergenceColumn() {
        int column = find(List.of(DIVERGENT, "diverging__", "('sample_stats', 'diverging')", "numerical_error"));
        return column >= 0 && nonNumericType(column) == null && bookkeeping().get(column) ? column : -1;
    }

    /** Stan's approximations are known by their own columns, even in a table that has lost its comments. */
    public boolean isApproximation() {
        return is(Trait.APPROXIMATION) || find(List.of("log_g__", "log_q__", "lp_approx__")) >= 0;
    }

    /** What a column holds instead of numbers, or null. */
    public @Nullable String nonNumericType(int column) {
        String name = columns.get(column);
        return nonNumeric.isEmpty() ? null : nonNumeric.getOrDefault(name, nonNumeric.get(Names.variable(name)));
    }

    public BitSet bookkeeping() {
        BitSet marks = convention.bookkeeping(columns);
        for (int c = 0; !roles.isEmpty() && c < columns.size(); c++) {
            Role role = roles.get(columns.get(c));
            marks.set(c, (marks.get(c) && role != Role.PARAMETER) || (role != null && role.isBookkeeping()));
        }
        return marks;
    }
}
