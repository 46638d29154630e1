package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult.Trust;
import io.posteriorblocks.BlockResult.Verdict;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Posteriors;
import io.posteriorblocks.internal.blocks.EarlierBlocks;
import io.posteriorblocks.internal.columns.ClassifierStage;
import io.posteriorblocks.internal.columns.ColumnWarnings;
import io.posteriorblocks.internal.correlation.TileCorrelationsStage;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import io.posteriorblocks.internal.joint.JointMoveStage;
import io.posteriorblocks.internal.output.OutputFolder;
import io.posteriorblocks.internal.output.StoredBlocks;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.survey.Survey;
import io.posteriorblocks.internal.survey.SurveyStage;
import io.posteriorblocks.internal.trust.Verdicts;
import io.posteriorblocks.internal.values.ColumnEvidence;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Needs;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.values.RunFigures;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.Collection;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** One run, from the input to the result folder. */
public final class Job {
    /** Up to this many parameters, the whole correlation is one tile, so a second core would have nothing to do. */
    private static final int MOST_PARAMETERS_IN_THREAD = WorkSizes.MIN_STRIPE;

    private final SparkRun spark;
    private final Input input;
    private final BlockOptions options;
    private final Needs needs;
    private final Messages messages = new Messages();

    private Job(SparkRun spark, Input input, BlockOptions options) {
        this.spark = spark;
        this.input = input;
        this.options = InputRules.adapt(options, input);
        this.needs = Needs.of(this.options);
    }

    /** Applies an action to a job, and releases the job's caches. A refusal from an executor is unwrapped. */
    @SuppressWarnings("UnusedException") // Spark's wrapping says nothing that the user needs.
    public static <T> T with(SparkRun spark, Input input, BlockOptions options, Function<Job, T> action) {
        try (spark) {
            return action.apply(new Job(spark, input, options));
        } catch (Exception e) {
            SparkRun.refusalIn(e).ifPresent(refusal -> {
                throw refusal;
            });
            throw e;
        }
    }

    public Result run() {
        if (!options.by().isEmpty()) {
            throw new InvalidInputException("--by gives a result for each posterior. Call runEach in place of run.");
        }
        Storage storage = new Storage(spark.hadoopConfiguration());
        Optional<OutputFolder> output = options.output().map(name -> OutputFolder.prepare(storage, options, messages));
        Source source = open();
        output.ifPresent(folder -> folder.checkHoldsNone(source.files()));
        Optional<EarlierBlocks> earlier =
                options.compareWith().flatMap(name -> StoredBlocks.read(storage, name, messages));

        Solution solution = solve(source, earlier);
        output.ifPresent(folder -> write(folder, solution, source));
        CostLimit.check(options, solution.result());
        return solution.result();
    }

    /** The same for each of the posteriors that {@code --by} tells apart. */
    public Posteriors runEach() {
        return new KeyedJob(spark, input, options, messages).run();
    }

    Solution solve(Source source, Optional<EarlierBlocks> earlier) {
        MemoryNeeds memory = new MemoryNeeds(spark.memory(), spark.sizes(), options, source);
        memory.refuseUnlessEnough();
        SolveStage solver = new SolveStage(spark, options, source, earlier, messages);
        return needs.values()
                ? fromValues(source, new RoutePlanner(spark, options, memory), solver)
                : solver.fromNames();
    }

    /** The verdict comes before the classifier, which may multiply all pairs of columns, so that a refusal is quick. */
    private Solution fromValues(Source source, RoutePlanner planner, SolveStage solver) {
        Survey survey = survey(source, planner);
        Trust trust = judge(survey.parameters());
        ColumnKinds kinds = classify(survey, planner);
        Route route = planner.plan(survey, kinds, messages);
        return solver.solve(survey, trust, kinds, route);
    }

    /** What {@link #run} would read, drop and need. */
    public String describe() {
        return options.by().isEmpty() ? describeOne() : new KeyedJob(spark, input, options, messages).describe();
    }

    String describeOne() {
        Source source = open();
        MemoryNeeds memory = new MemoryNeeds(spark.memory(), spark.sizes(), options, source);
        return DryRun.describe(spark, new RoutePlanner(spark, options, memory), messages);
    }

