package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.keyed.KeyedDraws;
import io.posteriorblocks.internal.output.PartWriter;
import io.posteriorblocks.internal.output.StoredPosteriors;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.Tasks;
import io.posteriorblocks.internal.spark.ThreadRun;
import io.posteriorblocks.internal.spark.WorkSizes;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes each posterior of a part through the five steps of a {@link Job}, and writes the part. The same code serves a task, which
 * solves many small posteriors in its own thread, and the driver, which solves a large one on all executors.
 *
 * @param flags the options, in a form that tasks can carry
 * @param earlier null without {@code --compare-with}, and on the first night
 */
@SuppressWarnings("serial")
record PartSolver(Map<String, Object> flags, PartWriter.Target target, StoredPosteriors.@Nullable Blocks earlier)
        implements Serializable {
    record Part(Outcomes outcomes, PartWriter.Written written) implements Serializable {}

    Part inTask(int part, Iterator<KeyedDraws.Assigned> posteriors, WorkSizes sizes) {
        return solve(
                part,
                Tasks.untilKilled(posteriors),
                new ThreadRun(target.storage().configuration(), sizes.inOneTask()),
                sizes.maxStripe());
    }

    Part onExecutors(int part, KeyedDraws.Assigned posterior, SparkRun spark) {
        return solve(part, List.of(posterior).iterator(), spark, Integer.MAX_VALUE);
    }

    private Part solve(int part, Iterator<KeyedDraws.Assigned> posteriors, SparkRun cores, int maxParameters) {
        BlockOptions options = BlockOptions.of(flags);
        PartWriter writer = new PartWriter(target, part);
        Outcomes outcomes = new Outcomes();
        posteriors.forEachRemaining(one -> {
            Map<String, @Nullable Object> by = target.columns().values(one.key());
            SparkRun spark = cores.another();
            try {
                Job.with(spark, one.input(), options, job -> {
                    Source source = job.open();
                    if (source.names().size() > maxParameters) {
                        return false;
                    }
                    Solution solution =
                            job.solve(source, Optional.ofNullable(earlier).flatMap(blocks -> blocks.of(one.number())));
                    writer.add(
                            one.number(),
                            by,
                            solution.result(),
                            Provenance.of(spark, options, source.files()),
                            solution.toSave());
                    outcomes.addSolved(one.number(), by, solution.result());
                    return true;
                });
            } catch (InvalidInputException refusal) {
                outcomes.addRefused(one.number(), by, refusal);
            }
        });
        return new Part(outcomes, writer.finish());
    }
}
