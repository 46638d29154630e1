package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.blocks.BlockLimits;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.joint.JointMoveStage;
import io.posteriorblocks.internal.values.Needs;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.Objects;

/** Refuses the options that do not suit an input. */
final class InputRules {
    private InputRules() {}

    /** The options as they apply to this kind of input, which has not been opened yet. */
    static BlockOptions adapt(BlockOptions options, Input input) {
        boolean nameless = input instanceof Input.Count;
        if (nameless || input instanceof Input.MatrixFile || input instanceof Input.MatrixRows) {
            refuseIf(
                    !options.leaders().isEmpty(),
                    "--leaders learns the joint move from draws, and "
                            + (nameless ? "--parameters" : "a correlation matrix")
                            + " has none. Give --draws, or leave it out.");
            for (String flag : List.of(
                    "axes",
                    "burn-in",
                    "by",
                    "chains",
                    "column",
                    "coordinates",
                    "format",
                    "max-divergent",
                    "non-finite",
                    "transform",
                    "weights")) {
                refuseIf(
                        !Objects.equals(
                                options.toMap().get(flag),
                                BlockOptions.defaults().toMap().get(flag)),
                        "--" + flag + " applies to draws, and " + (nameless ? "--parameters" : "a correlation matrix")
                                + " has none. Leave it out.");
            }
        }
        if (!nameless) {
            return options;
        }
        BlockOptions sequential;
        try {
            sequential = options.toBuilder().sequential().build();
        } catch (InvalidInputException e) {
            throw new InvalidInputException("--parameters makes sequential blocks, and " + e.getMessage(), e);
        }
        refuseIf(
                Needs.of(sequential).values(),
                "--parameters gives no data for --forecast, --require-sound, --save-correlation or any --proposals but identity. Give --draws or --correlation.");
        return sequential;
    }

    /** Refuses options that do not suit the parameters. */
    static void check(BlockOptions options, Source source) {
        int p = source.names().size();
        refuseIf(
                p < 2,
                source.description() + " gives " + Words.count(p, "parameter") + ", and blocks need at least 2.");
        BlockLimits.groups(options, source.names());
        JointMoveStage.namedLeaders(options.leaders(), source.names());
        refuseIf(
                options.minSize() > p,
                "--min-size " + options.minSize() + " is more than the " + Words.count(p, "parameter") + ". Lower it.");
    }

    private static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw new InvalidInputException(message);
        }
    }
}
