package io.posteriorblocks.internal.columns;

import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.ColumnKinds.Kind;
import io.posteriorblocks.internal.values.ColumnKinds.Reason;
import io.posteriorblocks.internal.values.Variables;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Names the columns that no random walk can move, with the reasons, and with the flags that leave them out. */
public final class ColumnWarnings {

    private ColumnWarnings() {}

    public static void warn(List<String> names, ColumnKinds kinds, Messages messages) {
        for (Kind kind : List.of(Kind.DISCRETE, Kind.DERIVED)) {
            BitSet items = kinds.which(reason -> reason.kind == kind);
            if (items.isEmpty()) {
                continue;
            }
            String listed = items.stream()
                    .boxed()
                    .collect(Collectors.groupingBy(
                            i -> kinds.reasons()[i], TreeMap::new, Collectors.mapping(names::get, Collectors.toList())))
                    .entrySet()
                    .stream()
                    .map(entry -> Words.list(entry.getValue()) + " (" + describe(entry.getKey()) + ")")
                    .collect(Collectors.joining("; "));
            List<String> patterns = patterns(names, items);
            boolean derived = kind == Kind.DERIVED;
            messages.add(Remark.warning(
                            derived ? Topic.DERIVED_COLUMNS : Topic.DISCRETE_COLUMNS,
                            "These look " + (derived ? "derived from other parameters: " : "discrete: ") + listed
                                    + ". A random walk cannot move them. To leave them out, add")
                    .suggesting(
                            "--exclude",
                            patterns.stream().limit(Remark.MAX_FLAGS).toList(),
                            (patterns.size() > Remark.MAX_FLAGS ? " and so on." : ".")
                                    + (derived
                                            ? " If your sampler moves one of them, leave out what is computed from it instead."
                                            : "")));
        }
    }

    private static String describe(Reason reason) {
        return reason == Reason.GENERATED_QUANTITY
                ? "transformed parameter or generated quantity"
                : Words.flag(reason).replace('-', ' ');
    }

    /** A variable's name where all of its elements are meant, and otherwise their own. */
    private static List<String> patterns(List<String> names, BitSet items) {
        Variables variables = Variables.of(names);
        List<String> patterns = new ArrayList<>();
        for (int variable = 0;
                variable < variables.members().size() && patterns.size() <= Remark.MAX_FLAGS;
                variable++) {
            int[] members = variables.members().get(variable);
            String label = variables.labels().get(variable);
            if (IntStream.of(members).allMatch(items::get)
                    && Names.find(names, label).stream().allMatch(items::get)) {
                patterns.add(label);
            } else {
                IntStream.of(members).filter(items::get).mapToObj(names::get).forEach(patterns::add);
            }
        }
        return patterns;
    }
}
