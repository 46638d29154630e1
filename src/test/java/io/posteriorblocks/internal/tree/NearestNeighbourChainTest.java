package io.posteriorblocks.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.Linkage;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.matrix.Tile;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.testing.Naive;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NearestNeighbourChainTest {
    @ParameterizedTest
    @EnumSource(Linkage.class)
    void equalsMergingTheClosestPairWithAndWithoutTies(Linkage linkage) {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            int size = seed < 4 ? 90 : 2 + random.nextInt(18);
            double[] values = seed % 2 == 0
                    ? random.doubles((long) size * size).toArray()
                    : random.ints((long) size * size, 0, 4).asDoubleStream().toArray();
            double[][] d = Naive.matrix(size, (i, j) -> i == j ? 0 : values[Math.min(i, j) * size + Math.max(i, j)]);
            Tiling tiling = Tiling.even(size, 1 + seed % 5);
            List<Tile> tiles = IntStream.range(0, tiling.tiles())
                    .mapToObj(t -> Tile.of(tiling, t, FloatingPoint.DOUBLE, (i, j) -> d[i][j]))
                    .toList();

            Dendrogram tree = NearestNeighbourChain.link(new SymmetricMatrix(tiling, tiles), linkage);

            assertThat(new SymmetricMatrix(tiling, tiles).toRows())
                    .as("the shared tiles")
                    .isEqualTo(d);
            List<BlockResult.Merge> expected = Naive.tree(d, linkage);
            assertThat(IntStream.of(tree.left()).map(tree::inR))
                    .as("seed %d", seed)
                    .isEqualTo(expected.stream().map(BlockResult.Merge::left).toList());
            assertThat(IntStream.of(tree.right()).map(tree::inR))
                    .as("seed %d", seed)
                    .isEqualTo(expected.stream().map(BlockResult.Merge::right).toList());
            assertThat(tree.heights())
                    .containsExactly(
                            expected.stream()
                                    .mapToDouble(BlockResult.Merge::height)
                                    .toArray(),
                            within(1e-12));
        }
    }

    /** All distances are within ten times the tolerance for ties, so A can tie with B and B with C, but not A with C. */
    @ParameterizedTest
    @EnumSource(Linkage.class)
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void mergesNearlyClosestPairsWhereNearTiesAreNotTransitive(Linkage linkage) {
        for (int seed = 0; seed < 200; seed++) {
            double[] noise = new Random(seed).doubles(900).toArray();
            double[][] d = Naive.matrix(30, (i, j) -> 1 + 1e-10 * noise[30 * Math.min(i, j) + Math.max(i, j)]);

            Dendrogram tree = NearestNeighbourChain.link(SymmetricMatrix.of(30, (i, j) -> d[i][j]), linkage);

            Map<Integer, List<Integer>> clusters = new HashMap<>();
            IntStream.range(0, 30).forEach(leaf -> clusters.put(leaf, List.of(leaf)));
            for (int m = 0; m < 29; m++) {
                double closest = clusters.values().stream()
                        .flatMapToDouble(a -> clusters.values().stream()
                                .filter(b -> !b.equals(a))
                                .mapToDouble(b -> Naive.between(d, a, b, linkage)))
                        .min()
                        .orElseThrow();
                List<Integer> left = clusters.remove(tree.left()[m]);
                List<Integer> right = clusters.remove(tree.right()[m]);
                double merged = Naive.between(d, left, right, linkage);
                // A pair drawn at random would be 5e-11 above the closest on average.
                assertThat(merged).as("seed %d, merge %d", seed, m).isCloseTo(closest, within(3e-11));
                assertThat(tree.heights()[m]).isCloseTo(merged, within(2e-11));
                clusters.put(
                        30 + m, Stream.concat(left.stream(), right.stream()).toList());
            }
        }
    }

    /** All pairs form before any other merge, so most of their rows are forgotten and computed again. */
    @ParameterizedTest
    @EnumSource(Linkage.class)
    void findsTheSameHeightsWithMoreClustersThanRows(Linkage linkage) {
        double[] noise = new Random(1).doubles(150 * 150).toArray();
        double[][] d = Naive.matrix(
                150, (i, j) -> i == j ? 0 : (i % 75 == j % 75 ? 0 : 1) + noise[150 * Math.min(i, j) + Math.max(i, j)]);

        assertThat(NearestNeighbourChain.link(SymmetricMatrix.of(150, (i, j) -> d[i][j]), linkage)
                        .heights())
                .containsExactly(
                        Naive.tree(d, linkage).stream()
                                .mapToDouble(BlockResult.Merge::height)
                                .toArray(),
                        within(1e-12));
    }
}
