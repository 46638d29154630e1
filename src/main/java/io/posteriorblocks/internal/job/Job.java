package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.blocks.Limits;
import io.posteriorblocks.internal.correlation.Correlation;
import io.posteriorblocks.internal.correlation.CorrelationStage;
import io.posteriorblocks.internal.input.Draws;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.Parameters;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.Sources;
import io.posteriorblocks.internal.input.SuppliedMatrix;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.output.OutputFolder;
import io.posteriorblocks.internal.report.HeatMap;
import io.posteriorblocks.internal.report.HeatMapStage;
import io.posteriorblocks.internal.result.Advice;
import io.posteriorblocks.internal.result.Choice;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.spark.Stages;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.wording.Remarks;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run, from the input to the result folder. */
public final class Job {
    private final Cluster cluster;
    private final Input input;
    private final BlockOptions options;
    private final Remarks remarks = new Remarks();

    private Job(Cluster cluster, Input input, BlockOptions options) {
        this.cluster = cluster;
        this.input = input;
        this.options = Plan.adapt(options, input);
    }

    /** Applies an action to a job, and then closes the cluster. A refusal comes out as itself, even from an executor. */
    @SuppressWarnings("UnusedException") // Spark's wrapping says nothing that the user needs.
    public static <T> T with(Cluster cluster, Input input, BlockOptions options, Function<Job, T> action) {
        try (cluster) {
            return action.apply(new Job(cluster, input, options));
        } catch (Exception e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof InvalidInputException refusal) {
                    throw refusal;
                }
            }
            throw e;
        }
    }

    public Result run() {
        Storage storage = new Storage(cluster.context().hadoopConfiguration());
        Optional<OutputFolder> output = options.output().map(name -> OutputFolder.prepare(storage, options, remarks));
        Plan plan = open();
        Source source = plan.source();
        output.ifPresent(folder -> folder.checkHoldsNone(source.files()));
        plan.checkMemory(cluster);

        Posterior posterior = plan.needsCorrelation() ? new Posterior(cluster, correlate(source), remarks) : null;
        Parameters parameters = posterior == null ? Parameters.named(source.names()) : posterior.parameters();
        Chooser chooser = new Chooser(cluster, options, parameters, remarks);
        Choice choice =
                posterior == null || options.sequential() ? chooser.sequential() : chooser.fromCorrelation(posterior);
        Adviser adviser = new Adviser(cluster, options, choice.blocking(), remarks);
        Advice advice = posterior != null && plan.needsGaussian()
                ? adviser.from(posterior.gaussian(), parameters)
                : adviser.plain();

        cluster.blasUsed().stream()
                .filter(name -> !name.equals(Blas.TUNED))
                .forEach(name -> remarks.warn("The products ran on the BLAS of " + name
                        + ". The blocks are the same, but it is several times slower."));
        OptionalLong draws = posterior != null && source instanceof Draws
                ? OptionalLong.of(parameters.draws())
                : OptionalLong.empty();
        Result result = new Result(source.description(), parameters, draws, choice, advice, remarks);
        output.ifPresent(folder -> write(folder, result, source, posterior));
        return result;
    }

    /** What {@link #run} would read, drop and need. */
    public String describe() {
        Plan plan = open();
        Source source = plan.source();
        List<String> lines = new ArrayList<>(List.of("Input: " + source.description()));
        if (source instanceof Draws draws) {
            lines.add("Chains: " + cluster.stages().run("chains", "Counting the chains", draws::describeChains));
        }
        lines.add("Parameters: " + Words.number(source.names().size()) + " (" + Words.list(source.names()) + ")");
        remarks.notes().forEach(note -> lines.add("  " + note));
        try {
            Limits.of(
                    options,
                    source.names(),
                    IntStream.range(0, source.names().size()).toArray());
        } catch (InvalidInputException e) {
            remarks.warn("Unless some parameters are set aside, the run will be refused: " + e.getMessage());
        }
        lines.add("Memory: " + plan.describeMemory(cluster) + ".");
        remarks.warnings().forEach(warning -> lines.add("Warning: " + warning));
        lines.add("This was a dry run: nothing was computed or written.");
        return String.join("\n", lines);
    }

    private Plan open() {
        Plan plan = new Plan(
                options,
                cluster.stages()
                        .run("open", "Opening the input", () -> Sources.open(input, cluster, options, remarks)));
        plan.checkOptions();
        return plan;
    }

    private Correlation correlate(Source source) {
        return source instanceof Draws draws
                ? CorrelationStage.of(cluster, draws, remarks)
                : CorrelationStage.of(cluster, (SuppliedMatrix) source, remarks);
    }

    private void write(OutputFolder folder, Result result, Source source, @Nullable Posterior posterior) {
        Stages stages = cluster.stages();
        Map<String, String> versions = new TreeMap<>(Map.of(
                "posterior-blocks",
                Provenance.release(),
                "spark",
                cluster.context().version(),
                "java",
                Runtime.version().toString()));
        Provenance provenance = new Provenance(options, source.files(), versions, cluster.blasUsed(), stages::seconds);
        HeatMap map = posterior == null
                ? null
                : stages.run(
                        "report",
                        "Drawing the heat map",
                        () -> HeatMapStage.of(cluster, posterior.distributed(), result.choice()));
        SymmetricMatrix saved = posterior != null && options.saveCorrelation() ? posterior.collected() : null;
        folder.publish(files -> {
            stages.perform("report", "Writing the report", () -> files.writeReport(result, map, provenance));
            stages.perform("write", "Writing the blocks", () -> files.writeTables(result));
            if (saved != null) {
                stages.perform(
                        "write", "Saving the correlation", () -> files.writeCorrelation(result.parameters(), saved));
            }
            files.writeJson(result, provenance);
        });
    }
}
