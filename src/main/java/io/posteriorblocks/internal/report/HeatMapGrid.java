package io.posteriorblocks.internal.report;

import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.values.Indexes;
import org.jspecify.annotations.Nullable;

/**
 * The correlation in block order, as the report and R's {@code plot} draw it.
 *
 * @param cells the length of a side
 * @param signed whether a cell is one correlation, and not the mean |r| of several pairs
 * @param sizes the number of parameters in each block
 * @param firstOfCell the position of the first parameter in each row
 * @param values row by row, in hundredths. JSON carries them in Base64
 */
public record HeatMapGrid(int cells, boolean signed, int[] sizes, int[] firstOfCell, byte[] values) {
    /** A heat map in which no block spans this many cells would be a blank square. */
    private static final int MIN_BLOCK_CELLS = 4;

    /** Null if the run has no correlations, or if its blocks are too small to be seen. */
    public static @Nullable HeatMapGrid of(Result result, @Nullable Dependence dependence) {
        if (dependence == null) {
            return null;
        }
        HeatMap map = dependence.map();
        Blocking blocking = result.choice().blocking();
        int[] clustered = result.clustered();
        int p = clustered.length;
        if (!map.isSigned() && (long) blocking.sizes().max().orElseThrow() * map.cells() < (long) MIN_BLOCK_CELLS * p) {
            return null;
        }
        int[] firstOfCell = Indexes.integer(
                map.cells(),
                cell -> clustered[map.order()[(int) (((long) cell * p + map.cells() - 1) / map.cells())]] + 1);
        return new HeatMapGrid(map.cells(), map.isSigned(), blocking.sizes().toArray(), firstOfCell, map.hundredths());
    }
}
