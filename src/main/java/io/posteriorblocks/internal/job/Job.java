package io.posteriorblocks.internal.job;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.blocks.BlockLimits;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.blocks.CandidateRange;
import io.posteriorblocks.internal.blocks.EarlierBlocks;
import io.posteriorblocks.internal.distance.DistanceStage;
import io.posteriorblocks.internal.distance.Distances;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.Entries;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.neighbours.GraphSearchStage;
import io.posteriorblocks.internal.neighbours.NeighbourPrecision;
import io.posteriorblocks.internal.neighbours.NeighbourStage;
import io.posteriorblocks.internal.output.OutputFolder;
import io.posteriorblocks.internal.output.ResultFiles;
import io.posteriorblocks.internal.output.StoredBlocks;
import io.posteriorblocks.internal.report.Dependence;
import io.posteriorblocks.internal.report.DependenceStage;
import io.posteriorblocks.internal.result.BlockChoice;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.sampling.DensePrecision;
import io.posteriorblocks.internal.sampling.MixingModel;
import io.posteriorblocks.internal.sampling.Precision;
import io.posteriorblocks.internal.sampling.SamplerAdvice;
import io.posteriorblocks.internal.sampling.SearchStage;
import io.posteriorblocks.internal.silhouette.SilhouetteStage;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Stage;
import io.posteriorblocks.internal.spark.StageRunner;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.tree.TreeStage;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run, from the input to the result folder. */
public final class Job {
    private final SparkRun spark;
    private final Input input;
    private final BlockOptions options;
    private final Messages messages = new Messages();

    private Job(SparkRun spark, Input input, BlockOptions options) {
        this.spark = spark;
        this.input = input;
        this.options = RunPlan.adapt(options, input);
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
        Storage storage = new Storage(spark.hadoopConfiguration());
        Optional<OutputFolder> output = options.output().map(name -> OutputFolder.prepare(storage, options, messages));
        RunPlan plan = open();
        output.ifPresent(folder -> folder.checkHoldsNone(plan.source().files()));
        plan.checkMemory();
        Optional<EarlierBlocks> earlier =
                options.compareWith().flatMap(name -> StoredBlocks.read(storage, name, messages));
        if (!plan.needsValues()) {
            return fromNamesAlone(plan.source(), earlier, output);
        }

        Posterior posterior = PosteriorStage.read(spark, plan, messages);
        if (posterior.matrix() != null && plan.correlationPrecision() != options.precision()) {
            messages.note(
                    "The correlation stays in double precision, which proposals, the forecast, --min-size and --save-correlation need.");
        }
        Parameters parameters = posterior.parameters();
        BlockRules rules = BlockRules.of(options, parameters, messages);
        InverseStage.Estimate inverse = plan.needsInverse() ? InverseStage.of(spark, plan, posterior, messages) : null;
        Precision precision = inverse == null ? null : inverse.precision();

        BlockChoice choice;
        if (plan.isSearching() && precision instanceof NeighbourPrecision neighbours) {
            choice = rules.searched(GraphSearchStage.search(spark, neighbours, rules.limits(), options.cost()), null);
        } else if (plan.isSearching() || plan.cutsTree()) {
            choice = fromTree(plan, posterior, rules, precision);
        } else {
            choice = options.groupBy()
                    .map(part -> rules.withinLimits(rules.byName(part, null), () -> closeness(posterior)))
                    .orElseGet(rules::sequential);
        }

        SamplerAdvice advice = new AdviceStage(spark, options, posterior, messages).advise(choice.blocking(), inverse);
        BlockResult.Comparison comparison =
                compare(earlier, choice.blocking(), parameters, advice.forecast() == null ? null : precision);
        spark.blasUsed().stream()
                .filter(name -> !name.equals(Blas.TUNED))
                .forEach(name -> messages.warn("The products ran on the BLAS of " + name
                        + ". The blocks are the same, but it is several times slower."));
        OptionalLong draws = posterior.draws() == null ? OptionalLong.empty() : OptionalLong.of(parameters.draws());
        Result result =
                new Result(plan.source().description(), parameters, draws, choice, advice, comparison, messages);
        output.ifPresent(folder -> write(
                folder,
                result,
                plan.source(),
                dependence(posterior, precision, result.choice()),
                saving(plan, posterior, inverse)));
        return result;
    }

    private Result fromNamesAlone(Source source, Optional<EarlierBlocks> earlier, Optional<OutputFolder> output) {
        Parameters parameters = Parameters.named(source.names(), "No draws were read.");
        BlockChoice choice = BlockRules.of(options, parameters, messages).sequential();
        SamplerAdvice advice = AdviceStage.fromNamesAlone(options, choice.blocking());
        BlockResult.Comparison comparison = compare(earlier, choice.blocking(), parameters, null);
        Result result = new Result(
                source.description(), parameters, OptionalLong.empty(), choice, advice, comparison, messages);
        output.ifPresent(folder -> write(folder, result, source, null, files -> {}));
        return result;
    }

