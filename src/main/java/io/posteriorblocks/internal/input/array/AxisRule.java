package io.posteriorblocks.internal.input.array;

import io.posteriorblocks.ArrayAxes;
import io.posteriorblocks.ArrayAxes.Axis;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.TableShape;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * The one rule for which axes of an array hold the chains and the draws. {@code --axes} decides first, then the axes'
 * names, and then the documented order. The documented order is used only if neither the axes' lengths nor the values
 * suggest another order.
 *
 * @param source the arrays' name in messages
 * @param documented the default order of three axes in the user's language, R or Python
 */
record AxisRule(String source, Optional<ArrayAxes> given, List<Axis> documented) {
    static final List<Axis> NUMPY = List.of(Axis.CHAIN, Axis.DRAW, Axis.PARAMETER);
    static final List<Axis> EMCEE = List.of(Axis.DRAW, Axis.CHAIN, Axis.PARAMETER);

    /** An axis of this length may hold a trial run's draws, and a shorter one is likelier to hold chains or parameters. */
    private static final int LEAST_DRAWS = 50;

    /**
     * A matrix is suspected of being transposed for its shape alone only if it has at most this many draws, since a
     * matrix with more parameters than draws is an everyday input.
     */
    private static final int HANDFUL = 20;

    /**
     * Runs of independent chains seldom have more than this many. A longer axis of chains is tested for correlation
     * between its slices, since it may be an ensemble's steps.
     */
    private static final int USUAL_CHAINS = 20;

    /**
     * An array with few draws is suspected of being transposed if it has this many times as many parameters as draws.
     */
    private static final int FAR_LONGER = 10;

    /** Few runs have more chains than this, so a longer axis of parameters is not suspected of holding chains. */
    private static final int MOST_CHAINS = 128;

    /** The order that the user gave: by {@code --axes}, or else by {@code --format npy} or {@code --format emcee}. */
    static Optional<ArrayAxes> givenBy(BlockOptions options, int rank) {
        List<Axis> ofFormat = options.format().equals(Optional.of(InputFormat.EMCEE)) ? EMCEE : NUMPY;
        return options.axes()
                .or(() -> options.format()
                        .filter(format -> format == InputFormat.EMCEE || format == InputFormat.NPY)
                        .map(format -> rank == 3 ? new ArrayAxes(ofFormat) : ArrayAxes.of(Axis.DRAW)));
    }

    /** For one array that holds all parameters. */
    PlacedArray placeWhole(LabelledArray array) {
        if (array.rank() != 2 && array.rank() != 3) {
            throw new InvalidInputException(source + " has the shape " + array.values()
                    + ". An array of draws has the axes (draw, parameter) or (" + spell(documented) + ").");
        }
        if (given.isPresent()) {
            return placeAll(List.of(array), given.get().order()).get(0);
        }
        Map<Integer, Axis> known = new TreeMap<>();
        List<Axis> open = new ArrayList<>(array.rank() == 3 ? documented : List.of(Axis.DRAW, Axis.PARAMETER));
        for (Axis kind : List.copyOf(open)) {
            if (array.axis(kind) >= 0 && known.putIfAbsent(array.axis(kind), kind) == null) {
                open.remove(kind);
            }
        }
        Set<Axis> doubtful = new HashSet<>(open);
        int[] worded = Indexes.which(array.rank(), axis -> !known.containsKey(axis) && array.hasWords(axis));
        if (open.contains(Axis.PARAMETER) && (worded.length == 1 || array.hasWords(array.rank() - 1))) {
            int axis = worded.length == 0 ? -1 : worded[worded.length - 1];
            // Words on an earlier axis may also be the labels of chains, or of a matrix's rows.
            if (axis == array.rank() - 1) {
                doubtful.remove(Axis.PARAMETER);
            }
            if (axis >= 0 && array.rank() == 3) {
                known.put(axis, Axis.PARAMETER);
                open.remove(Axis.PARAMETER);
            }
        }
        Iterator<Axis> rest = open.iterator();
        PlacedArray placed = PlacedArray.of(
                array, Indexes.list(array.rank(), axis -> known.computeIfAbsent(axis, any -> rest.next())));
        refuseRivals(List.of(placed), doubtful);
        return placed;
    }

