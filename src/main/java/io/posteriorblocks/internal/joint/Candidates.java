package io.posteriorblocks.internal.joint;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.Variables;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * The few columns on which all columns are regressed, and from which the leaders are chosen.
 *
 * @param columns those that the user named come first
 * @param named how many columns the user named
 */
record Candidates(int[] columns, int named) {
    static final String AUTO = "auto";

    /**
     * The most leaders that {@code --leaders} may name, and the most candidates that {@code auto} adds. Each candidate
     * adds n·p operations to both passes, and a joint move of more than about ten leaders seldom pays.
     */
    private static final int MOST = 48;

    /** Very many parameters get fewer candidates, so that a task keeps about this many sums. */
    private static final int SUMS = 2_000_000;

    /** The budget of sums never lowers the number of automatic candidates below this. */
    private static final int FEWEST = 16;

    /**
     * A parameter is slow if its autocorrelation time is this many times a reference: its variable's median, or the
     * time of independent draws.
     */
    static final double SLOW = 1.5;

    /** The positions that the patterns of {@code --leaders} name. */
    static BitSet named(List<String> patterns, List<String> names) {
        BitSet named = new BitSet();
        patterns.stream()
                .filter(pattern -> !pattern.equals(AUTO))
                .forEach(pattern -> named.or(Names.matching(names, "--leaders", pattern)));
        return named;
    }

    static Candidates of(List<String> patterns, Parameters all, Columns columns) {
        for (String pattern : patterns) {
            BitSet own = named(List.of(pattern), all.names());
            if (!own.isEmpty() && own.stream().allMatch(position -> all.reasons()[position] != null)) {
                throw new InvalidInputException(
                        "--leaders " + Words.quote(pattern) + " matches only parameters that are "
                                + all.reasonAt(own.nextSetBit(0)) + ", and those cannot lead.");
            }
        }
        BitSet matches = named(patterns, all.names());
        int[] named = Indexes.which(columns.count(), j -> matches.get(columns.positions()[j]));
        if (named.length > MOST) {
            throw new InvalidInputException("--leaders names " + Words.count(named.length, "parameter")
                    + ", and the limit is " + MOST + ". Name only the few at the top of the model, or give auto.");
        }
        int room = Math.max(FEWEST, Math.min(MOST, SUMS / columns.count()));
        IntStream found = patterns.contains(AUTO) ? likeliest(columns).limit(room) : IntStream.empty();
        return new Candidates(
                IntStream.concat(IntStream.of(named), found).distinct().toArray(), named.length);
    }

    /**
     * The elements of small variables, and those of large ones that are slow beside their variable's median. The
     * slowest are first.
     */
    private static IntStream likeliest(Columns columns) {
        Variables variables = columns.variables();
        int[] eligible = variables.members().stream()
                .flatMapToInt(members -> {
                    double least = members.length <= Variables.SMALL
                            ? 0
                            : SLOW
                                    * new Median()
                                            .evaluate(Indexes.numeric(members.length, k -> columns.time(members[k])));
                    return IntStream.of(members).filter(j -> columns.kinds().isMovable(j) && columns.time(j) >= least);
                })
                .toArray();
        return IntStream.of(Indexes.order(
                        eligible.length, k -> -columns.time(eligible[k]) / handicap(variables, eligible[k])))
                .map(k -> eligible[k]);
    }

    /**
     * The divisor of a column's score as a leader. It grows with the size of the column's variable, so that a
     * hyperparameter is preferred to one of many effects.
     */
    static double handicap(Variables variables, int column) {
        return Math.pow(Math.min(variables.sizeAt(column), 10 * Variables.SMALL), 0.25);
    }
}
