package io.posteriorblocks.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.jna.NativeLibrary;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Naive;
import io.posteriorblocks.testing.Programs;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class MatrixTest {
    static List<Blas> implementations() {
        return List.of(Blas.best(), new SparkBlas("asked for"));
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
            for (FloatingPoint precision : FloatingPoint.values()) {
                try (Product square = new Product(blas, precision, 5, 5);
                        Product oblong = new Product(blas, precision, 5, 3)) {
                    square.addSquare(left);
                    oblong.add(left, Operand.ofEntries(b));
                    double[] upper = dots(a, a);
                    Arrays.setAll(upper, at -> at % 5 < at / 5 ? 0 : upper[at]);
                    double tolerance = precision == FloatingPoint.DOUBLE ? 1e-9 : 1e-2;
                    assertThat(square.result()).containsExactly(upper, within(tolerance));
                    assertThat(oblong.result()).containsExactly(dots(a, b), within(tolerance));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("implementations")
    void aSlabMayStartInTheMiddleOfItsMemory(Blas blas) {
        assertMultipliesLaterRows(blas);
    }

    @Test
    void theSystemsBlasTakesSuchASlabToo() throws IOException, InterruptedException {
        Programs.requirePythonModules("h5netcdf");
        String prefix =
                Command.run("python3", "-c", "import sys; print(sys.prefix)").out();
        NativeLibrary.addSearchPath("libopenblas.so.0", prefix.strip() + "/lib");

        assertMultipliesLaterRows(SystemBlas.find().orElseThrow());
    }

    private static void assertMultipliesLaterRows(Blas blas) {
        try (Blas.Memory rows = blas.allocate(FloatingPoint.SINGLE, 8);
                Blas.Memory product = blas.allocate(FloatingPoint.SINGLE, 2)) {
            rows.floats().put(0, new float[] {1, 2, 3, 4, 5, 6, 7, 8});
            blas.gemm(Blas.Slab.ofRows(rows, 1, 1, 2), Blas.Slab.ofRows(rows, 2, 2, 2), 0, product);
            assertThat(product.floats().get(0)).isEqualTo(3 * 5 + 4 * 6);
            assertThat(product.floats().get(1)).isEqualTo(3 * 7 + 4 * 8);
        }
    }

    @ParameterizedTest
    @EnumSource(FloatingPoint.class)
    void aTileGivesItsAbsoluteValuesAsDoublesAndAsFloats(FloatingPoint precision) {
        Tile signed = Tile.of(Tiling.ofWidths(new int[] {3, 131}), 0, precision, (i, j) -> (i * 40 - j + 20) * 0x1p-8);
        double[] doubles = new double[100];
        float[] floats = new float[100];

        for (Tile tile : List.of(signed, signed.complement(0))) {
            tile.absoluteRows().copy(2, 27, 100, new double[100], floats);
            tile.absoluteRows().copy(2, 27, 100, doubles);
            assertThat(IntStream.range(0, 100))
                    .allMatch(k -> doubles[k] == Math.abs(tile.at(2, 27 + k)) && floats[k] == (float) doubles[k]);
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

    @ParameterizedTest
    @MethodSource("implementations")
    void eigenvectorsAreThoseOfCommonsMath(Blas blas) {
        double[][] r = Naive.correlation(Data.draws(3, 200, 40));
        EigenDecomposition expected = new EigenDecomposition(new Array2DRowRealMatrix(r));

        Eigenvectors found = Eigenvectors.of(blas, 40, MathArrays.concatenate(r));

        for (int k = 0; k < 40; k++) {
            assertThat(found.values()[39 - k]).isCloseTo(expected.getRealEigenvalue(k), within(1e-12));
            assertThat(Math.abs(Basis.dot(
                            found.vectors()[39 - k], expected.getEigenvector(k).toArray())))
                    .isCloseTo(1, within(1e-9));
        }
    }

    @Test
    void tilesAreNumberedOnceEachAtSizesWhoseSquareOverflowsAnInt() {
        Tiling tiling = Tiling.even(1_000_000, 500);

        assertThat(IntStream.range(0, tiling.tiles()))
                .allMatch(t -> tiling.rowStripe(t) <= tiling.columnStripe(t)
                        && tiling.tile(tiling.columnStripe(t), tiling.rowStripe(t)) == t);
        assertThat(tiling.bytes(FloatingPoint.DOUBLE)).isEqualTo(8L * 2000 * 2000 * 500 * 501 / 2);
    }

    /** Summed in one float, these terms would lose their last bits. */
    @ParameterizedTest
    @MethodSource("implementations")
    void theErrorOfFloatsDoesNotGrowWithTheLength(Blas blas) {
        int length = 80_000 * Product.SLAB;
        Operand spikes = new Operand(1, length, Operand.Orientation.BY_VECTOR, (line, from, size, into) -> {
            Arrays.fill(into, 0, size, 0);
            into[0] = 1 + 0x1p-8;
        });

        try (Product square = new Product(blas, FloatingPoint.SINGLE, 1, 1)) {
            square.addSquare(spikes);

            assertThat(square.result()[0]).isCloseTo(80_000 * Math.pow(1 + 0x1p-8, 2), withinPercentage(1e-5));
        }
    }

    @ParameterizedTest
    @EnumSource(FloatingPoint.class)
    void aTileReadsTheSameByRowAndByColumnAfterItHasTravelled(FloatingPoint precision) {
        Tiling tiling = Tiling.ofWidths(new int[] {150, 131});
        Entries entries = (i, j) -> (Math.min(i, j) * 300 + Math.max(i, j)) * -0x1p-17;
        Tile tile = SerializationUtils.roundtrip(Tile.of(tiling, 0, precision, entries));

        for (int row = 0; row < tiling.size(); row++) {
            int own = row;
            double[] line = new double[row < 150 ? 131 : 150];
            int first = tile.startOfPart(row);
            tile.readPartOf(row, line, 0);
            assertThat(line)
                    .isEqualTo(IntStream.range(0, line.length)
                            .mapToDouble(k -> entries.at(own, first + k))
                            .toArray());
            tile.complement(0.7).readPartOf(row, line, 0);
            assertThat(line)
                    .isEqualTo(IntStream.range(0, line.length)
                            .mapToDouble(k -> 1 + entries.at(own, first + k))
                            .map(d -> d < 0.7 ? 0 : d)
                            .toArray());
        }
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
