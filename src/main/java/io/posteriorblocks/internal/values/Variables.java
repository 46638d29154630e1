package io.posteriorblocks.internal.values;

import io.posteriorblocks.internal.wording.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns, grouped by their variables in order of appearance. Many names that differ only in their last digits, as
 * u_1, u_2, … or the V1, V2, … of an array without names, count as one variable.
 *
 * @param labels a pattern that matches each variable
 * @param indexOf each column's variable
 */
public record Variables(List<String> labels, List<int[]> members, int[] indexOf) {
    /** A variable with more elements is a set of effects, and one with no more may be at the top of the model. */
    public static final int SMALL = 20;

    public static Variables of(List<String> names) {
        List<String> stems = names.stream().map(Variables::stem).toList();
        Map<String, Long> sizes = stems.stream().collect(Collectors.groupingBy(stem -> stem, Collectors.counting()));
        List<String> labelOf = Indexes.list(
                names.size(),
                j -> sizes.getOrDefault(stems.get(j), 0L) > SMALL ? stems.get(j) : Names.variable(names.get(j)));
        Map<String, List<Integer>> groups = IntStream.range(0, names.size())
                .boxed()
                .collect(Collectors.groupingBy(labelOf::get, LinkedHashMap::new, Collectors.toList()));
        List<int[]> members = groups.values().stream()
                .map(group -> Indexes.integer(group.size(), group::get))
                .toList();
        int[] indexOf = new int[names.size()];
        for (int variable = 0; variable < members.size(); variable++) {
            for (int column : members.get(variable)) {
                indexOf[column] = variable;
            }
        }
        return new Variables(List.copyOf(groups.keySet()), members, indexOf);
    }

    /** The number of elements of a column's variable. */
    public int sizeAt(int column) {
        return members.get(indexOf[column]).length;
    }

    public List<int[]> large() {
        return members.stream().filter(some -> some.length > SMALL).toList();
    }

    private static String stem(String name) {
        if (name.indexOf('[') >= 0) {
            return Names.variable(name);
        }
        int end = name.length();
        while (end > 0 && "0123456789._".indexOf(name.charAt(end - 1)) >= 0) {
            end--;
        }
        boolean numbered = end < name.length() && Character.isDigit(name.charAt(name.length() - 1));
        return numbered ? name.substring(0, Character.isDigit(name.charAt(end)) ? end : end + 1) + "*" : name;
    }
}
