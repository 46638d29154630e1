package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.correlation.Screening;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.joint.Columns;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SerializedValue;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.survey.Survey;
import io.posteriorblocks.internal.survey.SurveyStage;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * Fits the coordinates part by part: scales, leaders, links along series, blocks, and directions. A part stays only if it
 * raises the log density of the held-out draws.
 */
@SuppressWarnings("serial")
public final class CoordinatesStage {
    /**
     * The largest block, unless the user sets one. A block of d columns costs d operations for each member in every
     * evaluation of the map.
     */
    public static final int USUAL_BLOCK_SIZE = 20;

    /** With fewer draws, the held-out fifth could not choose between two maps. */
    private static final int LEAST_DRAWS = 50;

    /** The gain in the mean log density for which a part stays. It is that of a pair with a correlation of 0.3. */
    private static final double CLEAR_GAIN = 0.05;

    /**
     * If the leaders alone change the mean log density by more than this, series and blocks are fitted only to the
     * better map. Otherwise they are fitted both with and without leaders.
     */
    private static final double DECISIVE_GAIN = 1;

    /** Each leader adds p numbers to every evaluation of the map, and each term as many. */
    private static final int MOST_LEADERS = 16;

    private static final int MOST_TERMS = 48;

    /** Very many parameters get fewer terms, down to those of 4 leaders, so that a task keeps about this many sums. */
    private static final int SUMS = 8_000_000;

    private static final int FEWEST_TERMS = 5;

    /**
     * The first Newton step finds the shifts, and the second finds the stretches from the residuals of the shifts. Both
     * steps are taken again once series and blocks are fitted.
     */
    private static final int STEPS = 2;

    /** Steps go on while a stretch changes by more than this for one standard deviation, as in a deep funnel. */
    private static final double SETTLED = 0.02;

    private static final int MOST_STEPS = 8;

    private final SparkRun spark;
    private final DistributedDraws draws;
    private final Columns columns;
    private final Rows.Reader reader;
    private final PassStage passes;
    private final Noise noise;

    /** A map, and each column's mean log density in the held-out draws. */
    private record Scored(TriangularMap map, double[] scores) {
        double gainOver(Scored other) {
            return StatUtils.sumDifference(scores, other.scores);
        }

        boolean clearlyBeats(Scored other, int[] columns) {
            return IntStream.of(columns)
                            .mapToDouble(j -> scores[j] - other.scores[j])
                            .sum()
                    > CLEAR_GAIN;
        }
    }

    private CoordinatesStage(SparkRun spark, DistributedDraws draws, Columns columns) {
        this.spark = spark;
        this.draws = draws;
        this.columns = columns;
        this.reader = new Rows.Reader(
                columns.positions(), columns.parameters().means(), draws.bins().count());
        this.passes = PassStage.of(spark, draws, reader);
        this.noise = Noise.of(columns.parameters());
    }

    /**
     * Fits the columns that are neither discrete nor derived.
     *
     * @param leaders the 0-based positions of the joint move's leaders
     * @param mostSize the most members of a block
     */
    public static Coordinates fit(
            SparkRun spark, DistributedDraws draws, Columns clustered, int[] leaders, int mostSize) {
        Columns columns = clustered.movable();
        if (columns.count() < 2 || columns.parameters().effectiveDraws() < LEAST_DRAWS) {
            throw new InvalidInputException(
                    "--coordinates needs " + LEAST_DRAWS + " draws of 2 continuous parameters, and there are "
                            + Words.count((long) columns.parameters().effectiveDraws(), "draw") + " of "
                            + Words.number(columns.count()) + ".");
        }
        int[] own = IntStream.of(leaders)
                .map(at -> Arrays.binarySearch(columns.positions(), at))
                .toArray();
        return new CoordinatesStage(spark, draws, columns).fit(own, mostSize);
    }

    private Coordinates fit(int[] ofJointMove, int mostSize) {
        Scored scales = spark.stage(Stage.FIT_SCALES, () -> scored(step(start(new int[0]), noise)));
        Optional<Scored> led = spark.stage(Stage.FIT_LEADERS, () -> withLeaders(ofJointMove));
        double gain = led.orElse(scales).gainOver(scales);
        Scored best = linked(gain > DECISIVE_GAIN ? led.orElseThrow() : scales, mostSize);
        if (led.isPresent() && Math.abs(gain) <= DECISIVE_GAIN) {
            Scored other = linked(led.get(), mostSize);
            best = other.gainOver(best) > CLEAR_GAIN ? other : best;
        }
        TriangularMap map = best.map();
        Directions directions = Directions.canFit(map.size(), noise.draws())
                ? spark.stage(Stage.FIT_DIRECTIONS, () -> directions(map))
                : Directions.NONE;
        return new Coordinates(columns.positions(), reader.means(), map, directions, best.gainOver(scales));
    }

    private TriangularMap start(int[] leaders) {
        return TriangularMap.start(
                leaders, BlockFactor.diagonal(columns.parameters().deviations()));
    }

