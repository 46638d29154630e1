package io.posteriorblocks.internal.job;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.correlation.CorrelationStage;
import io.posteriorblocks.internal.correlation.DrawCorrelationsStage;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.trust.Verdicts;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Words;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the input, gives the verdict on the trial run, and builds the correlation matrix if the plan needs it. */
final class PosteriorStage {
    private PosteriorStage() {}

    static Posterior read(SparkRun spark, RunPlan plan, Messages messages) {
        Consumer<BlockResult.Trust> judge = trust -> judge(trust, plan.options(), messages);
        if (!(plan.source() instanceof DrawSource source)) {
            return spark.stage(Stage.READ_MATRIX, () -> {
                SuppliedMatrix.Loaded loaded =
                        ((SuppliedMatrix) plan.source()).loader().get();
                judge.accept(
                        Verdicts.of(loaded.parameters().checked(plan.source().description(), messages)));
                return Posterior.of(
                        CorrelationStage.of(spark, loaded.parameters(), plan.correlationPrecision(), loaded.matrix()),
                        null);
            });
        }
        DistributedDraws draws = source.read();
        Optional.ofNullable(draws.bins().whyUnordered())
                .map(BlockResult.Trust::unknown)
                .ifPresent(judge);
        long count = plan.alwaysNeedsMatrix() ? 0 : spark.stage(Stage.COUNT_CHAINS, draws::count);
        if (plan.needsMatrix(count)) {
            return Posterior.of(
                    CorrelationStage.of(
                            spark,
                            draws,
                            plan.correlationPrecision(),
                            plan.correlationLevel(),
                            messages,
                            parameters -> judge.accept(Verdicts.of(parameters))),
                    draws);
        }
        DrawCorrelationsStage cached = DrawCorrelationsStage.read(spark, draws, count, messages);
        judge.accept(Verdicts.of(cached.parameters()));
        return new Posterior(cached.parameters(), cached, null, draws);
    }

    /** The whole correlation, on the driver. */
    static SymmetricMatrix collect(SparkRun spark, Posterior posterior) {
        return spark.stage(
                Stage.COLLECT_CORRELATION,
                () -> requireNonNull(posterior.matrix()).collect(spark));
    }

    /** Warns of a doubtful trial run. With {@code --require-sound}, it refuses any that is not sound. */
    private static void judge(BlockResult.Trust trust, BlockOptions options, Messages messages) {
        if (options.requireSound() && trust.verdict() != BlockResult.Verdict.SOUND) {
            throw new InvalidInputException("--require-sound refuses the trial run, whose verdict is "
                    + Words.flag(trust.verdict()) + ". " + trust.reason());
        }
        if (trust.verdict() == BlockResult.Verdict.DOUBTFUL) {
            messages.warn("The trial run is doubtful, so the blocks may be chance. " + trust.reason());
        }
    }
}
