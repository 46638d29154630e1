package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Distance;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.Objective;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import io.posteriorblocks.internal.job.Route.InverseChoice;
import io.posteriorblocks.internal.job.Route.Method;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.sampling.DenseInverse;
import io.posteriorblocks.internal.sampling.SearchStage;
import io.posteriorblocks.internal.spark.HeapSizes;
import io.posteriorblocks.internal.wording.Words;
import java.util.Optional;
import org.apache.spark.storage.StorageLevel;

/** Decides a run's {@link Route} from its options, its input and the memory. */
record RoutePlanner(BlockOptions options, Source source, MemoryNeeds needs) {
    Route plan() {
        if (options.sequential() && !InputRules.usesValues(options)) {
            return new Route.NamesAlone(source, memory(needs.names()));
        }
        boolean matrixRequired =
                method() == Method.TREE || options.inverse() == Inverse.DENSE || source instanceof SuppliedMatrix;
        Route.Memory memory = memory(
                options.inverse() == Inverse.DENSE
                        ? matrixBytes() + needs.dense(options)
                        : matrixRequired || options.saveCorrelation() ? matrixBytes() : needs.neighbours());
        Route.Steps steps = new Route.Steps(
                method(),
                inverse(),
                correlationPrecision(),
                correlationLevel(),
                whyDenseDoesNotFit().isEmpty());
        if (source instanceof SuppliedMatrix matrix) {
            return new Route.FromMatrix(matrix, memory, steps);
        }
        long drawsForMatrix = matrixRequired || prefersMatrix()
                ? Route.FromDraws.ALWAYS
                : steps.leavesInverseOpen() ? DenseInverse.drawsNeeded(size()) : Route.FromDraws.NEVER;
        return new Route.FromDraws((DrawSource) source, memory, steps, drawsForMatrix);
    }

    private Method method() {
        if (options.objective() == Objective.MIXING) {
            return Method.SEARCH;
        }
        if (options.sequential()) {
            return Method.SEQUENTIAL;
        }
        return options.groupBy().isPresent() && options.maxSize().isEmpty() ? Method.BY_NAME : Method.TREE;
    }

    private Optional<InverseChoice> inverse() {
        if (!needsInverse()) {
            return Optional.empty();
        }
        return Optional.of(
                options.inverse() != Inverse.AUTO
                        ? new InverseChoice(options.inverse(), "--inverse asks for it")
                        : whyDenseDoesNotFit()
                                .map(why -> new InverseChoice(Inverse.NEIGHBOURS, why))
                                .orElse(new InverseChoice(Inverse.AUTO, "")));
    }

    /** The matrix gives a fuller report, so it is built where it is cheap or will be saved. No output steers a search. */
    private boolean prefersMatrix() {
        boolean worthIt = size() <= DenseInverse.MAX_PARAMETERS || options.minSize() > 1 || options.saveCorrelation();
        return method() != Method.SEARCH
                && worthIt
                && matrixBytes() <= needs.heaps().driver();
    }

    private Route.Memory memory(long driver) {
        return new Route.Memory(driver, needs.heaps().driver(), whyRefused(driver));
    }

    private boolean needsInverse() {
        return options.forecast() || options.proposals().equals(Optional.of(Proposals.CONDITIONAL));
    }

    /** Floats will do only for the distances and the report. An inverse would magnify their error. */
    private FloatingPoint correlationPrecision() {
        return readsCorrelationFurther() ? FloatingPoint.DOUBLE : options.precision();
    }

    private boolean readsCorrelationFurther() {
        return needsInverse()
                || options.proposals().equals(Optional.of(Proposals.MARGINAL))
                || options.minSize() > 1
                || options.saveCorrelation();
    }

    /** Direct distances are the correlation's own tiles, so the driver holds no second matrix beside its cache. */
    private StorageLevel correlationLevel() {
        Tiling tiling = needs.sizes().tiling(size());
        return options.distance() == Distance.DIRECT
                ? StorageLevel.MEMORY_AND_DISK()
                : needs.heaps().level(tiling.bytes(correlationPrecision()), tiling.bytes(options.precision()));
    }

    /** A phrase that completes "because …", if the dense inverse is beyond its limit or the heaps. */
    private Optional<String> whyDenseDoesNotFit() {
        boolean searching = method() == Method.SEARCH;
        int limit = searching ? SearchStage.MAX_PARAMETERS : DenseInverse.MAX_PARAMETERS;
        HeapSizes heaps = needs.heaps();
        long driver = matrixBytes() + needs.dense(options);
        if (size() > limit) {
            return Optional.of("the dense " + (searching ? "search" : "inverse") + " takes at most "
                    + Words.count(limit, "parameter"));
        }
        if (driver > heaps.driver()) {
            return Optional.of("the dense inverse needs --driver-memory " + MemoryNeeds.request(driver));
        }
        return searching && !heaps.local() && needs.denseSearch() > heaps.executor()
                ? Optional.of("the dense search needs --executor-memory " + MemoryNeeds.request(needs.denseSearch()))
                : Optional.empty();
    }

    private Optional<String> whyRefused(long driver) {
        if (options.inverse() == Inverse.DENSE && whyDenseDoesNotFit().isPresent()) {
            return whyDenseDoesNotFit()
                    .map(why -> "--inverse dense cannot take " + Words.count(size(), "parameter") + ", because " + why
                            + ". Leave it out, and the neighbour method serves.");
        }
        if (driver <= needs.heaps().driver()) {
            return Optional.empty();
        }
        boolean cutsTree = method() == Method.TREE;
        String otherRoute = options.saveCorrelation() && !cutsTree
                ? " It is --save-correlation that needs the whole matrix, so you can leave that out."
                : cutsTree && source instanceof DrawSource
                        ? " --objective mixing --max-size 20 finds blocks without the whole matrix"
                                + (options.saveCorrelation() ? ", and without --save-correlation." : ".")
                        : "";
        String halving = options.precision() == FloatingPoint.DOUBLE
                        && cutsTree
                        && source instanceof DrawSource
                        && !readsCorrelationFurther()
                ? " --precision single halves the need."
                : "";
        return Optional.of(Words.count(size(), "parameter") + " need " + Words.gigabytes(driver)
                + " of memory on the driver, which has "
                + Words.gigabytes(needs.heaps().driver()) + ". Ask for --driver-memory " + MemoryNeeds.request(driver)
                + ", or choose fewer with --include or --exclude." + halving + otherRoute);
    }

    private long matrixBytes() {
        return needs.matrix(source, correlationPrecision());
    }

    private int size() {
        return source.names().size();
    }
}
