package io.posteriorblocks.internal.spark;

import io.posteriorblocks.internal.matrix.Product;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.values.ChainBins;
import java.io.Serializable;

/**
 * How work is divided into tasks, given the cores and the memory of each. A stripe is a range of consecutive
 * parameters, and a tile is the part of a matrix where two stripes cross.
 *
 * @param cores the tasks that can run at once
 * @param maxStripe the most parameters along a tile's edge
 * @param maxAccumulated the most parameters for which a task holds the whole matrix of moments
 * @param batchValues the most values that a task reads or sums at a time
 * @param minSplitBytes the smallest piece of a file that is worth a task
 * @param oneProcess whether the tasks share the driver's heap
 */
public record WorkSizes(
        int cores, int maxStripe, int maxAccumulated, int batchValues, long minSplitBytes, boolean oneProcess)
        implements Serializable {
    /** Below this edge a tile's product takes less time than its task's overhead. */
    public static final int MIN_STRIPE = 250;

    /** A tile of this edge takes 50 MB, and its product some seconds. */
    private static final int MAX_STRIPE = 2500;

    /** With fewer draws, what a task keeps for each parameter outweighs the draws. */
    private static final int MIN_PANEL_DRAWS = 400;

    /** The share of the cores' time that a product's tiles should fill. */
    private static final double EVEN_ENOUGH = 0.92;

    /**
     * How many values the diagnostics keep of a parameter in a thinned run, with room for chains that end within a bin.
     */
    private static final long KEPT_VALUES = 9 * ChainBins.USUAL_BINS / 4;

    /** A task reads this much in about the time that it takes to schedule. */
    public static final long MIN_SPLIT_BYTES = 1 << 20;

    /** Twice Spark's default split, since each task also returns its sums. A lost task then costs some seconds. */
    private static final long BYTES_PER_TASK = 256L << 20;

    /**
     * A core's heap has room for this many tiles. A task holds up to about six, some twice while they are deserialised,
     * beside Spark's cache. So tiles reach {@link #MAX_STRIPE} with 1.2 GB a core.
     */
    private static final double TILES_PER_HEAP = 24;

    static WorkSizes of(int cores, int executorCores, HeapSizes memory) {
        long heapPerCore = memory.executor() / executorCores;
        int stripe = (int)
                Math.max(MIN_STRIPE, Math.min(MAX_STRIPE, Math.sqrt(heapPerCore / TILES_PER_HEAP / Double.BYTES)));
        int batch = (int) Math.max(1 << 20, Math.min(32 << 20, heapPerCore / 12 / Double.BYTES));
        // A task that accumulates the whole matrix also holds the values that the diagnostics keep of every parameter.
        // Those values may take a quarter of its heap.
        int accumulated =
                (int) Math.min(Math.min(MAX_STRIPE, stripe * 5 / 4), heapPerCore / 4 / Double.BYTES / KEPT_VALUES);
        return new WorkSizes(cores, stripe, accumulated, batch, MIN_SPLIT_BYTES, memory.local());
    }

    /** The sizes for one of these tasks, where it solves a whole posterior in its own thread. */
    public WorkSizes inOneTask() {
        return new WorkSizes(1, maxStripe, maxAccumulated, batchValues, minSplitBytes, true);
    }

    /** The most bytes of draws that a task holds of whole posteriors. */
    public long taskBytes() {
        return (long) batchValues * Double.BYTES;
    }

    /** Tiles as large as memory allows, since traffic falls with their edge, but at least two for each core. */
    public Tiling tiling(int parameters) {
        return tiling(parameters, maxStripe, 2);
    }

    /**
     * As {@link #tiling(int)}, with stripes so narrow that a task can hold the values that the diagnostics keep of one
     * stripe.
     */
    public Tiling tiling(int parameters, ChainBins bins) {
        return tiling(
                parameters,
                (int) Math.max(
                        1, Math.min(maxStripe, maxAccumulated * KEPT_VALUES / Math.max(1, bins.valuesPerParameter()))),
                2);
    }

    /** Whether one task can hold the moments of all parameters, and what the diagnostics keep of them. */
    public boolean canAccumulate(int parameters, ChainBins bins) {
        return parameters <= maxAccumulated && parameters * bins.valuesPerParameter() <= maxAccumulated * KEPT_VALUES;
    }

    /**
     * Panels: stripes so wide that a task can just hold all draws of two of them in single precision. Panels are cheap
     * to move, so the tiling aims at four tiles a core.
     */
    public Tiling panels(int parameters, long draws) {
        return tiling(parameters, (int) Math.max(1, batchValues / 2 / Math.max(draws, MIN_PANEL_DRAWS)), 4);
    }

    /** Stripes of which a task holds all draws in double precision: at least one a core, and equally many for each panel. */
    public Tiling columnStripes(int parameters, long draws, int panels) {
        long forMemory = parameters * Math.max(draws, MIN_PANEL_DRAWS) / (batchValues / 4) + 1;
        long wanted = Math.min(parameters, Math.max(forMemory, Math.min(cores, parameters / MIN_STRIPE)));
        return Tiling.even(parameters, (int) ((wanted + panels - 1) / panels * panels));
    }

    /**
     * Into how many bands of consecutive partitions the input is grouped. Where the partitions suffice, one stripe of
     * one band holds at most half as many values as an input partition.
     */
    public int bands(int partitions, int stripes) {
        return Math.min(partitions, Math.max(cores, 2 * partitions) / stripes + 1);
    }

    private Tiling tiling(int parameters, int widest, int tilesPerCore) {
        int forMemory = Math.max(2, (parameters + widest - 1) / widest);
        int most = Math.max(forMemory, parameters / MIN_STRIPE);
        int stripes = Math.min(most, Math.max(forMemory, (int) Math.ceil(Math.sqrt(2.0 * tilesPerCore * cores))));
        while (stripes < most && filledShare(stripes) < EVEN_ENOUGH) {
            stripes++;
        }
        return Tiling.even(parameters, stripes);
    }

    /**
     * The share of the cores' time that is spent on the tiles' products, and not idle. The diagonal tiles come last,
     * and take half as long.
     */
    private double filledShare(int stripes) {
        long whole = (long) stripes * (stripes - 1) / 2;
        long waves = (whole + cores - 1) / cores;
        long halvesLeft = Math.max(0, stripes - 2 * (waves * cores - whole));
        return (whole + stripes / 2.0) / cores / (waves + Math.ceil((double) halvesLeft / cores) / 2);
    }

    /** The number of tasks that read the input: one a core, or a multiple of that for a large input. */
    public int scanTasks(long bytes) {
        long perTask = Math.min(BYTES_PER_TASK, 2L * batchValues * Double.BYTES);
        long waves = Math.max(1, bytes / (cores * perTask));
        return (int) Math.max(1, Math.min(cores * waves, bytes / minSplitBytes));
    }

    /**
     * Rows to read at a time: enough for an efficient product, and no more. With the one row that the update of the
     * moments adds, 767 rows fill three of {@link Product}'s slabs.
     */
    public int batchRows(int columns) {
        int width = Math.max(1, columns);
        return Math.max(1, Math.min(batchValues / width, Math.max(3 * Product.SLAB - 1, (1 << 17) / width)));
    }
}
