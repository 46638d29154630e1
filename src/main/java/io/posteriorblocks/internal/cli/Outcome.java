package io.posteriorblocks.internal.cli;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.internal.options.Flags;
import io.posteriorblocks.internal.result.KeyedResult;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.values.RunFigures;
import java.util.Optional;

/** What a command gave. */
sealed interface Outcome {
    /** What to tell the user. */
    String text();

    default RunFigures figures() {
        return RunFigures.NONE;
    }

    /** Whether some posteriors got no new blocks. */
    default boolean isPartial() {
        return false;
    }

    /** The help or the version, if the flags ask for either. */
    static Optional<Outcome> help(Flags flags) {
        if (flags.has("--help")) {
            return Optional.of(new Help(flags.usage()));
        }
        return flags.has("--version")
                ? Optional.of(new Help("Posterior Blocks " + Provenance.release() + "\n"))
                : Optional.empty();
    }

    static Outcome ofRun(PosteriorBlocks blocks, Flags flags, BlockOptions options) {
        if (flags.has("--dry-run")) {
            return new DryRun(blocks.dryRun(options));
        }
        return options.by().isEmpty()
                ? new One((Result) blocks.run(options))
                : new Several((KeyedResult) blocks.runEach(options));
    }

    record Help(String text) implements Outcome {}

    record DryRun(String text) implements Outcome {}

    record One(Result result) implements Outcome {
        @Override
        public String text() {
            return result.summary();
        }

        @Override
        public RunFigures figures() {
            return result.runFigures();
        }
    }

    record Several(KeyedResult result) implements Outcome {
        @Override
        public String text() {
            return result.summary();
        }

        @Override
        public RunFigures figures() {
            return result.runFigures();
        }

        @Override
        public boolean isPartial() {
            return result.with(Posterior.Status.SOLVED).size() < result.all().size();
        }
    }
}
