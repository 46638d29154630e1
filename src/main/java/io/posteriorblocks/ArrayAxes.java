package io.posteriorblocks;

import io.posteriorblocks.internal.wording.Words;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the axes of an array of draws hold, from the first on. Any further axes hold parameters, and the last {@link Axis#PARAMETER}
 * may stand for any number of axes.
 *
 * @param order has one {@link Axis#DRAW}, and at most one {@link Axis#CHAIN}
 */
public record ArrayAxes(List<Axis> order) {
    /** What one axis holds. */
    public enum Axis {
        CHAIN,
        DRAW,
        PARAMETER
    }

    public ArrayAxes {
        order = List.copyOf(order);
        if (Collections.frequency(order, Axis.DRAW) != 1 || Collections.frequency(order, Axis.CHAIN) > 1) {
            throw new InvalidInputException("name one axis draw and at most one chain, as in draw,chain,parameter.");
        }
    }

    public static ArrayAxes of(Axis... order) {
        return new ArrayAxes(List.of(order));
    }

    /** Reads names with commas between them, such as {@code draw,chain,parameter}. */
    public static ArrayAxes parse(String text) {
        return new ArrayAxes(Stream.of(text.split(",", -1))
                .map(name -> Words.constant(Axis.class, name.strip()))
                .toList());
    }

    @Override
    public String toString() {
        return order.stream().map(Words::flag).collect(Collectors.joining(","));
    }
}
