package io.posteriorblocks.internal.values;

import java.io.Serializable;
import java.util.List;

/**
 * The course of one parameter in some chains, coarse enough to draw.
 *
 * @param index the parameter's position, from 0
 */
public record Trace(int index, List<Line> lines) implements Serializable {
    /** The report draws this many parameters. */
    public static final int DRAWN = 4;

    /** One chain in consecutive stretches: the draws up to the end of each, and its mean and standard deviation. */
    public record Line(String chain, long[] ends, double[] means, double[] deviations) implements Serializable {}

    /** The same trace, where this many more parameters come before it. */
    public Trace after(int parameters) {
        return new Trace(parameters + index, lines);
    }
}
