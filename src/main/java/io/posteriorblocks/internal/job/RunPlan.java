package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Distance;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.NonFinite;
import io.posteriorblocks.Objective;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.internal.blocks.BlockLimits;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import io.posteriorblocks.internal.matrix.Tiling;
import io.posteriorblocks.internal.sampling.DensePrecision;
import io.posteriorblocks.internal.sampling.SearchStage;
import io.posteriorblocks.internal.spark.HeapSizes;
import io.posteriorblocks.internal.wording.Words;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.storage.StorageLevel;

/** What a run will need, given its options and its input. It refuses what cannot work, before any heavy work. */
record RunPlan(BlockOptions options, Source source, MemoryNeeds needs) {

    /** The options as they apply to this kind of input, which has not been opened yet. */
    static BlockOptions adapt(BlockOptions options, Input input) {
        boolean nameless = input instanceof Input.Count;
        if (nameless || input instanceof Input.MatrixFile || input instanceof Input.MatrixRows) {
            Map<String, Boolean> forDraws = new TreeMap<>(Map.of(
                    "--burn-in",
                    options.burnIn().isPresent(),
                    "--weights",
                    options.weights().isPresent(),
                    "--transform",
                    !options.transforms().isEmpty(),
                    "--format",
                    options.format().isPresent(),
                    "--non-finite",
                    options.nonFinite() != NonFinite.SET_ASIDE));
            forDraws.forEach((flag, given) -> refuseIf(
                    given,
                    flag + " applies to draws, and " + (nameless ? "--parameters" : "a correlation matrix")
                            + " has none. Leave it out."));
        }
        if (!nameless) {
            return options;
        }
        refuseIf(
                usesValues(options),
                "--parameters gives no data for --forecast, --require-sound, --save-correlation or any --proposals but identity. Give --draws or --correlation.");
        try {
            return options.toBuilder().sequential().build();
        } catch (InvalidInputException e) {
            throw new InvalidInputException("--parameters makes sequential blocks, and " + e.getMessage(), e);
        }
    }

    private static boolean usesValues(BlockOptions options) {
        return options.forecast()
                || options.proposals()
                        .filter(kind -> kind != Proposals.IDENTITY)
                        .isPresent()
                || options.saveCorrelation()
                || options.requireSound();
    }

    boolean needsValues() {
        return !options.sequential() || usesValues(options);
    }

    boolean needsInverse() {
        return options.forecast() || options.proposals().equals(Optional.of(Proposals.CONDITIONAL));
    }

    boolean isSearching() {
        return options.objective() == Objective.MIXING;
    }

    /** Floats will do only for the distances and the report. An inverse would magnify their error. */
    FloatingPoint correlationPrecision() {
        return readsCorrelationFurther() ? FloatingPoint.DOUBLE : options.precision();
    }

    private boolean readsCorrelationFurther() {
        return needsInverse()
                || options.proposals().equals(Optional.of(Proposals.MARGINAL))
                || options.minSize() > 1
                || options.saveCorrelation();
    }

    /** Direct distances are the correlation's own tiles, so the driver holds no second matrix beside its cache. */
    StorageLevel correlationLevel() {
        Tiling tiling = needs.sizes().tiling(size());
        return options.distance() == Distance.DIRECT
                ? StorageLevel.MEMORY_AND_DISK()
                : needs.heaps().level(tiling.bytes(correlationPrecision()), tiling.bytes(options.precision()));
    }

    /** Whether the blocks come from the tree. Blocks by name need it only to split those that are too large. */
    boolean cutsTree() {
        return !isSearching()
                && !options.sequential()
                && (options.groupBy().isEmpty() || options.maxSize().isPresent());
    }

    /** Whether the run builds the p × p correlation however many draws there are. */
    boolean alwaysNeedsMatrix() {
        boolean affordable = size() <= DensePrecision.MAX_PARAMETERS || options.minSize() > 1;
        return cannotDoWithoutMatrix()
                || (!isSearching()
                        && affordable
                        && matrixBytes() <= needs.heaps().driver());
    }

    /** Whether the run builds the p × p correlation from this many draws. */
    boolean needsMatrix(long draws) {
        return alwaysNeedsMatrix()
                || (needsInverse()
                        && options.inverse() == Inverse.AUTO
                        && draws >= (long) DensePrecision.DRAWS_A_PARAMETER * size()
                        && whyDenseDoesNotFit().isEmpty());
    }

