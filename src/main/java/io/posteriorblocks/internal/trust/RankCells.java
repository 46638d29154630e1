package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.values.ChainBins;
import java.io.Serializable;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Stands in for the ranks where a bin holds several draws. Each column's range is cut into cells, and a draw gets the mean
 * scores of the {@link BinOpeners} in its cell.
 *
 * <p>Cells are narrow where the draws are densest, and widen as floating-point numbers do. So they suit heavy tails and draws that
 * crowd against a bound, and a draw's cell follows from its bits. A search among quantiles took five times as long.
 */
public final class RankCells implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Where a bin is one draw, the openers have the exact ranks. */
    public static final RankCells NONE = new RankCells(0);

    /** The sums of this many draws fit into their fields. */
    static final int MOST_SUMMED = 500;

    /** The cells on each side of the densest place. */
    private static final int SIDE = 64;

    /** The densest place is the narrowest gap between this many quantiles. */
    private static final int QUANTILES = 32;

    /** Cells are equally wide over this many such gaps. With a whole number, the gap's end would lie on a border. */
    private static final double CORE_GAPS = 3.9;

    /** Scores are kept as whole numbers of steps. They lie within 4 of 0. */
    private static final int STEPS_A_UNIT = 16;

    private static final int OFFSET = 4 * STEPS_A_UNIT;
    private static final int FIELD_BITS = 21;
    private static final long FIELD = (1L << FIELD_BITS) - 1;

    private final double[] centres;

    /** 1 over the distance from the centre up to which cells are equally wide. */
    private final double[] scales;

    /** How many of a distance's low bits do not count for its cell. */
    private final int[] shifts;

    /** Two numbers for each cell, with three fields each, so that two additions sum all of {@link RankSeries}. */
    private final long[] fields;

    private RankCells(int columns) {
        this.centres = new double[columns];
        this.scales = new double[columns];
        this.shifts = new int[columns];
        this.fields = new long[columns * 4 * SIDE];
    }

    /** Asks for the openers only if the ranks need cells. The driver may give more than one thread. */
    public static RankCells of(ChainBins layout, int columns, int threads, Supplier<BinOpeners> openers) {
        if (layout.holdOneDrawEach()) {
            return NONE;
        }
        RankCells cells = new RankCells(columns);
        BinOpeners sample = openers.get();
        Tiling runs = Tiling.even(columns, threads);
        IntStream.range(0, runs.stripes()).parallel().forEach(run -> {
            Ranking ranking = new Ranking(sample);
            for (int c = runs.start(run); c < runs.start(run) + runs.width(run); c++) {
                if (ranking.rank(c)) {
                    cells.cut(c, ranking);
                    cells.score(c, ranking);
                }
            }
        });
        return cells;
    }

    boolean isEmpty() {
        return centres.length == 0;
    }

    /** Adds some draws of a column, which have one weight, to the sums of {@link RankSeries} that start at {@code at}. */
    void addTo(double[] sums, int at, int c, double[] values, int from, int to, double weight) {
        double centre = centres[c];
        double scale = scales[c];
        int shift = shifts[c];
        int first = c * 4 * SIDE;
        long scores = 0;
        long squares = 0;
        for (int k = from; k < to; k++) {
            int cell = first + 2 * cellOf(values[k] - centre, scale, shift);
            scores += fields[cell];
            squares += fields[cell + 1];
        }
        long offset = (long) OFFSET * (to - from);
        sums[at] += weight * (double) ((scores & FIELD) - offset);
        sums[at + 1] += weight * (double) (squares & FIELD);
        sums[at + 2] += weight * (double) (((scores >> FIELD_BITS) & FIELD) - offset);
        sums[at + 3] += weight * (double) ((squares >> FIELD_BITS) & FIELD);
        sums[at + 4] += weight * (double) (scores >> (2 * FIELD_BITS));
        sums[at + 5] += weight * (double) (squares >> (2 * FIELD_BITS));
    }

    /** The bits of a positive double rise with it. The sign is applied without a branch, which would be mispredicted. */
    private static int cellOf(double deviation, double scale, int shift) {
        long steps = stepsOut(Math.abs(deviation), scale) >>> shift;
        int side = steps >= 0 && steps < SIDE ? (int) steps : SIDE - 1;
        return SIDE + (side ^ (int) (Double.doubleToRawLongBits(deviation + 0.0) >> 63));
    }

    private static long stepsOut(double distance, double scale) {
        return Double.doubleToRawLongBits(1 + distance * scale) - Double.doubleToRawLongBits(1);
    }

    private void cut(int c, Ranking ranking) {
        double least = ranking.quantile(0);
        double narrowest = Double.POSITIVE_INFINITY;
        centres[c] = least;
        double below = least;
        for (int k = 1; k <= QUANTILES; k++) {
            double above = ranking.quantile((double) k / QUANTILES);
            // The margin keeps rounding from choosing among a discrete parameter's equal gaps.
            if (above > below && above - below < 0.99 * narrowest) {
                narrowest = above - below;
                centres[c] = below;
            }
            below = above;
        }
        scales[c] =
                Math.min(Double.MAX_VALUE, 1 / (Double.isFinite(narrowest) ? CORE_GAPS * narrowest : Math.ulp(least)));
        long span = stepsOut(Math.max(below - centres[c], centres[c] - least), scales[c]);
        shifts[c] = Long.SIZE - Long.numberOfLeadingZeros(span / (SIDE - 1));
    }

    /** A cell without an opener gets scores between those of its neighbours. */
    private void score(int c, Ranking ranking) {
        double[] scores = new double[2 * SIDE];
        double[] folded = new double[2 * SIDE];
        int[] counts = new int[2 * SIDE];
        for (int bin : ranking.order()) {
            int cell = cellOf(ranking.value(bin) - centres[c], scales[c], shifts[c]);
            scores[cell] += ranking.score(bin);
            folded[cell] += ranking.foldedScore(bin);
            counts[cell]++;
        }
        int lower = cellOf(ranking.quantile(Ranking.TAIL) - centres[c], scales[c], shifts[c]);
        int upper = cellOf(ranking.quantile(1 - Ranking.TAIL) - centres[c], scales[c], shifts[c]);
        double highest = ranking.highestScore();
        for (int cell = 0, before = -1, after = -1; cell < counts.length; cell++) {
            before = counts[cell] > 0 ? cell : before;
            while (after < cell || (after < counts.length && counts[after] == 0)) {
                after++;
            }
            boolean outside = before < 0 || after == counts.length;
            long score = Math.round(STEPS_A_UNIT
                    * (outside
                            ? (before < 0 ? -highest : highest)
                            : (scores[before] / counts[before] + scores[after] / counts[after]) / 2));
            long far = Math.round(STEPS_A_UNIT
                    * (outside ? highest : (folded[before] / counts[before] + folded[after] / counts[after]) / 2));
            fields[c * 4 * SIDE + 2 * cell] = pack(score + OFFSET, far + OFFSET, cell <= lower);
            fields[c * 4 * SIDE + 2 * cell + 1] = pack(score * score, far * far, cell <= upper);
        }
    }

    private static long pack(long first, long second, boolean third) {
        return first | (second << FIELD_BITS) | ((third ? 1L : 0) << (2 * FIELD_BITS));
    }
}