    private Optional<Scored> withLeaders(int[] ofJointMove) {
        int mostTerms = IntStream.rangeClosed(FEWEST_TERMS, MOST_TERMS)
                .filter(terms -> LeaderStep.sumsFor(terms) <= SUMS / columns.count())
                .max()
                .orElse(FEWEST_TERMS);
        LeaderChoice choice = LeaderChoice.of(ofJointMove, columns.variables(), Math.min(MOST_LEADERS, mostTerms - 1));
        if (choice.candidates().length == 0) {
            return Optional.empty();
        }
        TriangularMap linear = steps(start(choice.choose(passes.fittedMeans(choice), noise)), noise);
        TriangularMap map =
                linear.with(LeaderStep.withCurves(linear, columns.parameters().deviations(), mostTerms));
        for (int steps = STEPS; steps < MOST_STEPS; steps++) {
            TriangularMap before = map;
            map = step(map, noise);
            if (steps > STEPS && largestChange(before, map) < SETTLED) {
                break;
            }
        }
        return Optional.of(scored(map));
    }

    private double largestChange(TriangularMap before, TriangularMap after) {
        int[] leaders = after.leaders().columns();
        double[] deviations =
                Indexes.numeric(leaders.length, l -> columns.parameters().deviations()[leaders[l]]);
        return IntStream.range(0, after.size())
                .mapToDouble(j -> MathArrays.distanceInf(
                        MathArrays.ebeMultiply(deviations, before.stretches()[j]),
                        MathArrays.ebeMultiply(deviations, after.stretches()[j])))
                .max()
                .orElseThrow();
    }

    /**
     * Adds the series and the blocks that raise the held-out density, and then fits the leaders' coefficients again.
     */
    private Scored linked(Scored unlinked, int mostSize) {
        Scored series = spark.stage(Stage.FIT_SERIES, () -> withSeries(unlinked));
        Survey survey = surveyInnovations(series.map());
        Noise ofInnovations = Noise.of(survey.parameters());
        float floor = Math.max(
                BlockFit.LEAST_CORRELATION, Screening.of(survey.parameters()).floor());
        StrongestCorrelations strongest =
                spark.stage(Stage.CANDIDATES, () -> survey.correlations().findStrongest(spark, Screening.above(floor)));
        return spark.stage(Stage.FIT_BLOCKS, () -> {
            Scored blocks = withBlocks(
                    series,
                    BlockFit.of(series.map(), strongest, survey.parameters().clustered(), ofInnovations, mostSize));
            if (blocks.map().leaders().count() == 0) {
                return blocks;
            }
            Scored again = scored(steps(blocks.map(), ofInnovations));
            return again.gainOver(blocks) > 0 ? again : blocks;
        });
    }

    private Scored withSeries(Scored without) {
        SeriesFit fit = SeriesFit.of(without.map(), columns);
        List<SeriesFit.Series> found = fit.find(passes.fittedMeans(fit), columns.variables(), noise);
        if (found.isEmpty()) {
            return without;
        }
        Scored all = scored(fit.with(found));
        List<SeriesFit.Series> kept = found.stream()
                .filter(series -> all.clearlyBeats(without, series.columns()))
                .toList();
        return kept.size() == found.size() ? all : scored(fit.with(kept));
    }

    private Scored withBlocks(Scored without, BlockFit fit) {
        List<int[]> blocks = fit.blocks();
        if (blocks.isEmpty()) {
            return without;
        }
        double[][] means = passes.fittedMeans(fit);
        Scored all = scored(fit.with(Indexes.integer(blocks.size(), b -> b), means));
        int[] kept = Indexes.which(blocks.size(), b -> all.clearlyBeats(without, blocks.get(b)));
        return kept.length == blocks.size() ? all : scored(fit.with(kept, means));
    }

    /** Surveys the innovations of all draws, as if a sampler had written them. */
    private Survey surveyInnovations(TriangularMap map) {
        Supplier<SerializedValue<Rows.Reader>> sharedReader = spark.share(new SerializedValue<>(reader));
        Supplier<SerializedValue<TriangularMap>> sharedMap = spark.share(new SerializedValue<>(map));
        Partitions<DrawChunk> chunks = draws.chunks().mapPartitions(some -> {
            Rows.Reader ownReader = sharedReader.get().open();
            TriangularMap ownMap = sharedMap.get().open();
            return Iterators.map(some, chunk -> {
                double[][] lines = ownMap.innovations(ownReader.read(chunk, Rows.Part.ALL));
                return chunk.with(lines.length, MathArrays.concatenate(lines));
            });
        });
        Parameters parameters = columns.parameters();
        DistributedDraws innovations = new DistributedDraws(
                draws.description(),
                parameters.names(),
                parameters.scales(),
                draws.bins(),
                draws.origin(),
                draws.storedRows(),
                chunks);
        return new SurveyStage(spark, innovations, new Messages()).cachingDraws(parameters.draws());
    }

    private Directions directions(TriangularMap map) {
        Pass pass = new Directions.Covariance(map);
        return Directions.of(
                spark.blas().get(),
                map.size(),
                passes.fittedMeans(pass)[0],
                passes.heldOutMeans(pass)[0],
                Rows.Part.HELD_OUT.share * columns.parameters().drawsForCorrelations());
    }

    private TriangularMap steps(TriangularMap start, Noise own) {
        return Stream.iterate(start, map -> step(map, own))
                .skip(STEPS)
                .findFirst()
                .orElseThrow();
    }

    private TriangularMap step(TriangularMap map, Noise own) {
        LeaderStep step = new LeaderStep(map);
        return step.take(passes.fittedMeans(step), columns, own);
    }

    private Scored scored(TriangularMap map) {
        return new Scored(map, passes.heldOutMeans(new LogDensities(map))[0]);
    }
}
