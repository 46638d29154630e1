package io.posteriorblocks.internal.joint;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.JointMove;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.Variables;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.stream.IntStream;

/** What to tell a user who has not asked for the joint move, or whose move was fitted to a poor trial run. */
public final class MoveRemarks {
    /** A parameter is far slower than the rest if the median ESS is this many times its own. */
    private static final double FAR_SLOWER = 4;

    private MoveRemarks() {}

    /** Suggests the move where a few parameters are far slower than the rest. */
    public static void suggestMove(Parameters parameters, BlockResult.Trust trust, Messages messages) {
        int[] clustered = parameters.clustered();
        double limit = trust.medianEss().orElse(0) / FAR_SLOWER;
        int[] slow = IntStream.of(clustered)
                .filter(position -> ess(parameters, position) < limit)
                .toArray();
        if (slow.length == 0 || slow.length > Math.max(Variables.SMALL, clustered.length / 20)) {
            return;
        }
        List<String> names = IntStream.of(Indexes.order(slow.length, k -> ess(parameters, slow[k])))
                .mapToObj(k -> parameters.names().get(slow[k]))
                .toList();
        messages.note(
                Topic.FEW_SLOW_PARAMETERS,
                "A few parameters are far slower than the rest: " + Words.list(names)
                        + ". If many others depend on them, no block can help, but the joint move of --leaders auto can.");
    }

    /** A run that needs the move is often doubtful, and its move is a first guess. */
    public static void suggestSecondRound(JointMove move, BlockResult.Trust trust, Messages messages) {
        if (trust.verdict() == BlockResult.Verdict.DOUBTFUL) {
            messages.add(Remark.note(
                            Topic.SECOND_ROUND,
                            "The joint move is exact although the trial run is doubtful. A second round will improve it: sample with it, and give those draws with")
                    .suggesting(
                            "--leaders",
                            move.leaders().stream().map(JointMove.Leader::name).toList(),
                            " --leaders auto."));
        }
    }

    private static double ess(Parameters parameters, int position) {
        return parameters.diagnostics().byPosition().get(position).ess();
    }
}