    /**
     * For arrays that each hold one variable. If the axes have names, an array that lacks the axis of chains or of
     * draws is passed over.
     */
    List<PlacedArray> placeVariables(List<LabelledArray> arrays, Messages messages) {
        if (given.isPresent()) {
            return placeAll(arrays, given.get().order());
        }
        boolean allNamed = arrays.stream().noneMatch(array -> array.axes().contains(""));
        Optional<String> draw = LabelledArray.axisName(arrays, Axis.DRAW);
        if (allNamed || (draw.isPresent() && arrays.stream().allMatch(array -> array.axis(draw.get()) >= 0))) {
            return byNames(arrays, draw.orElse("draw"), messages);
        }
        long first = arrays.get(0).length(0);
        long second = arrays.get(0).length(1);
        boolean shareTwo = arrays.stream().allMatch(array -> array.rank() > 1 && array.length(1) == second);
        if (first < Math.min(second, LEAST_DRAWS) && (shareTwo || second >= LEAST_DRAWS)) {
            List<PlacedArray> placed = placeAll(arrays, List.of(Axis.CHAIN, Axis.DRAW));
            if (arrays.stream()
                    .allMatch(array -> array.rank() == 3
                            && array.length(2) == arrays.get(0).length(2))) {
                refuseRivals(placed, EnumSet.allOf(Axis.class));
            }
            return placed;
        }
        List<PlacedArray> placed = placeAll(arrays, List.of(Axis.DRAW));
        if (shareTwo && second >= LEAST_DRAWS && second > first) {
            throw doubt(placed, List.of(Axis.CHAIN, Axis.DRAW));
        }
        if (shareTwo && (second >= LEAST_DRAWS || mayHoldChains(arrays, array -> 1))) {
            throw doubt(placed, List.of(Axis.DRAW, Axis.CHAIN));
        }
        if (mayHoldChains(arrays, array -> array.rank() - 1)) {
            throw doubt(placed, List.of(Axis.DRAW, Axis.PARAMETER, Axis.CHAIN));
        }
        return placed;
    }

    /**
     * Whether the arrays, which begin with the draws, share a short axis that may hold chains. It cannot hold chains if
     * its labels or values, in any array, look like those of a variable's elements.
     */
    private static boolean mayHoldChains(List<LabelledArray> arrays, ToIntFunction<LabelledArray> axisOf) {
        long length = arrays.get(0).length(axisOf.applyAsInt(arrays.get(0)));
        return length > 1
                && length < LEAST_DRAWS
                && arrays.stream()
                        .allMatch(array -> array.rank() > 1 && array.length(axisOf.applyAsInt(array)) == length)
                && arrays.stream().noneMatch(array -> hasElements(array, axisOf.applyAsInt(array)));
    }

    private static boolean hasElements(LabelledArray array, int axis) {
        return array.hasWords(axis)
                ? !LabelledArray.nameChains(array.labels().get(axis))
                : Slices.of(array.values(), 0, axis, array.rank() == 2 ? -1 : axis == 1 ? 2 : 1)
                        .areUnlike();
    }

    private List<PlacedArray> byNames(List<LabelledArray> arrays, String draw, Messages messages) {
        Optional<String> chain = LabelledArray.axisName(arrays, Axis.CHAIN);
        List<PlacedArray> placed = new ArrayList<>();
        List<String> others = new ArrayList<>();
        for (LabelledArray array : arrays) {
            int chainAxis = chain.map(array::axis).orElse(-1);
            if (array.axis(draw) >= 0 && (chainAxis >= 0) == chain.isPresent()) {
                placed.add(new PlacedArray(array, chainAxis, array.axis(draw)));
            } else {
                others.add(array.name() + " (" + String.join(", ", array.axes()) + ")");
            }
        }
        if (placed.isEmpty()) {
            throw new InvalidInputException(source + " has no variable with the dimensions chain and draw. It holds "
                    + Words.list(others) + ". Unstack or rename the dimensions.");
        }
        if (!others.isEmpty()) {
            messages.warn(
                    Topic.VARIABLES_PASSED_OVER,
                    "Passed over variables without the dimensions chain and draw: " + Words.list(others) + ".");
        }
        return checked(placed);
    }

