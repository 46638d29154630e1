package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.values.Indexes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The fitted coordinates of all parameters. A discrete, derived or unclustered parameter is its own coordinate. */
public final class Coordinates {
    private final int[] positions;
    private final double[] means;
    private final TriangularMap map;
    private final Directions directions;
    private final double gain;

    /** The parts that the held-out draws have chosen. Without any, the coordinates only rescale. */
    public enum Part {
        LEADERS,
        SERIES,
        BLOCKS,
        DIRECTIONS
    }

    /**
     * One parameter's numbers.
     *
     * @param block the lowest position in its block, from 1
     * @param factor its row of the block's Cholesky factor, up to the diagonal
     * @param shift for each of {@link #terms}
     */
    public record Row(
            double centre,
            int block,
            double[] factor,
            double link,
            double decay,
            double[] shift,
            double[] stretch,
            double[] innerStretch,
            double[] directions) {}

    Coordinates(int[] positions, double[] means, TriangularMap map, Directions directions, double gain) {
        this.positions = positions;
        this.means = means;
        this.map = map;
        this.directions = directions;
        this.gain = gain;
    }

    /** The ascending positions of the leaders, from 1. */
    public int[] leaders() {
        return IntStream.of(map.leaders().columns()).map(j -> positions[j] + 1).toArray();
    }

    public double[] rates() {
        return map.leaders().rates();
    }

    /** Without the constant, which is part of each centre. */
    public List<Leaders.Term> terms() {
        return map.leaders().terms().stream().skip(1).toList();
    }

    public double[] directionScales() {
        return directions.scales();
    }

    /** How much higher the mean log density of the held-out draws is than with scales alone, before the directions. */
    public double heldOutGain() {
        return gain;
    }

    public List<Part> parts() {
        return Stream.of(Part.values()).filter(part -> count(part) > 0).toList();
    }

    /** The number of leaders, of links, of blocks with several members, or of directions. */
    public int count(Part part) {
        return switch (part) {
            case LEADERS -> map.leaders().count();
            case SERIES -> Indexes.which(map.size(), j -> map.links().links()[j] != 0).length;
            case BLOCKS ->
                Indexes.which(
                                map.size(),
                                j -> !map.leaders().has(j) && map.factor().rows()[j].length == 2)
                        .length;
            case DIRECTIONS -> directions.scales().length;
        };
    }

    /** The position counts from 1. */
    public Row at(int position) {
        int j = Arrays.binarySearch(positions, position - 1);
        int terms = map.leaders().terms().size();
        if (j < 0) {
            double[] still = new double[map.leaders().count()];
            return new Row(
                    0,
                    position,
                    new double[] {1},
                    0,
                    0,
                    new double[terms - 1],
                    still,
                    still,
                    new double[count(Part.DIRECTIONS)]);
        }
        return new Row(
                means[j] + map.shifts()[j][0],
                positions[map.factor().members()[j][0]] + 1,
                map.factor().rows()[j],
                map.links().links()[j],
                map.links().decays()[j],
                Arrays.copyOfRange(map.shifts()[j], 1, terms),
                map.stretches()[j],
                map.innerStretches()[j],
                Indexes.numeric(count(Part.DIRECTIONS), d -> directions.vectors()[d][j]));
    }
}
