package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;

/**
 * The first draw of each bin. That is a subsample of bounded size which covers every chain evenly, and depends neither on the
 * partitioning nor on the order of the rows. Where a bin is one draw, it is all draws.
 */
public final class BinOpeners implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Each bin's weight, or 0 if its first draw has not been seen. */
    private final double[] weights;

    /** The draws come in blocks, each with its bins and, column by column, its values. */
    private final ArrayList<int[]> blockBins = new ArrayList<>();

    private final ArrayList<NumberArray> blocks = new ArrayList<>();

    public BinOpeners(int bins) {
        this.weights = new double[bins];
    }

    public void add(DrawChunk chunk) {
        int[] rows = Indexes.which(chunk.rows(), row -> chunk.opensBin()[row]);
        if (rows.length == 0) {
            return;
        }
        double[] rowWeights = chunk.weightsOrOnes();
        int[] bins = Indexes.integer(rows.length, k -> chunk.bins()[rows[k]]);
        for (int k = 0; k < rows.length; k++) {
            weights[bins[k]] = Math.max(weights[bins[k]], rowWeights[rows[k]]);
        }
        double[] from = chunk.values();
        double[] values = new double[chunk.parameters() * rows.length];
        for (int c = 0; c < chunk.parameters(); c++) {
            for (int k = 0, start = c * chunk.stride(); k < rows.length; k++) {
                values[c * rows.length + k] = from[start + rows[k]];
            }
        }
        blockBins.add(bins);
        blocks.add(new NumberArray(values));
    }

    public void add(BinOpeners other) {
        Arrays.setAll(weights, bin -> Math.max(weights[bin], other.weights[bin]));
        blockBins.addAll(other.blockBins);
        blocks.addAll(other.blocks);
    }

    int bins() {
        return weights.length;
    }

    double weight(int bin) {
        return weights[bin];
    }

    /** Copies one column by bin. A bin without its first draw gets infinity, and one whose first iteration repeats the lower value. */
    void copyColumn(int c, double[] byBin) {
        Arrays.fill(byBin, Double.POSITIVE_INFINITY);
        for (int block = 0; block < blocks.size(); block++) {
            int[] bins = blockBins.get(block);
            double[] values = blocks.get(block).values();
            for (int k = 0, start = c * bins.length; k < bins.length; k++) {
                if (values[start + k] < byBin[bins[k]]) {
                    byBin[bins[k]] = values[start + k];
                }
            }
        }
    }
}
