package io.posteriorblocks.internal.input.supplied;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.values.UnclusteredReason;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes a supplied matrix row by row, and refuses one that is no correlation matrix. */
final class MatrixCheck {
    /**
     * This tolerance admits a matrix that was saved in single precision or with seven digits, but not a covariance
     * matrix.
     */
    private static final double TOLERANCE = 1e-6;

    private final String source;
    private final List<String> names;
    private final SymmetricMatrix matrix;

    private final int[] known;

    MatrixCheck(String source, List<String> names) {
        this.source = source;
        this.names = names;
        this.matrix = SymmetricMatrix.zeros(names.size());

        this.known = new int[names.size()];
    }

    /** Takes the rows in order, and changes the array. */
    void add(int row, double[] values) {
        double[] above = matrix.beforeDiagonal(row);
        for (int column = 0; column < values.length; column++) {
            known[row] += column != row && !Double.isNaN(values[column]) ? 1 : 0;
        }
        // R's cor() gives a constant column NA everywhere but on the diagonal.
        if (!(Math.abs(values[row] - 1) <= TOLERANCE) && (known[row] > 0 || !Double.isNaN(values[row]))) {
            throw new InvalidInputException(
                    source + " has " + values[row] + " on the diagonal, for " + Words.quote(names.get(row))
                            + ", where a correlation matrix has 1. Convert a covariance matrix with cov2cor.");
        }
        values[row] = 1;
        for (int column = 0; column < values.length; column++) {
            double value = values[column];
            if (Math.abs(value) > 1 + TOLERANCE) {
                throw new InvalidInputException(source + " has " + value + " for " + pair(row, column)
                        + ". A correlation lies between -1 and 1.");
            }
            if (column < row) {
                if (Math.abs(value - above[column]) > TOLERANCE || Double.isNaN(value) != Double.isNaN(above[column])) {
                    throw new InvalidInputException(source + " is not symmetric: it has " + above[column] + " for "
                            + pair(column, row) + ", but " + value + " for " + pair(row, column)
                            + ". Give the whole matrix, with both triangles equal.");
                }
                value = (value + above[column]) / 2;
            }
            values[column] = Math.max(-1, Math.min(1, value));
        }
        matrix.writeRow(row, values.length, values);
    }

    /** Sets the rows that are all NA aside, and refuses any other NA. */
    SymmetricMatrix finish(@Nullable UnclusteredReason[] reasons) {
        long present = IntStream.of(known).filter(count -> count > 0).count();
        for (int row = 0; row < known.length; row++) {
            reasons[row] = known[row] == 0 ? UnclusteredReason.MISSING : null;
            for (int column = 0; known[row] > 0 && known[row] < present - 1 && column < known.length; column++) {
                if (known[column] > 0 && Double.isNaN(matrix.at(row, column))) {
                    throw new InvalidInputException(source + " has NA for " + pair(row, column)
                            + ". Only a whole row and column may be NA, so leave one out with --exclude.");
                }
            }
        }
        return matrix;
    }

    private String pair(int row, int column) {
        return "row " + Words.quote(names.get(row)) + ", column " + Words.quote(names.get(column));
    }
}