    private List<PlacedArray> placeAll(List<LabelledArray> arrays, List<Axis> order) {
        for (LabelledArray array : arrays) {
            if (array.rank() < order.size() - (order.contains(Axis.PARAMETER) ? 1 : 0)) {
                throw new InvalidInputException(describe(array) + ", which has too few axes for (" + spell(order)
                        + "). Check it, or name its axes with --axes.");
            }
        }
        return checked(
                arrays.stream().map(array -> PlacedArray.of(array, order)).toList());
    }

    private List<PlacedArray> checked(List<PlacedArray> arrays) {
        PlacedArray first = arrays.get(0);
        for (PlacedArray other : arrays) {
            if (other.chains() != first.chains() || other.draws() != first.draws()) {
                throw new InvalidInputException(describe(other.array()) + ", and " + describe(first.array())
                        + ". All variables need the same chains and draws. If the axes are not ("
                        + spell(first.order()) + "), name them with --axes.");
            }
        }
        return arrays;
    }

    /**
     * Refuses the array if it would also be plausible with two axes exchanged. Only axes that no name has settled are
     * tried.
     */
    private void refuseRivals(List<PlacedArray> all, Set<Axis> doubtful) {
        PlacedArray placed = all.get(0);
        StoredArray values = placed.array().values();
        int chain = placed.chainAxis();
        int draw = placed.drawAxis();
        int parameter = placed.otherAxes()[0];
        if (chain >= 0 && doubtful.containsAll(List.of(Axis.CHAIN, Axis.DRAW)) && placed.chains() > 1) {
            // If the supposed chains are really an ensemble's steps, autocorrelation makes them correlated.
            if (placed.chains() >= placed.draws()
                    || (placed.chains() > USUAL_CHAINS
                            && Slices.of(values, draw, chain, parameter).areCorrelated())) {
                throw doubt(all, exchanged(placed, draw, chain));
            }
        }
        if (doubtful.containsAll(List.of(Axis.DRAW, Axis.PARAMETER))) {
            boolean isShort = placed.draws() <= (chain < 0 ? HANDFUL : LEAST_DRAWS)
                    && placed.columns() >= Math.max(LEAST_DRAWS, FAR_LONGER * placed.draws());
            if (isShort || TableShape.hasUnlikeRows(Slices.corner(values, draw, parameter))) {
                throw doubt(all, exchanged(placed, draw, parameter));
            }
        }
        if (chain >= 0
                && doubtful.containsAll(List.of(Axis.CHAIN, Axis.PARAMETER))
                && placed.columns() <= Math.min(MOST_CHAINS, placed.draws())
                && Slices.of(values, draw, chain, parameter).areUnlike()
                && !Slices.of(values, draw, parameter, chain).areUnlike()) {
            throw doubt(all, exchanged(placed, chain, parameter));
        }
    }

    private static List<Axis> exchanged(PlacedArray placed, int one, int other) {
        List<Axis> order = new ArrayList<>(
                new PlacedArray(placed.array().withName(""), placed.chainAxis(), placed.drawAxis()).order());
        Collections.swap(order, one, other);
        return order;
    }

    /** The refusal that shows how the arrays would be read in the documented order, and how in another order. */
    private InvalidInputException doubt(List<PlacedArray> usual, List<Axis> order) {
        List<PlacedArray> rival = usual.stream()
                .map(placed -> PlacedArray.of(placed.array(), order))
                .toList();
        return new InvalidInputException(describe(usual.get(0).array()) + ", so "
                + (usual.get(0).array().name().isEmpty() ? "it" : source)
                + " may hold " + extent(usual) + ", or " + extent(rival) + ". Add --axes '"
                + new ArrayAxes(usual.get(0).order())
                + "' for the first reading, or --axes '" + new ArrayAxes(order) + "' for the second."
                + (order.equals(EMCEE) && usual.get(0).array().name().isEmpty()
                        ? " For emcee's (step, walker, parameter), --format emcee does that too."
                        : ""));
    }

    private String describe(LabelledArray array) {
        return (array.name().isEmpty() ? source : Words.quote(array.name())) + " has the shape " + array.values();
    }

    private static String extent(List<PlacedArray> arrays) {
        return Words.count(arrays.get(0).chains(), "chain") + " of "
                + Words.count(arrays.get(0).draws(), "draw") + " of "
                + Words.count(arrays.stream().mapToLong(PlacedArray::columns).sum(), "parameter");
    }

    private static String spell(List<Axis> order) {
        return order.stream().map(Words::flag).collect(Collectors.joining(", "));
    }
}
