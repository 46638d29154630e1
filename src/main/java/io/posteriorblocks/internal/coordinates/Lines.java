package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Operand;
import io.posteriorblocks.internal.matrix.Product;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Arithmetic on lines, which are arrays with one value for each draw, and on the small matrices of their dot products.
 */
final class Lines {
    /** The lines in one call of the BLAS, which bounds its buffers. */
    private static final int STRIPE = 512;

    /** This share is added to each variance, so that collinear lines still have a factor. It is far above the sums' rounding. */
    private static final double RIDGE = 1e-11;

    private Lines() {}

    static double[][] each(int count, IntFunction<double[]> line) {
        return IntStream.range(0, count).mapToObj(line).toArray(double[][]::new);
    }

    /** The sum of each coefficient times its line. There may be more lines than coefficients. */
    static double[] combination(double[] coefficients, double[][] lines, int length) {
        double[] sum = new double[length];
        for (int k = 0; k < coefficients.length; k++) {
            if (coefficients[k] != 0) {
                Basis.addTo(sum, coefficients[k], lines[k]);
            }
        }
        return sum;
    }

    /** The dot product of each left line with each right one, row by row. */
    static double[] dots(Blas blas, double[][] left, double[][] right) {
        double[] dots = new double[left.length * right.length];
        for (int from = 0; from < left.length; from += STRIPE) {
            double[][] stripe = Arrays.copyOfRange(left, from, Math.min(left.length, from + STRIPE));
            double[] some = Product.of(blas, Operand.ofVectors(stripe), Operand.ofVectors(right));
            System.arraycopy(some, 0, dots, from * right.length, some.length);
        }
        return dots;
    }

    /** Where entry (a, b) of a lower triangle lies, if its rows follow each other. Row a starts at {@code packed(a, 0)}. */
    static int packed(int a, int b) {
        return a * (a + 1) / 2 + b;
    }

    /** The rows of the Cholesky factor, each up to the diagonal, of the packed lower triangle that starts at an index. */
    static double[][] cholesky(double[] triangles, int start, int size) {
        double[][] factor = new double[size][];
        for (int a = 0; a < size; a++) {
            int row = start + packed(a, 0);
            double[] own = solve(Arrays.copyOf(factor, a), Arrays.copyOfRange(triangles, row, row + a));
            double variance = triangles[row + a];
            factor[a] = Arrays.copyOf(own, a + 1);
            factor[a][a] =
                    Math.sqrt(Math.max(0, variance - Basis.dot(own, own)) + RIDGE * variance + Double.MIN_NORMAL);
        }
        return factor;
    }

    /** L⁻¹·v, for the rows of a lower triangle L. */
    static double[] solve(double[][] factor, double[] vector) {
        double[] solved = new double[factor.length];
        for (int a = 0; a < solved.length; a++) {
            solved[a] = (vector[a] - Basis.dot(factor[a], solved)) / factor[a][a];
        }
        return solved;
    }

    /** L⁻ᵀ·v. */
    static double[] solveTransposed(double[][] factor, double[] vector) {
        double[] solved = vector.clone();
        for (int a = solved.length - 1; a >= 0; a--) {
            solved[a] /= factor[a][a];
            for (int b = 0; b < a; b++) {
                solved[b] -= factor[a][b] * solved[a];
            }
        }
        return solved;
    }

    /** Lᵀ·v. */
    static double[] timesTransposed(double[][] factor, double[] vector) {
        double[] product = new double[factor.length];
        for (int a = 0; a < product.length; a++) {
            for (int b = 0; b <= a; b++) {
                product[b] += factor[a][b] * vector[a];
            }
        }
        return product;
    }
}
