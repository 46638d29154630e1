package io.posteriorblocks.internal.input.array;

import io.posteriorblocks.ArrayAxes.Axis;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Names;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * An array whose axes of chains and of draws are decided. Each combination of indexes along its other axes is a column,
 * in the order of storage.
 *
 * @param chainAxis −1 if it has one chain
 */
record PlacedArray(LabelledArray array, int chainAxis, int drawAxis) {
    /** The last axis of parameters in the order stands for any number of them. */
    static PlacedArray of(LabelledArray array, List<Axis> order) {
        int stretched = order.lastIndexOf(Axis.PARAMETER);
        IntUnaryOperator axis =
                place -> stretched >= 0 && place > stretched ? array.rank() - order.size() + place : place;
        return new PlacedArray(
                array, axis.applyAsInt(order.indexOf(Axis.CHAIN)), axis.applyAsInt(order.indexOf(Axis.DRAW)));
    }

    long chains() {
        return array.length(chainAxis);
    }

    long draws() {
        return array.length(drawAxis);
    }

    /** The axes of parameters, the one that varies slowest first. */
    int[] otherAxes() {
        return IntStream.range(0, array.rank())
                .map(k -> array.values().fortran() ? array.rank() - 1 - k : k)
                .filter(axis -> axis != chainAxis && axis != drawAxis)
                .toArray();
    }

    long columns() {
        return IntStream.of(otherAxes()).mapToLong(array::length).reduce(1, Math::multiplyExact);
    }

    /**
     * Names such as {@code theta[Choate,0]}. An array without a name gives its labels, or else V1, V2, …, which are
     * numbered by their column in the table.
     */
    List<String> columnNames(int firstColumn) {
        int[] axes = otherAxes();
        if (array.name().isEmpty()) {
            List<String> labels = axes.length == 1 ? array.labels().get(axes[0]) : List.of();
            return labels.isEmpty() ? Indexes.list((int) columns(), c -> Names.namelessAt(firstColumn + c)) : labels;
        }
        // R counts from 1, its first index varies fastest, and it keeps a single number as a vector.
        boolean inR = array.values().fortran();
        if (inR && columns() == 1 && IntStream.of(axes).noneMatch(array::hasWords)) {
            return List.of(array.name());
        }
        List<String> indexes = List.of("");
        for (int axis : axes) {
            List<String> labels = array.labels().get(axis).isEmpty()
                    ? Indexes.list((int) array.length(axis), k -> Integer.toString(inR ? k + 1 : k))
                    : array.labels().get(axis);
            indexes = indexes.stream()
                    .flatMap(slower -> labels.stream().map(label -> inR ? "," + label + slower : slower + "," + label))
                    .toList();
        }
        return indexes.stream()
                .map(index -> index.isEmpty()
                        ? array.name()
                        : array.name().equals(Names.variable(index.substring(1))) && axes.length == 1
                                ? index.substring(1)
                                : array.name() + "[" + index.substring(1) + "]")
                .toList();
    }

    /** This order of axes, as the value of {@code --axes}. */
    List<Axis> order() {
        int count = array.name().isEmpty() ? array.rank() : Math.max(chainAxis, drawAxis) + 1;
        return Indexes.list(
                count, axis -> axis == chainAxis ? Axis.CHAIN : axis == drawAxis ? Axis.DRAW : Axis.PARAMETER);
    }
}
