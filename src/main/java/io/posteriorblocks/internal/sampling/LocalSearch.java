package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.Cost;
import io.posteriorblocks.internal.blocks.Blocking;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * Improves one blocking by moves and swaps, for a fixed amount of arithmetic and from a fixed seed.
 *
 * <p>In most steps a {@link SwapGains} ranks all changes that involve one block, and the best are then tried exactly.
 * Small problems also get simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), which can leave a local minimum.
 */
final class LocalSearch {
    /** Up to here, the effort allows many sweeps over all swaps, which annealing needs. */
    static final int SMALL = 300;

    /**
     * The multiplications that one start may take: so many for each pair of parameters, which lets annealing try every swap
     * many times. A fixed amount and so many for each parameter bound that. A core does about 10⁹ a second.
     */
    private static final double EFFORT_PER_PAIR = 2e5;

    private static final double FIXED_EFFORT = 2e9;
    private static final double EFFORT_PER_PARAMETER = 4e6;

    /** A guided step looks at this many slow parameters. Its time grows with their number, and its noise falls. */
    private static final int WEIGHTED = 24;

    private static final int[] NONE = {};

    /**
     * The first and the last temperature: a step that raises the cost by this share is accepted with the probability
     * 1/e.
     */
    private static final double HOT = 0.01;

    private static final double COLD = 0.0005;

    /** A gain smaller than this is rounding, and taking it would let rounding steer the search. */
    private static final double GAIN = 1e-9;

    private final SearchProblem problem;
    private final SearchState state;
    private final SplittableRandom random;
    private final int size;
    private int[] best;
    private double bestCost;

    private LocalSearch(SearchProblem problem, Blocking start, long seed) {
        this.problem = problem;
        this.state = new SearchState(problem, start);
        this.random = new SplittableRandom(seed);
        this.size = problem.size();
        this.best = start.labels();
        this.bestCost = state.cost();
    }

    /** The labels of the cheapest blocking met, which may be the start. */
    static int[] improve(SearchProblem problem, Blocking start, long seed) {
        LocalSearch search = new LocalSearch(problem, start, seed);
        if (start.count() > 1 || problem.cost == Cost.LOCAL) {
            search.run();
        }
        return search.best;
    }

    private void run() {
        long begun = state.work();
        double effort = Math.min(EFFORT_PER_PAIR * size * size, FIXED_EFFORT + EFFORT_PER_PARAMETER * size);
        for (double spent = 0; spent < 1; spent = (state.work() - begun) / effort) {
            state.useNorm(spent < 0.5 ? 32 : spent < 0.75 ? 128 : 512);
            long before = state.work();
            guidedStep();
            long guided = state.work() - before;
            double temperature = size > SMALL || spent > 0.95 ? 0 : HOT * StrictMath.pow(COLD / HOT, spent);
            // A low norm changes little with one parameter, and every parameter should end in its best place.
            temperature *= problem.cost == Cost.LOCAL ? (1 - spent) * (1 - spent) / size : 1;
            long until = state.work() + (size > SMALL ? guided / 2 : guided * 8);
            do {
                randomStep(temperature);
            } while (state.work() < until);
        }
    }

    private void randomStep(double temperature) {
        int item = random.nextInt(size);
        int other = random.nextInt(size);
        IntFunction<int[]> company = random.nextBoolean() ? this::unitOf : this::bundleOf;
        double allowance = -temperature * StrictMath.log(1 - random.nextDouble()) - GAIN;
        if (problem.cost == Cost.LOCAL && random.nextInt(4) == 0) {
            // Unlike another item's block, any slot may be empty.
            attempt(company.apply(item), random.nextInt(state.slots()), NONE, allowance);
            return;
        }
        attempt(
                company.apply(item),
                state.labels()[other],
                random.nextInt(4) == 0 ? NONE : company.apply(other),
                allowance);
    }

    private int[] unitOf(int item) {
        return problem.units[problem.unitOf[item]];
    }

    /** An item and the members of its block that strong partial correlations link to it. They move as one. */
    private int[] bundleOf(int item) {
        int[] mates = state.members(state.labels()[item]).clone();
        double strongest = 0;
        for (int mate : mates) {
            strongest = mate == item ? strongest : Math.max(strongest, problem.coupling(item, mate));
        }
        double threshold = strongest * random.nextDouble();
        // The bundle grows at the front of the array.
        int count = 0;
        for (int done = -1; done < count; done++) {
            int from = done < 0 ? item : mates[done];
            for (int k = count; k < mates.length; k++) {
                int mate = mates[k];
                if (problem.unitOf[mate] == problem.unitOf[from] || problem.coupling(from, mate) > threshold) {
                    mates[k] = mates[count];
                    mates[count++] = mate;
                }
            }
        }
        state.spend(20L * (count + 1) * mates.length);
        return Arrays.copyOf(mates, count);
    }

    private void guidedStep() {
        int[] slow = new int[WEIGHTED];
        double[] weights = cumulative(size, state::weight);
        Arrays.setAll(slow, s -> draw(weights));
        int source = draw(cumulative(state.slots(), block -> Math.max(0, state.part(block, slow[0]))));
        SwapGains gains = new SwapGains(problem, state, slow, source);
        for (SwapGains.Change change : gains.promising()) {
            int target = change.partner() < 0 ? change.target() : state.labels()[change.partner()];
            attempt(unitOf(change.item()), target, change.partner() < 0 ? NONE : unitOf(change.partner()), -GAIN);
        }
    }

    private void attempt(int[] leaving, int target, int[] entering, double allowance) {
        if (state.tryChange(leaving, target, entering, allowance) && state.cost() < bestCost * (1 - GAIN)) {
            bestCost = state.cost();
            best = state.labels().clone();
        }
    }

    private static double[] cumulative(int count, IntToDoubleFunction weights) {
        double[] sums = new double[count];
        for (int i = 0; i < count; i++) {
            sums[i] = (i == 0 ? 0 : sums[i - 1]) + weights.applyAsDouble(i);
        }
        return sums;
    }

    private int draw(double[] cumulative) {
        int found = Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[cumulative.length - 1]);
        return Math.min(cumulative.length - 1, found >= 0 ? found : -found - 1);
    }
}
