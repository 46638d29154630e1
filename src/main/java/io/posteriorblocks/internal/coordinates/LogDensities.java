package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.matrix.Blas;

/** Each column's log density given those before it, up to a constant. Its mean over held-out draws scores a map. */
record LogDensities(TriangularMap map) implements Pass {
    /** Beyond 4 standard deviations the loss grows as a logarithm, so that one outlier does not decide between two maps. */
    private static final double LARGE_SQUARE = 16;

    @Override
    public long size() {
        return map.size();
    }

    @Override
    public double[][] sums(Blas blas, Rows rows) {
        double[][] innovations = map.innovations(rows);
        double[][] logStretches = map.logStretches(rows);
        double[] sums = new double[map.size()];
        for (int j = 0; j < sums.length; j++) {
            double logScale = Math.log(map.factor().scale(j));
            for (int row = 0; row < rows.weights.length; row++) {
                double square = innovations[j][row] * innovations[j][row];
                double loss = square <= LARGE_SQUARE ? square : LARGE_SQUARE * (1 + Math.log(square / LARGE_SQUARE));
                sums[j] -= rows.weights[row] * (loss / 2 + logScale + logStretches[j][row]);
            }
        }
        return new double[][] {sums};
    }
}
