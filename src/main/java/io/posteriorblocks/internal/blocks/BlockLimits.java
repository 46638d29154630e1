package io.posteriorblocks.internal.blocks;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.matrix.DisjointSets;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What every blocking must meet: sizes from {@code min} to {@code max}, and no unit divided.
 *
 * @param units the groups that must stay together, and every other item by itself
 */
public record BlockLimits(int min, int max, Blocking units) {
    /**
     * The options' limits on the clustered parameters.
     *
     * @throws InvalidInputException if the sizes alone show that they cannot be met
     */
    public static BlockLimits of(BlockOptions options, List<String> allNames, int[] clustered) {
        int p = clustered.length;
        DisjointSets sets = new DisjointSets(p);
        for (BitSet group : groups(options, allNames)) {
            int[] members = Indexes.which(p, i -> group.get(clustered[i]));
            IntStream.of(members).forEach(member -> sets.join(members[0], member));
        }
        BlockLimits limits = new BlockLimits(
                options.minSize(), Math.min(p, options.maxSize().orElse(p)), Blocking.byKey(p, sets::find));
        if (limits.fewestBlocks() > limits.mostBlocks()) {
            throw new InvalidInputException(
                    Words.count(p, "parameter") + " cannot be divided into blocks of " + limits.min
                            + (options.maxSize().isPresent()
                                    ? " to " + options.maxSize().getAsInt() + ". Lower --min-size or raise --max-size."
                                    : " or more. Lower --min-size."));
        }
        for (int unit = 0; unit < limits.units.count(); unit++) {
            int[] members = limits.units.members(unit);
            if (members.length > limits.max) {
                throw new InvalidInputException("--together joins " + Words.count(members.length, "parameter")
                        + " with " + Words.quote(allNames.get(clustered[members[0]]))
                        + ", which is more than --max-size " + limits.max + ". Raise it, or join fewer.");
            }
        }
        return limits;
    }

    /**
     * The names that each {@code --together} matches.
     *
     * @throws InvalidInputException if a pattern matches none
     */
    public static List<BitSet> groups(BlockOptions options, List<String> names) {
        List<BitSet> groups = new ArrayList<>();
        for (String patterns : options.together()) {
            BitSet group = new BitSet();
            // A plus between brackets belongs to a name, such as rate[65+].
            for (String pattern : patterns.split("\\+(?![^\\[]*])", -1)) {
                group.or(Names.matching(names, "--together", pattern));
            }
            groups.add(group);
        }
        return groups;
    }

    public int fewestBlocks() {
        return (units.items() + max - 1) / max;
    }

    public int mostBlocks() {
        return units.items() / min;
    }

    int sizeOf(int unit) {
        return units.members(unit).length;
    }

    public boolean hasGroups() {
        return units.count() < units.items();
    }

    public boolean areMetBy(Blocking blocking) {
        int[] labels = blocking.labels();
        return blocking.sizes().allMatch(size -> size >= min && size <= max)
                && IntStream.range(0, labels.length)
                        .allMatch(i -> labels[i] == labels[units.members(units.labels()[i])[0]]);
    }
}
