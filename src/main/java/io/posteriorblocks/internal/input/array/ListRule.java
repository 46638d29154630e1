package io.posteriorblocks.internal.input.array;

import io.posteriorblocks.ArrayAxes;
import io.posteriorblocks.ArrayAxes.Axis;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.math.NumberUtils;

/** Decides whether the arrays of a list are chains or variables. */
final class ListRule {
    /** What holds the arrays, in the user's language. */
    enum Container {
        /** There is only one array. */
        ARRAY,
        /** An object that is known to hold chains. */
        CHAINS,
        /** An object that is known to hold variables. */
        VARIABLES,
        /** Python's dict, which is documented to hold variables. */
        MAPPING,
        /** A list, which is documented to hold chains. */
        LIST
    }

    private ListRule() {}

    /** With {@code --axes}, a list without names counts as the first axis, and one with names holds variables. */
    static boolean holdsChains(
            String source, Container container, List<LabelledArray> arrays, Optional<ArrayAxes> given) {
        if (container != Container.LIST && container != Container.MAPPING) {
            return container == Container.CHAINS;
        }
        List<String> names = arrays.stream().map(LabelledArray::name).toList();
        boolean unnamed = names.stream().allMatch(String::isEmpty);
        if (given.isPresent()) {
            return unnamed && given.get().order().get(0) == Axis.CHAIN;
        }
        if (arrays.stream().anyMatch(array -> array.rank() != 2 || array.axis(Axis.CHAIN) >= 0)) {
            return false;
        }
        LabelledArray first = arrays.get(0);
        boolean labelled = !labelsOf(first).isEmpty();
        // Chains that share only some parameters are refused later, with the names of the others.
        boolean shareColumns = arrays.stream()
                .allMatch(array -> labelled
                        ? !Collections.disjoint(labelsOf(first), labelsOf(array))
                        : labelsOf(array).isEmpty()
                                && array.length(columnAxis(array)) == first.length(columnAxis(first)));
        boolean numbered = Names.areNumbered(names);
        if (!shareColumns) {
            return false;
        }
        long draws = first.length(1 - columnAxis(first));
        boolean shareDraws = arrays.stream().allMatch(array -> array.length(1 - columnAxis(array)) == draws);
        if (unnamed && arrays.size() >= draws) {
            throw new InvalidInputException(source + " is a list of " + Words.count(arrays.size(), "table") + " of "
                    + Words.count(draws, "row")
                    + ". If each is a chain, add --axes 'chain,draw'. If each is one draw of all"
                    + " chains, join them into an array, and name its axes with --axes.");
        }
        if (unnamed
                || LabelledArray.nameChains(names)
                || names.stream().allMatch(NumberUtils::isDigits)
                || (labelled && numbered)) {
            return true;
        }
        if (container == Container.MAPPING && !labelled) {
            return false;
        }
        if (shareDraws && arrays.size() > 1) {
            throw new InvalidInputException(source + " holds " + Words.list(names) + ", which may be "
                    + Words.count(arrays.size(), "chain") + " or " + Words.count(arrays.size(), "variable") + ", of "
                    + Words.count(draws, "draw")
                    + " each. For chains, give them in a list without names. For variables, add --axes 'draw'.");
        }
        return arrays.size() > 1;
    }

    private static int columnAxis(LabelledArray array) {
        return array.axis(Axis.DRAW) == 1 || array.axis(Axis.PARAMETER) == 0 ? 0 : 1;
    }

    private static Set<String> labelsOf(LabelledArray array) {
        return new HashSet<>(array.labels().get(columnAxis(array)));
    }
}
