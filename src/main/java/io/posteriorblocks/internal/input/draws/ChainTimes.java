package io.posteriorblocks.internal.input.draws;

import static org.apache.commons.math3.util.ArithmeticUtils.gcd;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * The times of some draws of one chain. Evenly spaced times are known from their count, their ends and their step, so the
 * times themselves are kept only on request. Instances for separate rows can be merged.
 */
final class ChainTimes implements Serializable {
    private static final long serialVersionUID = 1L;

    private final boolean keepsAll;
    private double[] all = new double[0];
    private boolean sorted;
    private long count;
    private double first = Double.POSITIVE_INFINITY;
    private double last = Double.NEGATIVE_INFINITY;

    /** The greatest common divisor of the times' differences. */
    private long step;

    private boolean whole = true;

    ChainTimes(boolean keepsAll) {
        this.keepsAll = keepsAll;
    }

    /** The times 0, 1, … of draws that are in the order of their rows. */
    static ChainTimes ofRows(long count) {
        return evenly(0, 1, count);
    }

    static ChainTimes evenly(double first, long step, long count) {
        ChainTimes times = new ChainTimes(false);
        times.count = count;
        times.first = first;
        times.last = first + (count - 1.0) * step;
        times.step = step;
        return times;
    }

    void add(double time) {
        if (keepsAll) {
            all = count < all.length ? all : Arrays.copyOf(all, 2 * all.length + 16);
            all[(int) count] = time;
        }
        whole &= time == Math.rint(time) && Math.abs(time) < 1e15;
        include(1, time, time, 0);
    }

    void add(ChainTimes other) {
        if (keepsAll) {
            all = count + other.count <= all.length ? all : Arrays.copyOf(all, (int) (2 * count + other.count));
            System.arraycopy(other.all, 0, all, (int) count, (int) other.count);
        }
        whole &= other.whole;
        include(other.count, other.first, other.last, other.step);
    }

    long count() {
        return count;
    }

    boolean areFinite() {
        return Double.isFinite(last - first);
    }

    /** Whether {@link #at} and {@link #repeats} can answer. */
    boolean areKnown() {
        return keepsAll || (whole && (count == 1 || (step > 0 && count == gridPoints())));
    }

    /** The step between the times if they are evenly spaced and none repeats, or else 0. */
    long evenStep() {
        return whole && count == gridPoints() && !mustRepeat() ? step : 0;
    }

    /** Whether there are more times than their grid has points, or a kept time occurs twice. */
    boolean mustRepeat() {
        return keepsAll ? repeats().findAny().isPresent() : whole && count > gridPoints();
    }

    /** Each time that equals the one before it. */
    DoubleStream repeats() {
        return LongStream.range(1, keepsAll ? count : 0)
                .filter(rank -> at(rank) == at(rank - 1))
                .mapToDouble(this::at);
    }

    /** The time of the draw with this many earlier ones. */
    double at(long rank) {
        if (keepsAll && !sorted) {
            Arrays.sort(all, 0, (int) count);
            sorted = true;
        }
        return keepsAll ? all[(int) rank] : first + (double) rank * step;
    }

    private long gridPoints() {
        return step == 0 ? 1 : (long) (last - first) / step + 1;
    }

    private void include(long more, double from, double to, long theirStep) {
        if (whole) {
            step = gcd(gcd(theirStep, step), count == 0 ? 0 : (long) Math.abs(from - first));
        }
        first = Math.min(first, from);
        last = Math.max(last, to);
        count += more;
    }
}