    /** Whether one thread would end this run sooner than Spark schedules its jobs. A search repays several cores at any size. */
    public boolean isSmall() {
        return needs.method() != Needs.Method.SEARCH
                && options.by().isEmpty()
                && InputOpener.isSmall(input, new Storage(spark.hadoopConfiguration()))
                && open().names().size() <= MOST_PARAMETERS_IN_THREAD;
    }

    Source open() {
        Source source = spark.stage(Stage.OPEN, () -> InputOpener.open(input, spark, options, messages));
        InputRules.check(options, source);
        return source;
    }

    private Survey survey(Source source, RoutePlanner planner) {
        MemoryNeeds memory = planner.memory();
        if (source instanceof SuppliedMatrix supplied) {
            return spark.stage(Stage.READ_MATRIX, () -> {
                SuppliedMatrix.Loaded loaded = supplied.loader().get();
                Parameters parameters = loaded.parameters();
                parameters.reportSetAside(source.description(), messages);
                var matrix =
                        DistributedMatrix.scatter(spark, parameters.clustered(), memory.precision(), loaded.matrix());
                return new Survey(
                        parameters,
                        ColumnEvidence.of(loaded.kinds()),
                        new TileCorrelationsStage(matrix),
                        Optional.empty());
            });
        }
        DistributedDraws draws = ((DrawSource) source).read(messages);
        if (draws.bins().whyUnordered() != null) {
            refuseUnlessSound(Trust.unknown(draws.bins().whyUnordered()));
        }
        SurveyStage stage = new SurveyStage(spark, draws, messages);
        if (!planner.alwaysNeedsMatrix()) {
            long count = spark.stage(Stage.COUNT_DRAWS, draws::count);
            if (!planner.mayNeedMatrix(count)) {
                return stage.cachingDraws(count);
            }
        }
        return stage.buildingMatrix(memory.precision(), memory.cacheLevel());
    }

    private Trust judge(Parameters parameters) {
        Trust trust = Verdicts.of(parameters);
        refuseUnlessSound(trust);
        if (trust.verdict() == Verdict.DOUBTFUL && Messages.isOwnTrialRun(messages.remarks())) {
            return new Trust(
                    trust.verdict(),
                    "The trial run mixed slowly, which can cost the tuned samplers only speed.",
                    trust.maxRhat(),
                    trust.minEss(),
                    trust.medianEss());
        }
        Collection<String> doubts = new TreeMap<>(parameters.diagnostics().doubts()).values();
        if (trust.verdict() == Verdict.DOUBTFUL) {
            messages.warn(
                    Topic.DOUBTFUL_RUN, "The trial run is doubtful, so the blocks may be chance. " + trust.reason());
        } else if (!doubts.isEmpty()) {
            messages.warn(Topic.DOUBTFUL_RUN, String.join(" ", doubts));
        }
        return trust;
    }

    private void refuseUnlessSound(Trust trust) {
        if (options.requireSound() && trust.verdict() != Verdict.SOUND) {
            throw RefusalCause.refusal(
                    RefusalCause.Code.UNSOUND,
                    "--require-sound refuses the trial run, whose verdict is " + Words.flag(trust.verdict()) + ". "
                            + trust.reason(),
                    new RunFigures(trust.verdict(), null, null));
        }
    }

    private ColumnKinds classify(Survey survey, RoutePlanner planner) {
        Parameters parameters = survey.parameters();
        ColumnKinds kinds = new ClassifierStage(spark, survey)
                .classify(
                        JointMoveStage.namedLeaders(options.leaders(), parameters.names()),
                        planner.classifierScope(survey));
        if (needs.advice()) {
            ColumnWarnings.warn(parameters.clusteredNames(), kinds, messages);
        }
        return kinds;
    }

    private void write(OutputFolder folder, Solution solution, Source source) {
        Result result = solution.result();
        Provenance provenance = Provenance.of(spark, options, source.files());
        folder.publish(files -> {
            spark.perform(Stage.WRITE_REPORT, () -> files.writeReport(result, solution.dependence(), provenance));
            spark.perform(Stage.WRITE_BLOCKS, () -> files.writeTables(result, solution.dependence()));
            solution.toSave()
                    .ifPresent(saved -> spark.perform(Stage.SAVE_CORRELATION, () -> files.writeCorrelation(saved)));
            files.writeJson(result, provenance);
        });
    }
}
