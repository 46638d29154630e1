package io.posteriorblocks.internal.values;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Objective;
import io.posteriorblocks.Proposals;

/**
 * What a run's options ask of the input's values.
 *
 * @param inverse whether it needs the inverse of the correlation
 * @param advice whether it advises a sampler, and so must name the columns that no random walk can move
 * @param kinds whether the columns are classified, for the advice or for a saved correlation
 * @param values whether any values are read
 * @param doublePrecision whether the correlation is read further than for the distances. An inverse would magnify the
 *     error of floats
 */
public record Needs(
        Method method, boolean inverse, boolean advice, boolean kinds, boolean values, boolean doublePrecision) {
    /** How the blocks are chosen. */
    public enum Method {
        SEQUENTIAL,
        BY_NAME,
        /** A cut of the tree, or blocks by name that are split down it. */
        TREE,
        SEARCH
    }

    public static Needs of(BlockOptions options) {
        Proposals proposals = options.proposals().orElse(Proposals.IDENTITY);
        boolean inverse = options.forecast() || proposals == Proposals.CONDITIONAL;
        boolean fitsDraws = !options.leaders().isEmpty() || options.coordinates();
        boolean advice = inverse || options.proposals().isPresent() || fitsDraws;
        boolean correlation = inverse || proposals == Proposals.MARGINAL || options.saveCorrelation();
        boolean values = !options.sequential() || correlation || fitsDraws || options.requireSound();
        return new Needs(
                methodOf(options),
                inverse,
                advice,
                advice || options.saveCorrelation(),
                values,
                correlation || options.minSize() > 1);
    }

    private static Method methodOf(BlockOptions options) {
        if (options.objective() == Objective.MIXING) {
            return Method.SEARCH;
        }
        if (options.sequential()) {
            return Method.SEQUENTIAL;
        }
        return options.groupBy().isPresent() && options.maxSize().isEmpty() ? Method.BY_NAME : Method.TREE;
    }
}
