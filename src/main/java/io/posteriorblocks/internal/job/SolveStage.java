package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BlockResult.Trust;
import io.posteriorblocks.internal.blocks.EarlierBlocks;
import io.posteriorblocks.internal.coordinates.Coordinates;
import io.posteriorblocks.internal.coordinates.CoordinatesStage;
import io.posteriorblocks.internal.correlation.StrongestCorrelations;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.joint.Columns;
import io.posteriorblocks.internal.joint.JointMoveStage;
import io.posteriorblocks.internal.joint.MoveRemarks;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.output.CorrelationToSave;
import io.posteriorblocks.internal.report.Dependence;
import io.posteriorblocks.internal.report.DependenceStage;
import io.posteriorblocks.internal.result.BlockChoice;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.sampling.ProposalCovariances;
import io.posteriorblocks.internal.sampling.SamplerAdvice;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.survey.Survey;
import io.posteriorblocks.internal.trust.Verdicts;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.MoveFit;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The last step of a run: the blocks, and all that the options ask for beside them. It decides nothing about the route. */
record SolveStage(
        SparkRun spark, BlockOptions options, Source source, Optional<EarlierBlocks> earlier, Messages messages) {
    /** For a run that reads no values, and so has sequential blocks and at most identity proposals. */
    Solution fromNames() {
        Parameters parameters = Parameters.named(source.names(), "No draws were read.");
        BlockChoice choice = BlockRules.of(options, parameters, messages).sequential();
        List<double[][]> proposals =
                options.proposals().isPresent() ? ProposalCovariances.identity(choice.blocking()) : List.of();
        Result result = Result.of(
                source.description(),
                parameters,
                Verdicts.of(parameters),
                OptionalLong.empty(),
                choice,
                SamplerAdvice.of(proposals),
                earlier.map(
                        blocks -> blocks.compareWith(choice.blocking(), parameters.names(), OptionalDouble.empty())),
                messages.remarks(),
                0);
        return new Solution(result, null, Optional.empty());
    }

    Solution solve(Survey survey, Trust trust, ColumnKinds kinds, Route route) {
        Parameters parameters = survey.parameters();
        BlockRules rules = BlockRules.of(options, parameters, messages);
        Optional<MoveFit> move = survey.draws().flatMap(draws -> jointMove(draws, parameters, kinds, trust));
        Optional<Coordinates> coordinates = options.coordinates()
                ? survey.draws().map(draws -> coordinates(draws, parameters, kinds, move))
                : Optional.empty();
        BlockChoice choice = new BlockStage(spark, rules, route).choose();
        SamplerAdvice advice = new AdviceStage(spark, rules, kinds, route, choice.blocking())
                .advise()
                .with(move, coordinates);
        remarkOnArithmetic(route);
        Result result = Result.of(
                source.description(),
                parameters,
                trust,
                survey.draws().isPresent() ? OptionalLong.of(parameters.draws()) : OptionalLong.empty(),
                choice,
                advice,
                earlier.map(blocks -> compare(
                        blocks, choice, parameters, advice.forecast() == null ? Optional.empty() : route.inverse())),
                messages.remarks(),
                spark.sizes().cores());
        Dependence dependence =
                options.output().isPresent() && options.by().isEmpty() ? dependence(route, parameters, choice) : null;
        if (!options.saveCorrelation()) {
            return new Solution(result, dependence, Optional.empty());
        }
        SymmetricMatrix collected = route.correlations().collectMatrix(spark);
        return new Solution(
                result,
                dependence,
                Optional.of(new CorrelationToSave(parameters, kinds, collected, route.drawsForInverse())));
    }

    private Optional<MoveFit> jointMove(DistributedDraws draws, Parameters parameters, ColumnKinds kinds, Trust trust) {
        if (options.leaders().isEmpty()) {
            if (!options.coordinates()) {
                MoveRemarks.suggestMove(parameters, trust, messages);
            }
            return Optional.empty();
        }
        JointMoveStage stage = new JointMoveStage(spark, draws, parameters, kinds, messages);
        Optional<MoveFit> move = spark.stage(Stage.JOINT_MOVE, () -> stage.fit(options.leaders()));
        move.ifPresent(fit -> MoveRemarks.suggestSecondRound(fit.move(), trust, messages));
        return move;
    }

    /** Unless the user has asked for a joint move, one is fitted only to find its leaders. */
    private Coordinates coordinates(
            DistributedDraws draws, Parameters parameters, ColumnKinds kinds, Optional<MoveFit> asked) {
        Optional<MoveFit> move = options.leaders().isEmpty()
                ? spark.stage(
                        Stage.JOINT_MOVE,
                        new JointMoveStage(spark, draws, parameters, kinds, new Messages())::fitAutomatically)
                : asked;
        int[] leaders = move.stream()
                .flatMap(fit -> fit.move().leaders().stream())
                .mapToInt(leader -> leader.position() - 1)
                .toArray();
        return CoordinatesStage.fit(
                spark,
                draws,
                Columns.of(parameters, kinds),
                leaders,
                options.maxSize().orElse(CoordinatesStage.USUAL_BLOCK_SIZE));
    }

    private void remarkOnArithmetic(Route route) {
        if (route.correlations()
                .heldMatrix()
                .filter(matrix -> matrix.precision() != options.precision())
                .isPresent()) {
            messages.note(
                    Topic.DOUBLE_PRECISION_KEPT,
                    "The correlation stays in double precision, which proposals, the forecast, --min-size and --save-correlation need.");
        }
        for (String name : spark.blasUsed()) {
            if (name.startsWith(Blas.SLOW)) {
                messages.warn(
                        Topic.SLOW_BLAS,
                        "The products ran on the BLAS of " + name
                                + ". The blocks are the same, but it is several times slower. Install openblas-threads on RHEL and its kin, or libopenblas0-pthread on Debian and Ubuntu, on every node.");
            }
        }
    }

    /** The earlier blocks get a cost where the present ones have a forecast. */
    private BlockResult.Comparison compare(
            EarlierBlocks blocks, BlockChoice choice, Parameters parameters, Optional<ChosenInverse> forecast) {
        List<String> names = parameters.clusteredNames();
        OptionalDouble cost = forecast.stream()
                .map(ChosenInverse::estimate)
                .mapToDouble(inverse -> inverse.ofMovable(names.size())
                        .cost(blocks.appliedTo(names).among(inverse.movable(names.size())), options.cost()))
                .findFirst();
        return blocks.compareWith(choice.blocking(), names, cost);
    }

    /** What the report draws of the correlation, if the run has the matrix or the strongest correlations. */
    private @Nullable Dependence dependence(Route route, Parameters parameters, BlockChoice choice) {
        Optional<StrongestCorrelations> strongest = route.inverse().flatMap(ChosenInverse::strongest);
        Optional<DistributedMatrix> matrix = route.correlations().heldMatrix();
        if (matrix.isPresent()) {
            return spark.stage(
                    Stage.HEAT_MAP, () -> DependenceStage.of(spark, matrix.get(), strongest, parameters, choice));
        }
        return strongest
                .map(lists -> spark.stage(Stage.HEAT_MAP, () -> DependenceStage.of(lists, parameters, choice)))
                .orElse(null);
    }
}
