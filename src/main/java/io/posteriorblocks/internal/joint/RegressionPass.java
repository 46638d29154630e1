package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.DrawChunk;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The regression that one pass over the draws sums. In the first pass the response is each standardised column, which
 * gives the shifts. In later passes it is the column's squared residual given the leaders, which gives the stretches.
 *
 * @param positions where each column is in a chunk
 * @param candidates the columns on which all are regressed
 * @param residuals null in the first pass
 */
record RegressionPass(
        int[] positions,
        double[] means,
        double[] deviations,
        int[] candidates,

        @Nullable Residuals residuals) implements Serializable {

    /**
     * A column's residual is its standardised value less a regression on some candidates and on the column before it.
     *
     * @param leaders indexes among the candidates
     * @param slopes one row for each leader
     */
    record Residuals(int[] leaders, double[][] slopes, double[] onPrevious) implements Serializable {}

    static RegressionPass first(Columns columns, Candidates candidates) {
        return new RegressionPass(
                columns.positions(),
                columns.parameters().means(),
                columns.parameters().deviations(),
                candidates.columns(),
                null);
    }

    RegressionPass second(Residuals leftOver) {
        return new RegressionPass(positions, means, deviations, candidates, leftOver);
    }

    /** Each candidate's standardised draws. */
    double[][] regressors(DrawChunk chunk) {
        double[][] lines = new double[candidates.length][chunk.rows()];
        for (int c = 0; c < lines.length; c++) {
            addStandardised(chunk, candidates[c], 1, lines[c]);
        }
        return lines;
    }

    /** Writes a column's response for each draw into an array of zeros. */
    void respond(DrawChunk chunk, double[][] regressors, int column, double[] line) {
        addStandardised(chunk, column, 1, line);
        if (residuals == null) {
            return;
        }
        if (residuals.onPrevious()[column] != 0) {
            addStandardised(chunk, column - 1, -residuals.onPrevious()[column], line);
        }
        for (int l = 0; l < residuals.leaders().length; l++) {
            Basis.addTo(
                    line, -residuals.slopes()[l][column], regressors[residuals.leaders()[l]]);
        }
        for (int row = 0; row < line.length; row++) {
            line[row] *= line[row];
        }
    }

    private void addStandardised(DrawChunk chunk, int column, double factor, double[] line) {
        double[] values = chunk.values();
        int start = positions[column] * chunk.stride();
        double mean = means[column];
        double scale = factor / deviations[column];
        for (int row = 0; row < line.length; row++) {
            line[row] += scale * (values[start + row] - mean);
        }
    }
}
