package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.internal.wording.Names;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The columns that are no parameters in any table, whichever program saved it. */
public final class CommonBookkeeping {
    private static final List<String> COUNTERS =
            List.of("", "chain", "iteration", "draw", ".chain", ".iteration", ".draw", SamplerConvention.LOG_WEIGHT);
    private static final String POSTERIOR_GROUP = "('posterior', ";
    private static final Pattern OTHER_GROUP = Pattern.compile(
            "\\('(sample_stats|log_likelihood|log_prior|posterior_predictive|predictions|warmup_\\w+)', ");

    private CommonBookkeeping() {}

    static BitSet of(List<String> columns) {
        // An ArviZ data frame with several groups has names such as ('prior', 'mu').
        boolean grouped = columns.stream().anyMatch(name -> name.startsWith(POSTERIOR_GROUP));
        BitSet marks = new BitSet();
        for (int c = 0; c < columns.size(); c++) {
            String name = columns.get(c);
            boolean otherGroup = name.startsWith("('")
                    && (grouped
                            ? !name.startsWith(POSTERIOR_GROUP)
                            : OTHER_GROUP.matcher(name).lookingAt());
            if (otherGroup || includes(name)) {
                marks.set(c);
            }
        }
        marks.set(firstMomentum(columns), columns.size());
        return marks;
    }

    /** Counters, Stan's names that end in __, NIMBLE's log densities, and the index that pandas saves in Parquet. */
    public static boolean includes(String name) {
        return !Names.isNameless(name)
                && (name.endsWith("__")
                        || (name.endsWith("]") && name.contains("__["))
                        || name.startsWith("logProb_")
                        || COUNTERS.stream().anyMatch(name::equalsIgnoreCase));
    }

    /**
     * Stan's diagnostic file ends in its parameters, their momenta p_* and their gradients g_*. This is the index of the
     * first momentum, or the number of columns if the header does not end so.
     */
    public static int firstMomentum(List<String> columns) {
        int count = (int) IntStream.range(0, columns.size())
                .takeWhile(i -> columns.get(columns.size() - 1 - i).startsWith("g_"))
                .count();
        int gradients = columns.size() - count;
        int momenta = gradients - count;
        boolean diagnostic = momenta - count > 0
                && columns.contains("lp__")
                && IntStream.range(0, count)
                        .allMatch(i -> columns.get(momenta + i).equals("p_" + columns.get(momenta - count + i))
                                && columns.get(gradients + i).equals("g_" + columns.get(momenta - count + i)));
        return diagnostic ? momenta : columns.size();
    }
}