    /** What {@link #run} would read, drop and need. */
    public String describe() {
        RunPlan plan = open();
        Source source = plan.source();
        List<String> lines = new ArrayList<>(List.of("Input: " + source.description()));
        if (source instanceof DrawSource draws) {
            lines.add("Chains: " + spark.stage(Stage.COUNT_CHAINS, draws::describeChains));
        }
        lines.add("Parameters: " + Words.number(source.names().size()) + " (" + Words.list(source.names()) + ")");
        messages.notes().forEach(note -> lines.add("  " + note));
        try {
            BlockLimits.of(
                    options,
                    source.names(),
                    IntStream.range(0, source.names().size()).toArray());
        } catch (InvalidInputException e) {
            messages.warn("Unless some parameters are set aside, the run will be refused: " + e.getMessage());
        }
        if (plan.needsInverse()) {
            lines.add("Inverse: " + plan.describeInverse());
        }
        lines.add("Memory: " + plan.describeMemory());
        messages.warnings().forEach(warning -> lines.add("Warning: " + warning));
        lines.add("This was a dry run: nothing was computed or written.");
        return String.join("\n", lines);
    }

    private RunPlan open() {
        Source source = spark.stage(Stage.OPEN, () -> InputOpener.open(input, spark, options, messages));
        RunPlan plan = new RunPlan(
                options,
                source,
                new MemoryNeeds(spark.memory(), spark.sizes(), source.names().size()));
        plan.checkOptions();
        return plan;
    }

    /** Cuts the tree or searches from it, and gives each parameter its silhouette width. */
    private BlockChoice fromTree(RunPlan plan, Posterior posterior, BlockRules rules, @Nullable Precision precision) {
        Distances distances =
                DistanceStage.of(spark, requireNonNull(posterior.matrix()), options.distance(), options.precision());
        Dendrogram tree = TreeStage.of(spark, distances.matrix(), options.linkage());
        BlockChoice choice;
        if (plan.isSearching() && precision instanceof DensePrecision dense) {
            choice = rules.searched(SearchStage.search(spark, dense, rules.limits(), tree, options.cost()), tree);
        } else {
            BlockChoice cut = cut(rules, distances.matrix(), tree);
            rules.checkMargins(cut, tree, distances);
            choice = rules.withinLimits(cut, () -> PosteriorStage.collect(spark, posterior));
        }
        return choice.widths() != null || choice.blocking().count() == 1
                ? choice
                : choice.withWidths(SilhouetteStage.widths(
                        spark, distances.matrix(), choice.blocking().labels()));
    }

    /** Blocks by name, or a cut of the tree. Only a range of candidates needs the silhouette to choose. */
    private BlockChoice cut(BlockRules rules, DistributedMatrix distances, Dendrogram tree) {
        if (options.groupBy().isPresent()) {
            return rules.byName(options.groupBy().get(), tree);
        }
        if (options.cutHeight().isPresent()) {
            return rules.cutAtHeight(tree, options.cutHeight().getAsDouble());
        }
        CandidateRange range = rules.candidates();
        return range.scored()
                ? rules.bestCut(tree, range, SilhouetteStage.curve(spark, distances, tree, range.min(), range.max()))
                : rules.cutInto(tree, range.min());
    }

    /** The correlation by which small blocks find their partners: all of it, or the strongest where there is no matrix. */
    private Entries closeness(Posterior posterior) {
        return posterior.matrix() != null
                ? PosteriorStage.collect(spark, posterior)
                : NeighbourStage.candidates(spark, posterior.correlations(), posterior.parameters())
                        .asEntries();
    }

    private BlockResult.@Nullable Comparison compare(
            Optional<EarlierBlocks> earlier, Blocking blocking, Parameters parameters, @Nullable MixingModel forecast) {
        return earlier.map(blocks -> {
                    List<String> names = parameters.clusteredNames();
                    OptionalDouble cost = forecast == null
                            ? OptionalDouble.empty()
                            : OptionalDouble.of(forecast.cost(blocks.appliedTo(names), options.cost()));
                    return blocks.compareWith(blocking, names, cost);
                })
                .orElse(null);
    }

    private @Nullable Dependence dependence(Posterior posterior, @Nullable Precision precision, BlockChoice choice) {
        DistributedMatrix matrix = posterior.matrix();
        Parameters parameters = posterior.parameters();
        if (matrix != null) {
            return spark.stage(Stage.HEAT_MAP, () -> DependenceStage.of(spark, matrix, parameters, choice));
        }
        return precision instanceof NeighbourPrecision neighbours
                ? spark.stage(Stage.HEAT_MAP, () -> DependenceStage.of(neighbours.strongest(), parameters, choice))
                : null;
    }

    /** Collects what {@code --save-correlation} writes, so that no Spark job runs while the output is half written. */
    private Consumer<ResultFiles> saving(RunPlan plan, Posterior posterior, InverseStage.@Nullable Estimate inverse) {
        if (!options.saveCorrelation()) {
            return files -> {};
        }
        double draws = InverseStage.drawsToSave(spark, plan, posterior, inverse);
        SymmetricMatrix matrix = PosteriorStage.collect(spark, posterior);
        return files -> spark.stages()
                .perform(Stage.SAVE_CORRELATION, () -> files.writeCorrelation(posterior.parameters(), matrix, draws));
    }

    private void write(
            OutputFolder folder,
            Result result,
            Source source,
            @Nullable Dependence dependence,
            Consumer<ResultFiles> saving) {
        StageRunner stages = spark.stages();
        Provenance provenance =
                new Provenance(options, source.files(), spark.context().version(), spark.blasUsed(), stages::seconds);
        folder.publish(files -> {
            stages.perform(Stage.WRITE_REPORT, () -> files.writeReport(result, dependence, provenance));
            stages.perform(Stage.WRITE_BLOCKS, () -> files.writeTables(result));
            saving.accept(files);
            files.writeJson(result, provenance);
        });
    }
}
