package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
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
import io.posteriorblocks.internal.result.RemarkTally;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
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
        Optional<StoredPosteriors> earlier = earlier(storage);
        KeyedDraws draws = open();
        output.checkHoldsNone(draws.files());

        KeyedResult result = output.publish(draws.columns(), folder -> fill(folder, output, draws, earlier));
        CostLimit.check(options, result);
        return result;
    }

    private KeyedResult fill(
            KeyedFolder folder, OutputFolder output, KeyedDraws draws, Optional<StoredPosteriors> earlier)
            throws IOException {
        List<List<String>> labels = draws.keys().stream()
                .map(draws.columns()::values)
                .map(KeyColumns::labels)
                .toList();
        StoredPosteriors.Blocks compared = options.compareWith().isPresent() && earlier.isPresent()
                ? earlier.get().blocks(spark, labels)
                : null;
        RemarkTally remarks = new RemarkTally();
        List<Posterior> outcomes =
                solve(draws, new PartSolver(options.toMap(), folder.target(), compared), folder, remarks);
        List<Posterior> all = Indexes.list(
                outcomes.size(),
                number -> settle(
                        number,
                        outcomes.get(number),
                        earlier.isPresent() && earlier.get().has(labels.get(number)),
                        remarks));
        messages.addAll(remarks.remarks());
        int gone = earlier.map(stored -> stored.countBeyond(labels)).orElse(0);
        KeyedResult result = new KeyedResult(
                draws.columns(),
                all,
                output.path().toString(),
                draws.description(),
                messages.remarks(),
                gone,
                spark.sizes().cores());
        refuseUnlessAnySolved(result);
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

    /** Without {@code --compare-with}, {@code --require-sound} keeps blocks of the result that the run replaces. */
    private Optional<StoredPosteriors> earlier(Storage storage) {
        return options.compareWith()
                .or(() -> options.output()
                        .filter(folder -> options.requireSound() && StoredPosteriors.isIn(storage, folder)))
                .flatMap(folder -> StoredPosteriors.read(storage, folder, options.by(), messages));
    }

    private int[] fittingInTasks(KeyedDraws draws) {
        long limit = spark.sizes().taskBytes();
        return Indexes.which(draws.keys().size(), number -> draws.bytes(number) <= limit);
    }

    private List<Posterior> solve(KeyedDraws draws, PartSolver solver, KeyedFolder folder, RemarkTally remarks) {
        Map<Integer, Posterior> outcomes = new TreeMap<>();
        Consumer<SolvedPart> accept = part -> {
            outcomes.putAll(part.outcomes());
            remarks.absorb(part.remarks());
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
        for (int number : Indexes.which(draws.keys().size(), other -> !outcomes.containsKey(other))) {
            accept.accept(solver.onExecutors(
                    folder.reserveParts(1),
                    new KeyedDraws.Assigned(number, draws.keys().get(number), draws.distributed(number)),
                    spark));
        }
        return List.copyOf(outcomes.values());
    }

    /** Decides whether a refused posterior keeps its earlier blocks, and tells the user of it. */
    private Posterior settle(int number, Posterior outcome, boolean hasEarlier, RemarkTally remarks) {
        if (outcome.status() == Posterior.Status.SOLVED) {
            return outcome;
        }
        boolean kept = hasEarlier && options.requireSound();
        remarks.add(
                number,
                outcome,
                List.of(
                        kept
                                ? Remark.warning(
                                        Topic.POSTERIOR_KEPT, "The earlier blocks were kept, since " + outcome.reason())
                                : Remark.warning(
                                        Topic.POSTERIOR_REFUSED, "There are no blocks, since " + outcome.reason())));
        return kept
                ? new Posterior(outcome.by(), Posterior.Status.KEPT, outcome.verdict(), outcome.reason(), null)
                : outcome;
    }

    /** A fault that all posteriors share is one of the run, and must not replace the last result. */
    private void refuseUnlessAnySolved(KeyedResult result) {
        if (result.with(Posterior.Status.SOLVED).isEmpty()) {
            Posterior first = result.all().get(0);
            String message =
                    "none of the " + result.extent() + " was solved. For " + first.name() + ": " + first.reason();
            throw first.verdict() == BlockResult.Verdict.DOUBTFUL
                    ? RefusalCause.refusal(RefusalCause.Code.UNSOUND, message, result)
                    : new InvalidInputException(message);
        }
    }
}
