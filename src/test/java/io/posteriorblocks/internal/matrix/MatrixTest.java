package io.posteriorblocks.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MatrixTest {
    static List<Blas> implementations() {
        return List.of(Blas.best(), Blas.fallback());
    }

    @Test
    void theBundledOpenBlasLoads() {
        assertThat(Blas.best().name()).isEqualTo("openblas");
    }

    @ParameterizedTest
    @MethodSource("implementations")
    void productsAgreeWithLoopsInEveryLayout(Blas blas) {
        double[][] a = Data.draws(1, 1100, 5);
        double[][] b = Data.draws(2, 1100, 3);
        for (Operand left : layouts(a)) {
            for (Operand right : layouts(b)) {
                assertThat(Product.of(blas, left, right)).containsExactly(dots(a, b), within(1e-9));
            }
            try (Product square = new Product(blas, 5, 5)) {
                square.addSquare(left);
                assertThat(square.result()).containsExactly(dots(a, a), within(1e-9));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("implementations")
    void choleskyInvertsWhatIsPositiveDefinite(Blas blas) {
        double[][] r = Naive.correlation(Data.draws(3, 200, 40));
        try (Cholesky good = new Cholesky(blas, r, 0);
                Cholesky bad = new Cholesky(blas, new double[][] {{1, 2}, {2, 1}}, 0)) {
            assertThat(good.residualVariance(1)).isCloseTo(1 - r[0][1] * r[0][1], within(1e-14));
            Naive.assertClose(good.invert(), Naive.inverse(r), 1e-10);
            assertThat(bad.exists()).isFalse();
        }
    }

    @Test
    void tilesAreNumberedOnceEachAtSizesWhoseSquareOverflowsAnInt() {
        Tiling tiling = Tiling.even(1_000_000, 500);

        assertThat(IntStream.range(0, tiling.tiles()))
                .allMatch(t -> tiling.rowStripe(t) <= tiling.columnStripe(t)
                        && tiling.tile(tiling.columnStripe(t), tiling.rowStripe(t)) == t);
        assertThat(tiling.bytes()).isEqualTo(8L * 2000 * 2000 * 500 * 501 / 2);
    }

    private static List<Operand> layouts(double[][] entries) {
        double[][] vectors = IntStream.range(0, entries[0].length)
                .mapToObj(j -> Stream.of(entries).mapToDouble(row -> row[j]).toArray())
                .toArray(double[][]::new);
        return List.of(Operand.ofEntries(entries), Operand.ofVectors(vectors));
    }

    private static double[] dots(double[][] a, double[][] b) {
        int columns = b[0].length;
        return IntStream.range(0, a[0].length * columns)
                .mapToDouble(at -> IntStream.range(0, a.length)
                        .mapToDouble(k -> a[k][at / columns] * b[k][at % columns])
                        .sum())
                .toArray();
    }
}
