package io.posteriorblocks.internal.job;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.result.KeyedResult;
import io.posteriorblocks.internal.result.RemarkTally;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Topic;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How some posteriors fared, as a task returns it and the driver adds it up.
 *
 * @param byNumber lacks a posterior that was too wide for its task
 * @param unsound the numbers of those that {@code --require-sound} refused
 */
@SuppressWarnings("serial")
record Outcomes(Map<Integer, Posterior> byNumber, Set<Integer> unsound, RemarkTally remarks) implements Serializable {
    Outcomes() {
        this(new HashMap<>(), new TreeSet<>(), new RemarkTally());
    }

    void addSolved(int number, Map<String, @Nullable Object> by, Result result) {
        Posterior solved = KeyedResult.solved(by, result);
        byNumber.put(number, solved);
        remarks.add(number, solved, result.remarks());
    }

    void addRefused(int number, Map<String, @Nullable Object> by, InvalidInputException refusal) {
        Optional<BlockResult.Verdict> judged =
                RefusalCause.of(refusal).map(cause -> cause.figures().verdict());
        if (judged.isPresent()) {
            unsound.add(number);
        }
        BlockResult.Verdict verdict = judged.orElse(BlockResult.Verdict.UNKNOWN);
        byNumber.put(
                number,
                new Posterior(by, Posterior.Status.REFUSED, verdict, String.valueOf(refusal.getMessage()), null));
    }

    void absorb(Outcomes other) {
        byNumber.putAll(other.byNumber);
        unsound.addAll(other.unsound);
        remarks.absorb(other.remarks);
    }

    /** A posterior's final row. One that was refused gets a warning, and keeps its earlier blocks if it may. */
    Posterior settle(int number, boolean mayKeep) {
        Posterior outcome = requireNonNull(byNumber.get(number));
        if (outcome.status() == Posterior.Status.SOLVED) {
            return outcome;
        }
        remarks.add(
                number,
                outcome,
                List.of(
                        mayKeep
                                ? Remark.warning(
                                        Topic.POSTERIOR_KEPT, "The earlier blocks were kept, since " + outcome.reason())
                                : Remark.warning(
                                        Topic.POSTERIOR_REFUSED, "There are no blocks, since " + outcome.reason())));
        return mayKeep
                ? new Posterior(outcome.by(), Posterior.Status.KEPT, outcome.verdict(), outcome.reason(), null)
                : outcome;
    }
}
