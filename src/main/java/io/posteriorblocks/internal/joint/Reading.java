package io.posteriorblocks.internal.joint;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.values.DrawChunk;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the tasks make of the draws in one pass. The first pass reads each column standardised. The second reads the square
 * of what the leaders leave of it, whose regression gives the stretches.
 *
 * @param positions where each column is in a chunk
 * @param candidates the columns on which all are regressed
 * @param effects the members of some large variables, whose means and variances may be among the columns
 * @param residuals null in the first pass
 */
record Reading(
        int[] positions,
        double[] means,
        double[] deviations,
        int[] candidates,
        List<int[]> effects,
        @Nullable Residuals residuals)
        implements Serializable {
    private static final int SUMMARISED = 8;

    /**
     * A column's residual is its standardised value less a regression on some candidates and on the column before it.
     *
     * @param leaders indexes among the candidates
     * @param slopes one row for each of those
     */
    record Residuals(int[] leaders, double[][] slopes, double[] onPrevious) implements Serializable {}

    static Reading first(Columns columns, Candidates candidates) {
        return new Reading(
                columns.positions(),
                columns.parameters().means(),
                columns.parameters().deviations(),
                candidates.columns(),
                columns.variables().large().stream().limit(SUMMARISED).toList(),
                null);
    }

    Reading second(Residuals leftOver) {
        return new Reading(positions, means, deviations, candidates, List.of(), leftOver);
    }

    /** Each candidate's standardised draws. */
    double[][] regressors(DrawChunk chunk) {
        double[][] lines = new double[candidates.length][chunk.rows()];
        for (int c = 0; c < lines.length; c++) {
            addStandardised(chunk, candidates[c], 1, lines[c]);
        }
        return lines;
    }

    /** Writes what is regressed of a column into a line of zeros. */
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

    boolean hasOnlyWholeNumbers(DrawChunk chunk, int column) {
        int start = positions[column] * chunk.stride();
        for (int at = start; at < start + chunk.rows(); at++) {
            if (chunk.values()[at] != Math.rint(chunk.values()[at])) {
                return false;
            }
        }
        return true;
    }

    /** The mean and then the variance of a variable's elements, in each draw. */
    double[][] summarise(DrawChunk chunk, int[] members) {
        double[] mean = new double[chunk.rows()];
        double[] variance = new double[chunk.rows()];
        double origin = means[members[0]];
        double share = 1.0 / members.length;
        for (int column : members) {
            int start = positions[column] * chunk.stride();
            for (int row = 0; row < mean.length; row++) {
                double value = chunk.values()[start + row] - origin;
                mean[row] += share * value;
                variance[row] += share * value * value;
            }
        }
        for (int row = 0; row < mean.length; row++) {
            variance[row] -= mean[row] * mean[row];
        }
        return new double[][] {mean, variance};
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
