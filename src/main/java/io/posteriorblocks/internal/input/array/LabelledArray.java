package io.posteriorblocks.internal.input.array;

import io.posteriorblocks.ArrayAxes.Axis;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * An array with whatever names it came with.
 *
 * @param name of its variable, or empty for an array that holds several
 * @param axes each axis's name, or the empty string
 * @param labels for each axis, a label for each of its indexes, or an empty list
 */
record LabelledArray(String name, StoredArray values, List<String> axes, List<List<String>> labels, Texts texts) {
    /**
     * The name of a data frame's axis of rows. It counts as the axis of draws, though a later check may refuse the
     * rows.
     */
    static final String ROW = "row";

    /** What users and programs call each kind of axis, the likeliest first. */
    private static final Map<Axis, List<String>> AXIS_NAMES = Map.of(
            Axis.CHAIN,
            List.of("chain", "chains", ".chain", "walker", "walkers"),
            Axis.DRAW,
            List.of("draw", "draws", ".draw", "iteration", "iterations", ".iteration", "iter", "step", "steps", ROW),
            Axis.PARAMETER,
            List.of("variable", "variables", "var", "parameter", "parameters", "param", "params"));

    private static final Pattern CHAIN_LABEL = Pattern.compile("(?i)(chain|walker)[\\W_]*\\d+");

    /**
     * The columns that hold no numbers. Their stored values are indexes into {@code distinct}.
     *
     * @param types what each such column holds, by its index among the array's columns. The key −1 stands for all
     *     columns
     */
    @SuppressWarnings("serial")
    record Texts(Map<Integer, String> types, List<String> distinct) implements Serializable {
        static final Texts NONE = new Texts(Map.of(), List.of());

        Optional<String> typeOf(int column) {
            return Optional.ofNullable(types.getOrDefault(column, types.get(-1)));
        }
    }

    static LabelledArray bare(StoredArray values) {
        int rank = values.rank();
        return new LabelledArray(
                "", values, Collections.nCopies(rank, ""), Collections.nCopies(rank, List.of()), Texts.NONE);
    }

    /** The likeliest name for this kind of axis that any of the arrays has. */
    static Optional<String> axisName(List<LabelledArray> arrays, Axis kind) {
        return AXIS_NAMES.getOrDefault(kind, List.of()).stream()
                .filter(name -> arrays.stream().anyMatch(array -> array.axis(name) >= 0))
                .findFirst();
    }

    /** Whether these are labels such as chain:1 and chain:2. */
    static boolean nameChains(List<String> labels) {
        return !labels.isEmpty() && labels.stream().allMatch(CHAIN_LABEL.asMatchPredicate());
    }

    LabelledArray withName(String other) {
        return new LabelledArray(other, values, axes, labels, texts);
    }

    int rank() {
        return values.rank();
    }

    /** An axis that the array lacks has the length 1. */
    long length(int axis) {
        return axis < 0 || axis >= rank() ? 1 : values.shape()[axis];
    }

    /** The axis with this name in any case, or −1. */
    int axis(String axisName) {
        return ListUtils.indexOf(axes, axisName::equalsIgnoreCase);
    }

    /** The axis of this kind, found by its name, or for chains also by labels such as chain:1; or −1. */
    int axis(Axis kind) {
        int named = axisName(List.of(this), kind).map(this::axis).orElse(-1);
        return named < 0 && kind == Axis.CHAIN && rank() > 2
                ? ListUtils.indexOf(labels, LabelledArray::nameChains)
                : named;
    }

    /** Whether an axis has labels other than numbers. */
    boolean hasWords(int axis) {
        return labels.get(axis).stream().anyMatch(label -> !NumberUtils.isCreatable(label));
    }
}
