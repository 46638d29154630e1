package io.posteriorblocks.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.internal.matrix.Tiling;
import java.util.Collections;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkSizesTest {
    /** Deals the tiles out in order, each to the core that is free first. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8, 24, 64, 100, 256})
    void tilesKeepTheCoresBusyAndAreFew(int cores) {
        Tiling tiling = new WorkSizes(cores, 25_000, 2500, 1 << 20, 1, false).tiling(20_000);
        PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(cores, 0.0));
        IntStream.range(0, tiling.tiles()).forEach(tile -> free.add(free.remove() + tiling.stripesOf(tile).length));
        assertThat(Math.pow(tiling.stripes(), 2) / cores / Collections.max(free))
                .isGreaterThan(0.9);
        assertThat(tiling.tiles()).isBetween(2 * cores, 6 * cores);
    }
}