    /** A phrase that completes "because …", if the dense inverse is beyond its limit or the heaps. */
    Optional<String> whyDenseDoesNotFit() {
        int limit = isSearching() ? SearchStage.MAX_PARAMETERS : DensePrecision.MAX_PARAMETERS;
        HeapSizes heaps = needs.heaps();
        long driver = matrixBytes() + needs.dense(options);
        if (size() > limit) {
            return Optional.of("the dense " + (isSearching() ? "search" : "inverse") + " takes at most "
                    + Words.count(limit, "parameter"));
        }
        if (driver > heaps.driver()) {
            return Optional.of("the dense inverse needs --driver-memory " + MemoryNeeds.request(driver));
        }
        return isSearching() && !heaps.local() && needs.denseSearch() > heaps.executor()
                ? Optional.of("the dense search needs --executor-memory " + MemoryNeeds.request(needs.denseSearch()))
                : Optional.empty();
    }

    /** Refuses options that do not suit the parameters. */
    void checkOptions() {
        int p = size();
        refuseIf(
                p < 2,
                source.description() + " gives " + Words.count(p, "parameter") + ", and blocks need at least 2.");
        BlockLimits.groups(options, source.names());
        refuseIf(
                options.minSize() > p,
                "--min-size " + options.minSize() + " is more than the " + Words.count(p, "parameter") + ". Lower it.");
    }

    /** Refuses a size that the heaps cannot hold, and says how much to ask for or what to do instead. */
    void checkMemory() {
        whyRefused().ifPresent(why -> {
            throw new InvalidInputException(why);
        });
    }

    String describeMemory() {
        return "the driver needs " + Words.gigabytes(driverBytes()) + " and has "
                + Words.gigabytes(needs.heaps().driver())
                + whyRefused()
                        .map(why -> ", so the run would be refused: " + why)
                        .orElse(".");
    }

    /** Which estimate of the inverse the run will take, as far as is known before the draws are read. */
    String describeInverse() {
        if (options.inverse() != Inverse.AUTO) {
            return Words.flag(options.inverse()) + ", because --inverse asks for it.";
        }
        return whyDenseDoesNotFit()
                .map(why -> "from neighbours, because " + why + ".")
                .orElse("dense with at least " + Words.number((long) DensePrecision.DRAWS_A_PARAMETER * size())
                        + " effective draws, and otherwise from neighbours.");
    }

    private Optional<String> whyRefused() {
        if (options.inverse() == Inverse.DENSE && whyDenseDoesNotFit().isPresent()) {
            return whyDenseDoesNotFit()
                    .map(why -> "--inverse dense cannot take " + Words.count(size(), "parameter") + ", because " + why
                            + ". Leave it out, and the neighbour method serves.");
        }
        long driver = driverBytes();
        if (driver <= needs.heaps().driver()) {
            return Optional.empty();
        }
        String otherRoute = options.saveCorrelation() && !cutsTree()
                ? " It is --save-correlation that needs the whole matrix, so you can leave that out."
                : cutsTree() && source instanceof DrawSource
                        ? " --objective mixing --max-size 20 finds blocks without the whole matrix"
                                + (options.saveCorrelation() ? ", and without --save-correlation." : ".")
                        : "";
        String halving = options.precision() == FloatingPoint.DOUBLE
                        && cutsTree()
                        && source instanceof DrawSource
                        && !readsCorrelationFurther()
                ? " --precision single halves the need."
                : "";
        return Optional.of(Words.count(size(), "parameter") + " need " + Words.gigabytes(driver)
                + " of memory on the driver, which has "
                + Words.gigabytes(needs.heaps().driver()) + ". Ask for --driver-memory " + MemoryNeeds.request(driver)
                + ", or choose fewer with --include or --exclude." + halving + otherRoute);
    }

    /** The least that the run can do with. */
    private long driverBytes() {
        if (!needsValues()) {
            return needs.names();
        }
        return options.inverse() == Inverse.DENSE
                ? matrixBytes() + needs.dense(options)
                : cannotDoWithoutMatrix() ? matrixBytes() : needs.neighbours();
    }

    private long matrixBytes() {
        return needs.matrix(source, correlationPrecision());
    }

    private boolean cannotDoWithoutMatrix() {
        return cutsTree()
                || options.saveCorrelation()
                || options.inverse() == Inverse.DENSE
                || source instanceof SuppliedMatrix;
    }

    private int size() {
        return source.names().size();
    }

    private static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw new InvalidInputException(message);
        }
    }
}
