package io.posteriorblocks.internal.neighbours;

import io.posteriorblocks.internal.correlation.SubmatrixProblem;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;

/**
 * Many regressions in a few flat arrays. Java would serialise as many objects far more slowly than tasks solve them.
 */
final class RegressionList extends AbstractList<SubsetRegression> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final LinkThreshold threshold;
    private final double chiSquare;

    /** Regression k has {@code items[starts[k]]} up to {@code items[starts[k + 1]]}: its parameter, and then its candidates. */
    private final int[] starts;

    private final int[] items;
    private final HashMap<Integer, List<SubmatrixProblem.Sum>> sums = new HashMap<>();

    /** A parameter, and the other parameters and the sums that it may be regressed on. */
    record Request(int item, int[] candidates, List<SubmatrixProblem.Sum> sums) {}

    /** A candidate must reach this χ² to stay, and a sum need reach none. */
    RegressionList(List<Request> requests, LinkThreshold threshold, double chiSquare) {
        this.threshold = threshold;
        this.chiSquare = chiSquare;
        this.starts = Indexes.starts(requests.stream().mapToInt(request -> 1 + request.candidates().length));
        this.items = new int[starts[requests.size()]];
        for (int k = 0; k < requests.size(); k++) {
            Request request = requests.get(k);
            items[starts[k]] = request.item();
            System.arraycopy(request.candidates(), 0, items, starts[k] + 1, request.candidates().length);

            if (!request.sums().isEmpty()) {
                sums.put(k, request.sums());
            }
        }
    }

    @Override
    public SubsetRegression get(int k) {
        return threshold.regression(
                Arrays.copyOfRange(items, starts[k], starts[k + 1]), sums.getOrDefault(k, List.of()), chiSquare);
    }

    @Override
    public int size() {
        return starts.length - 1;
    }
}
