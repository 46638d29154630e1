package io.posteriorblocks.internal.job;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.result.KeyedResult;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.values.RunFigures;
import io.posteriorblocks.internal.wording.Words;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Fails a run that has been written, if {@code --max-cost-ratio} finds that the blocks in use have become too costly. */
final class CostLimit {
    private CostLimit() {}

    static void check(BlockOptions options, Result result) {
        if (options.maxCostRatio().isPresent()) {
            check(options, KeyedResult.figures(result).costRatio().orElse(0), "", result::runFigures);
        }
    }

    static void check(BlockOptions options, KeyedResult result) {
        ToDoubleFunction<Posterior> ratio =
                posterior -> requireNonNull(posterior.figures()).costRatio().orElse(0);
        Posterior worst = Collections.max(result.with(Posterior.Status.SOLVED), Comparator.comparingDouble(ratio));
        check(options, ratio.applyAsDouble(worst), " of " + worst.name(), result::runFigures);
    }

    private static void check(BlockOptions options, double ratio, String whose, Supplier<RunFigures> figures) {
        double limit = options.maxCostRatio().orElse(Double.POSITIVE_INFINITY);
        if (ratio > limit) {
            throw RefusalCause.refusal(
                    RefusalCause.Code.EARLIER_BLOCKS_WORSE,
                    "the earlier blocks" + whose + " would cost " + Words.rounded(ratio)
                            + " times as much as the new ones, which is beyond --max-cost-ratio " + Words.rounded(limit)
                            + "."
                            + options.output()
                                    .map(folder -> " The new result is in " + folder + ".")
                                    .orElse(""),
                    figures.get());
        }
    }
}
