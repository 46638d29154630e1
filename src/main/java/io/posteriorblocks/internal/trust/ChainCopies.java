package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The chains that repeat another, as chains with one seed do. Chains that had different starts may take some draws to
 * meet. Copies count once in the diagnostics and in the effective draws, but their rows stay in the correlation.
 *
 * @param originals for each chain, the longest chain that it repeats, or itself
 * @param worth the share of the draws that counts, by Kish's formula
 */
public record ChainCopies(int[] originals, double worth) implements Serializable {
    /** Chains are compared in this many columns, over this many draws at the end of a first half. More would only take time. */
    private static final int COLUMNS = 8;

    private static final int COMPARED = 64;

    /** Binary parameters make this many equal moves by chance once in ten million pairs of chains. */
    private static final int LEAST_MOVES = 24;

    /** Chain c has the {@code filled} bins from place {@code starts[c]} up to {@code starts[c + 1]}. */
    static ChainCopies of(BinnedDraws binned, int[] filled, int[] starts) {
        int count = starts.length - 1;
        int[] originals = Indexes.integer(count, chain -> chain);
        List<double[]> columns = IntStream.range(0, binned.columns())
                .mapToObj(c -> binned.firstDraws(c, filled, new double[filled.length]))
                .filter(draws -> DoubleStream.of(draws).allMatch(Double::isFinite))
                .filter(draws -> DoubleStream.of(draws).anyMatch(draw -> draw != draws[0]))
                .limit(count > 1 ? COLUMNS : 0)
                .toList();
        double[] lengths = Indexes.numeric(count, chain -> starts[chain + 1] - starts[chain]);
        List<Integer> distinct = new ArrayList<>();
        double[] copies = new double[count];
        for (int chain : Indexes.order(count, each -> -lengths[each])) {
            originals[chain] = distinct.stream()
                    .filter(other -> repeats(columns, starts[chain], starts[other], (int) lengths[chain] / 2))
                    .findFirst()
                    .orElse(chain);
            if (originals[chain] == chain) {
                distinct.add(chain);
            }
            copies[originals[chain]] += lengths[chain] / Math.max(1, lengths[originals[chain]]);
        }
        double squares = Basis.dot(Indexes.numeric(count, chain -> copies[chain] * copies[chain]), lengths);
        return new ChainCopies(originals, filled.length == 0 ? 1 : Basis.dot(copies, lengths) / squares);
    }

    boolean isOriginal(int chain) {
        return originals[chain] == chain;
    }

    public void warn(List<String> names, Messages messages) {
        List<String> pairs = IntStream.range(0, originals.length)
                .filter(chain -> !isOriginal(chain))
                .mapToObj(chain -> names.get(chain) + " repeats " + names.get(originals[chain]))
                .toList();
        if (!pairs.isEmpty()) {
            messages.warn(
                    Topic.COPIED_CHAINS,
                    "Some chains are copies of others, and count once in the diagnostics: "
                            + String.join("; ", pairs.subList(0, Math.min(3, pairs.size())))
                            + (pairs.size() > 3 ? "; and more" : "")
                            + ". Give each chain a seed of its own.");
        }
    }

    /** Whether the chain that starts at one place moves often, and always to where the other is. */
    private static boolean repeats(List<double[]> columns, int mine, int theirs, int half) {
        int moves = 0;
        for (double[] draws : columns) {
            for (int k = Math.max(1, Math.max(half / 2, half - COMPARED)); k < half; k++) {
                if (draws[mine + k] != draws[theirs + k]) {
                    return false;
                }
                moves += draws[mine + k] != draws[mine + k - 1] ? 1 : 0;
            }
        }
        return moves >= LEAST_MOVES;
    }
}
