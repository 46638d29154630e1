package io.posteriorblocks.internal.blocks;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.values.Indexes;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The parameters that a search assigns to blocks. Discrete and derived parameters get blocks of their own, so that they
 * take no room from the others, unless the limits do not allow that.
 *
 * @param all the limits on all parameters
 * @param searched the items of the search, ascending
 * @param rest the other items
 */
public record SearchScope(BlockLimits all, int[] searched, int[] rest) {
    public static SearchScope of(BlockLimits limits, BitSet unmovable) {
        Blocking units = limits.units();
        IntPredicate moves =
                item -> IntStream.of(units.members(units.labels()[item])).anyMatch(mate -> !unmovable.get(mate));
        SearchScope scope = new SearchScope(
                limits, Indexes.which(units.items(), moves), Indexes.which(units.items(), moves.negate()));
        return scope.searched.length > 1
                        && scope.rest.length > 0
                        && scope.canDivide(scope.searched)
                        && scope.canDivide(scope.rest)
                ? scope
                : new SearchScope(limits, Indexes.integer(units.items(), item -> item), new int[0]);
    }

    /** The limits on the searched items, which are numbered by their places. */
    public BlockLimits limits() {
        return among(searched);
    }

    /** A blocking of all items, from one of the searched. */
    public Blocking complete(Blocking found) {
        if (rest.length == 0) {
            return found;
        }
        Blocking others = inOrder(rest);
        int[] labels = new int[all.units().items()];
        IntStream.range(0, searched.length).forEach(k -> labels[searched[k]] = found.labels()[k]);
        IntStream.range(0, rest.length).forEach(k -> labels[rest[k]] = found.count() + others.labels()[k]);
        return Blocking.of(labels);
    }

    private BlockLimits among(int[] items) {
        return new BlockLimits(
                all.min(), Math.min(items.length, all.max()), all.units().among(items));
    }

    private Blocking inOrder(int[] items) {
        return Rearrangement.meetInOrder(
                Blocking.even(items.length, among(items).fewestBlocks()), among(items));
    }

    private boolean canDivide(int[] items) {
        if (among(items).fewestBlocks() > among(items).mostBlocks()) {
            return false;
        }
        try {
            return among(items).areMetBy(inOrder(items));
        } catch (InvalidInputException groupsDoNotFit) {
            return false;
        }
    }
}
