package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Looks at the top left corner of a table for signs that its rows are no draws. */
public final class TableShape {
    /**
     * The corner has this many rows, and {@link #COLUMNS} columns. A larger corner would give steadier statistics, and
     * delay every run.
     */
    public static final int ROWS = 32;

    public static final int COLUMNS = 200;

    /** No trial run is this short, but many models have this few parameters. */
    private static final int HANDFUL = 20;

    /** Symmetry is tested in a square of this edge, whose 15 pairs do not agree by chance. */
    private static final int MATRIX_CORNER = 6;

    private static final String IF_DRAWS = " If its rows are draws, add --include '*'.";
    /** Names that only a summary has, as their letters and digits in lower case. */
    private static final Pattern DIAGNOSTIC = Pattern.compile(
            "rhat|psrf|neffs?|ess(bulk|tail)?|(bulk|tail)ess|mcse.*|mcerror|semean|naivese|timeseriesse|esterror|hdi\\d+");
    /** Names that a summary has, and a parameter might. */
    private static final Pattern STATISTIC =
            Pattern.compile("mean|median|mode|sd|std|stdev|stddev|se|mad|var|estimate|min|max|lower|upper|[qpx]?\\d+");

    private final TableHeader header;
    private final List<String> names;
    private final List<String> labels;
    private final double[][] values;

    private TableShape(Table table, int[] columns) {
        this.header = table.headers().get(0);
        // The first column may hold the names of the rows, whether or not it is selected.
        boolean named = header.is(TableHeader.Trait.TEXT) || header.nonNumericType(0) != null;
        int[] wanted = IntStream.concat(IntStream.range(0, named ? 1 : 0), IntStream.of(columns))
                .distinct()
                .toArray();
        FirstRows rows = table.firstRows(0, wanted, Math.min(ROWS, 2 * FirstRows.affordable(header)));
        boolean words = named
                && rows.count() > 0
                && rows.texts(0).stream().allMatch(text -> !text.isEmpty() && Double.isNaN(FirstRows.number(text)));
        int from = words || wanted[0] != columns[0] ? 1 : 0;
        this.labels = words ? rows.texts(0) : List.of();
        this.names =
                IntStream.of(wanted).skip(from).mapToObj(header.columns()::get).toList();
        this.values = rows.numbersFrom(from);
    }

    static void check(Table table, BlockOptions options, Messages messages) {
        int[] columns = ParameterSelection.leading(table.headers().get(0), options, COLUMNS);
        if (columns.length < 2) {
            return;
        }
        TableShape shape = new TableShape(table, columns);
        String source = shape.header.source();
        if (shape.isSummary()) {
            throw new InvalidInputException(source + " is a summary of draws, with the columns "
                    + Words.list(shape.names) + ". Point at the draws themselves." + IF_DRAWS);
        }
        if (shape.isSymmetric()) {
            throw new InvalidInputException(source
                    + " is a symmetric matrix, not draws. Give a correlation matrix with --correlation." + IF_DRAWS);
        }
        String transpose = " It needs one row a draw, so transpose it, with t() in R or .T in NumPy." + IF_DRAWS;
        if (shape.hasParametersAsRowNames()) {
            throw new InvalidInputException(
                    source + " has one row a parameter: " + Words.list(shape.labels) + "." + transpose);
        }
        int rows = shape.values.length;
        if (table.headers().size() == 1
                && rows > 0
                && rows <= HANDFUL
                && columns.length >= Math.max(HANDFUL, 2 * rows)) {
            messages.warn(
                    Topic.SUSPECTED_SHAPE,
                    source + " has only " + Words.count(rows, "row") + " for "
                            + Words.count(shape.header.columns().size(), "column") + ", and may be transposed."
                            + transpose);
        } else if (Names.areNumbered(shape.names) && hasUnlikeRows(shape.values)) {
            messages.warn(
                    Topic.SUSPECTED_SHAPE,
                    "The rows of " + source
                            + " differ as parameters do, and its columns are alike as draws are, so it may be transposed."
                            + transpose);
        }
    }

    private boolean isSummary() {
        List<String> letters = names.stream().map(Names::letters).toList();
        long certain = letters.stream().filter(DIAGNOSTIC.asMatchPredicate()).count()
                + names.stream().filter(name -> name.matches("[\\d.]+ ?%")).count();
        long possible = letters.stream()
                .filter(DIAGNOSTIC.asMatchPredicate().or(STATISTIC.asMatchPredicate()))
                .count();
        boolean centred = letters.contains("mean") || letters.contains("median");
        return possible > 1 && 2 * possible >= names.size() && (certain > 0 || (centred && areNames(labels)));
    }

    /**
     * Constant or whole-numbered draws may be symmetric by chance, so such a table counts as symmetric only if its rows
     * are named like its columns.
     */
    private boolean isSymmetric() {
        int size = Math.min(MATRIX_CORNER, names.size());
        if (values.length < size || values.length > names.size()) {
            return false;
        }
        Set<Double> fractions = new HashSet<>();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                if (Double.isNaN(values[i][j]) != Double.isNaN(values[j][i])
                        || Math.abs(values[i][j] - values[j][i]) > 1e-6 * Math.abs(values[i][j])
                        || values[i][i] <= 0) {
                    return false;
                }
                if (j < i && FirstRows.isFraction(values[i][j]) && values[i][j] != values[i][i]) {
                    fractions.add(values[i][j]);
                }
            }
        }
        return (size > 2 && !fractions.isEmpty())
                || (!labels.isEmpty() && labels.subList(0, size).equals(names.subList(0, size)));
    }

    private boolean hasParametersAsRowNames() {
        return areNames(labels)
                && names.size() > labels.size()
                && Names.areNumbered(names)
                && names.stream().noneMatch(name -> name.contains("["));
    }

    /**
     * Whether the rows differ in their means or their spreads, as they do in a transposed array, where each row is a
     * parameter.
     */
    public static boolean hasUnlikeRows(double[][] values) {
        if (values.length <= HANDFUL || values[0].length < COLUMNS - 1) {
            return false;
        }
        double[] means = Stream.of(values).mapToDouble(StatUtils::mean).toArray();
        double[] spreads =
                Stream.of(values).mapToDouble(FirstRows::deviation).sorted().toArray();
        double narrow = spreads[spreads.length / 5];
        double wide = spreads[spreads.length * 4 / 5];
        // Neighbouring draws of a slow chain are alike too, but the rows of a transposed array have no order.
        double[] jumps = IntStream.range(1, means.length)
                .mapToDouble(i -> Math.abs(means[i] - means[i - 1]))
                .sorted()
                .toArray();
        return narrow > 0
                && (wide > 5 * narrow
                        || jumps[jumps.length / 2] > 12 * wide
                        || (wide > 2 * narrow && jumps[jumps.length / 2] > wide));
    }

    /**
     * Whether the labels look like the names of parameters. They must be distinct, and must not be one word with a
     * running number, as run1 and run2 are. Indexed names such as b[1] and b[2] do count.
     */
    private static boolean areNames(List<String> labels) {
        return labels.size() > 1
                && Set.copyOf(labels).size() == labels.size()
                && (!Names.areNumbered(labels) || labels.get(0).endsWith("]"));
    }
}
