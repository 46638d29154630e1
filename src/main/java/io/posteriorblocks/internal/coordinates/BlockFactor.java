package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A lower triangular factor L that is block diagonal. Most blocks have one column, and L then holds its scale.
 *
 * @param members for each column, the ascending columns of its block
 * @param rows each column's entries of L, for the members up to itself
 */
record BlockFactor(int[][] members, double[][] rows) implements Serializable {
    static BlockFactor diagonal(double[] scales) {
        return new BlockFactor(
                IntStream.range(0, scales.length).mapToObj(j -> new int[] {j}).toArray(int[][]::new),
                Lines.each(scales.length, j -> new double[] {scales[j]}));
    }

    /** This factor with some blocks replaced, each by the factor at the same index. */
    BlockFactor with(List<int[]> blocks, IntFunction<double[][]> factors) {
        BlockFactor changed = new BlockFactor(members.clone(), rows.clone());
        for (int b = 0; b < blocks.size(); b++) {
            int[] block = blocks.get(b);
            double[][] factor = factors.apply(b);
            for (int k = 0; k < block.length; k++) {
                changed.members[block[k]] = block;
                changed.rows[block[k]] = factor[k];
            }
        }
        return changed;
    }

    /** L times a diagonal matrix. */
    BlockFactor times(double[] scales) {
        return new BlockFactor(
                members,
                Lines.each(rows.length, j -> Indexes.numeric(rows[j].length, k -> rows[j][k] * scales[members[j][k]])));
    }

    /** The standard deviation of a column, given those before it. */
    double scale(int column) {
        return rows[column][rows[column].length - 1];
    }

    /** L⁻¹ times a matrix that has an array of values for each column. */
    double[][] solve(double[][] lines) {
        double[][] solved = new double[lines.length][];
        for (int j = 0; j < lines.length; j++) {
            solved[j] = Basis.times(1 / scale(j), lines[j]);
            for (int k = 0; k < rows[j].length - 1; k++) {
                Basis.addTo(solved[j], -rows[j][k] / scale(j), solved[members[j][k]]);
            }
        }
        return solved;
    }

    /** L times such a matrix. */
    double[][] multiply(double[][] lines) {
        return Lines.each(
                lines.length,
                j -> Lines.combination(
                        rows[j], Lines.each(rows[j].length, k -> lines[members[j][k]]), lines[j].length));
    }
}
