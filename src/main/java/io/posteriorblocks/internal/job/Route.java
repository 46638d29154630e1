package io.posteriorblocks.internal.job;

import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.storage.StorageLevel;

/**
 * The way that a run takes from its input to its blocks. {@link RoutePlanner} decides it before any heavy work, and the
 * dry run, the refusals and the run all read it. What only the draws can tell is left open, as {@link
 * FromDraws#drawsForMatrix} and {@link Inverse#AUTO}.
 */
sealed interface Route {
    /** No values are read, and the blocks are sequential. */
    record NamesAlone(Source source, Memory memory) implements Route {}

    /** The correlation is supplied. */
    record FromMatrix(SuppliedMatrix source, Memory memory, Steps steps) implements Route {}

    /** From {@code drawsForMatrix} draws on, the whole correlation is built. With fewer, the draws are cached. */
    record FromDraws(DrawSource source, Memory memory, Steps steps, long drawsForMatrix) implements Route {
        static final long ALWAYS = 0;
        static final long NEVER = Long.MAX_VALUE;
    }

    enum Method {
        SEQUENTIAL,
        BY_NAME,
        /** A cut of the tree, or blocks by name that are split down it. */
        TREE,
        SEARCH
    }

    /**
     * What is computed from the values.
     *
     * @param inverse empty if the run needs none
     * @param precision that of the correlation, and {@code level} how its tiles are cached
     * @param denseFits whether the dense inverse is within its limit and the memory
     */
    record Steps(
            Method method,
            Optional<InverseChoice> inverse,
            FloatingPoint precision,
            StorageLevel level,
            boolean denseFits) {
        boolean leavesInverseOpen() {
            return inverse.filter(choice -> choice.method() == Inverse.AUTO).isPresent();
        }
    }

    /** How the inverse is estimated. The reason completes "because …", and is empty for {@link Inverse#AUTO}. */
    record InverseChoice(Inverse method, String reason) {}

    /** The bytes that the driver needs and has, and why the run cannot be made, if it cannot. */
    record Memory(long needed, long available, Optional<String> refusal) {}

    Source source();

    Memory memory();

    /** A switch over the three routes, which Java 17 lacks. */
    default <T> T match(Function<NamesAlone, T> names, Function<FromMatrix, T> matrix, Function<FromDraws, T> draws) {
        if (this instanceof NamesAlone route) {
            return names.apply(route);
        }
        return this instanceof FromMatrix route ? matrix.apply(route) : draws.apply((FromDraws) this);
    }
}
