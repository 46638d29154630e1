package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.Posteriors;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.keyed.KeyColumns;
import io.posteriorblocks.internal.input.keyed.KeyedDraws;
import io.posteriorblocks.internal.output.KeyedFolder;
import io.posteriorblocks.internal.output.OutputFolder;
import io.posteriorblocks.internal.output.StoredPosteriors;
import io.posteriorblocks.internal.result.KeyedResult;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One run on the posteriors that {@code --by} tells apart. Those that fit in a task are solved there, many at a time. Each of the
 * others then runs through the stages on all executors.
 */
@SuppressWarnings("serial")
record KeyedJob(SparkRun spark, Input input, BlockOptions options, Messages messages) {
    /** About what a task returns for one posterior. */
    private static final long OUTCOME_BYTES = 2048;

    Posteriors run() {
        if (options.by().isEmpty() || options.output().isEmpty()) {
            throw new InvalidInputException("runEach needs --by, and --output for the executors to write to.");
        }
        Storage storage = new Storage(spark.hadoopConfiguration());
        OutputFolder output = OutputFolder.prepare(storage, options, messages);
        Optional<StoredPosteriors> compared =
                options.compareWith().flatMap(folder -> StoredPosteriors.read(storage, folder, options.by(), messages));
        Optional<StoredPosteriors> earlier = compared.or(() -> replaced(storage));
        KeyedDraws draws = open();
        output.checkHoldsNone(draws.files());

        KeyedResult result =
                output.publish(draws.columns(), folder -> fill(folder, draws, earlier, compared.isPresent()));
        CostLimit.check(options, result);
        return result;
    }

    private KeyedResult fill(KeyedFolder folder, KeyedDraws draws, Optional<StoredPosteriors> earlier, boolean compares)
            throws IOException {
        List<List<String>> labels = draws.keys().stream()
                .map(draws.columns()::values)
                .map(KeyColumns::labels)
                .toList();
        StoredPosteriors.Blocks compared = compares ? earlier.orElseThrow().blocks(spark, labels) : null;
        Outcomes outcomes = solve(draws, new PartSolver(options.toMap(), folder.target(), compared), folder);
        List<Posterior> all = Indexes.list(
                labels.size(),
                number -> outcomes.settle(
                        number,
                        options.requireSound()
                                && earlier.isPresent()
                                && earlier.get().has(labels.get(number))));
        messages.addAll(outcomes.remarks().remarks());
        List<String> gone = earlier.map(stored -> stored.beyond(labels)).orElse(List.of());
        if (!gone.isEmpty()) {
            messages.warn(
                    Topic.POSTERIORS_GONE,
                    "The draws lack " + Words.count(gone.size(), "posterior")
                            + " of the earlier result, whose blocks this one lacks too: " + Words.list(gone) + ".");
        }
        KeyedResult result = new KeyedResult(
                draws.columns(),
                all,
                folder.output().toString(),
                draws.description(),
                messages.remarks(),
                gone.size(),
                spark.sizes().cores());
        refuseUnlessAnySolved(result, outcomes);
        if (earlier.isPresent()) {
            folder.keep(earlier.get(), all);
        }
        folder.finish(result, Provenance.of(spark, options, draws.files()));
        return result;
    }

    /** Counts the posteriors, and says what a run would do with the first. */
    String describe() {
        KeyedDraws draws = open();
        String first = Job.with(spark.another(), draws.distributed(0), options, Job::describeOne);
        return "Posteriors: " + Words.number(draws.keys().size()) + " by " + Words.list(options.by()) + ", in "
                + draws.description()
                + ". The draws of " + Words.number(fittingInTasks(draws).length)
                + " fit in a task. What follows is of the first, "
                + Words.list(draws.keys().get(0)) + ".\n" + first;
    }

    private KeyedDraws open() {
        KeyedDraws draws =
                spark.stage(Stage.FIND_POSTERIORS, () -> InputOpener.openKeyed(input, spark, options, messages));
        if (draws.keys().isEmpty()) {
            throw new InvalidInputException(draws.description() + " has no rows.");
        }
        return draws;
    }

    /** The result that the run replaces, if {@code --require-sound} may have to keep its blocks. */
    private Optional<StoredPosteriors> replaced(Storage storage) {
        return options.output()
                .filter(folder -> options.requireSound() && StoredPosteriors.isIn(storage, folder))
                .flatMap(folder -> StoredPosteriors.read(storage, folder, options.by(), messages));
    }

    private int[] fittingInTasks(KeyedDraws draws) {
        long limit = spark.sizes().taskBytes();
        return Indexes.which(draws.keys().size(), number -> draws.bytes(number) <= limit);
    }

    private Outcomes solve(KeyedDraws draws, PartSolver solver, KeyedFolder folder) {
        Outcomes outcomes = new Outcomes();
        Consumer<PartSolver.Part> accept = part -> {
            outcomes.absorb(part.outcomes());
            folder.accept(part.written());
        };
        int[] small = fittingInTasks(draws);
        if (small.length > 0) {
            WorkSizes sizes = spark.sizes();
            Partitions<KeyedDraws.Assigned> dealt = draws.deal(small);
            int first = folder.reserveParts(dealt.getNumPartitions());
            spark.perform(
                    Stage.SOLVE_POSTERIORS,
                    () -> spark.collectEach(
                            dealt,
                            OUTCOME_BYTES * small.length / dealt.getNumPartitions(),
                            (task, posteriors) -> solver.inTask(first + task, posteriors, sizes),
                            accept));
        }
        for (int number :
                Indexes.which(draws.keys().size(), other -> !outcomes.byNumber().containsKey(other))) {
            accept.accept(solver.onExecutors(
                    folder.reserveParts(1),
                    new KeyedDraws.Assigned(number, draws.keys().get(number), draws.distributed(number)),
                    spark));
        }
        return outcomes;
    }

    /** A fault that all posteriors share is one of the run, and must not replace the last result. */
    private static void refuseUnlessAnySolved(KeyedResult result, Outcomes outcomes) {
        if (result.with(Posterior.Status.SOLVED).isEmpty()) {
            Posterior shown =
                    result.all().get(outcomes.unsound().stream().findFirst().orElse(0));
            throw RefusalCause.refusal(
                    outcomes.unsound().isEmpty() ? RefusalCause.Code.REFUSED : RefusalCause.Code.UNSOUND,
                    "none of the " + result.extent() + " was solved. For " + shown.name() + ": " + shown.reason(),
                    result.runFigures());
        }
    }
}
