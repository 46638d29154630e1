package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.matrix.Basis;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.DisjointSets;
import io.posteriorblocks.internal.values.Indexes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Groups the columns whose residuals are still correlated given the leaders and the series, and fits each group's
 * Cholesky factor. The map has no blocks yet.
 */
record BlockFit(TriangularMap map, List<int[]> blocks) implements Pass {
    /** A weaker correlation changes the spread along a pair's axes by under 8%. */
    static final float LEAST_CORRELATION = 0.15f;

    private record Pair(int first, int second, float strength) {}

    /**
     * Joins pairs, the most correlated first, while their block stays within a size. A pair must stand out among all p² pairs.
     *
     * @param columns the column of each item of the lists
     */
    static BlockFit of(TriangularMap map, StrongestCorrelations strongest, int[] columns, Noise noise, int mostSize) {
        double byChance = 2 + 4 * Math.log(map.size());
        List<Pair> pairs = new ArrayList<>();
        for (int item = 0; item < strongest.size(); item++) {
            for (int rank = 0; rank < strongest.count(item); rank++) {
                int first = columns[item];
                int second = columns[strongest.other(item, rank)];
                float r = strongest.correlation(item, rank);
                if (-Math.log1p(-Math.min(1, r * r)) > byChance * noise.ofCorrelation(first, second)
                        && !map.leaders().has(first)
                        && !map.leaders().has(second)) {
                    pairs.add(new Pair(first, second, Math.abs(r)));
                }
            }
        }
        pairs.sort(Comparator.comparingDouble(pair -> -pair.strength()));
        DisjointSets sets = new DisjointSets(map.size());
        int[] sizes = Indexes.rep(1, map.size());
        for (Pair pair : pairs) {
            int a = sets.find(pair.first());
            int b = sets.find(pair.second());
            if (a != b && sizes[a] + sizes[b] <= mostSize) {
                sets.join(a, b);
                sizes[sets.find(a)] = sizes[a] + sizes[b];
            }
        }
        Map<Integer, List<Integer>> groups = IntStream.range(0, map.size())
                .filter(j -> sizes[sets.find(j)] > 1)
                .boxed()
                .collect(Collectors.groupingBy(sets::find, TreeMap::new, Collectors.toList()));
        return new BlockFit(
                map,
                groups.values().stream()
                        .map(group -> Indexes.integer(group.size(), group::get))
                        .toList());
    }

    @Override
    public long size() {
        return blocks.stream().mapToLong(block -> Lines.packed(block.length, 0)).sum();
    }

    /** The lower triangle of the products within each block. */
    @Override
    public double[][] sums(Blas blas, Rows rows) {
        double[][] steps = map.steps(rows);
        return Lines.each(blocks.size(), b -> {
            int[] block = blocks.get(b);
            double[] triangle = new double[Lines.packed(block.length, 0)];
            for (int i = 0; i < block.length; i++) {
                double[] weighted = rows.weighted(steps[block[i]]);
                for (int k = 0; k <= i; k++) {
                    triangle[Lines.packed(i, k)] = Basis.dot(weighted, steps[block[k]]);
                }
            }
            return triangle;
        });
    }

    /** The map with the blocks at some indexes. */
    TriangularMap with(int[] chosen, double[][] means) {
        List<int[]> some = Indexes.subset(blocks, chosen);
        return map.with(
                map.links(), map.factor().with(some, b -> Lines.cholesky(means[chosen[b]], 0, some.get(b).length)));
    }
}
