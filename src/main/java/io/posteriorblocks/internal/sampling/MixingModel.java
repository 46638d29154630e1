package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Cost;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.tree.Ties;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * The forecast for blocked random-walk Metropolis with conditional proposals, from its diffusion limit (Roberts, Gelman and
 * Gilks 1997): τ(i) = Σ over blocks b of {@link #factor}(d) · R[i,b] · Q[b,b] · R[b,i], where Q is the inverse of R.
 */
@FunctionalInterface
public interface MixingModel {
    /** Under {@link Cost#LOCAL} the search lowers this norm of τ, which weighs slow parameters most and ignores none. */
    int LOCAL_NORM = 4;

    /** Each parameter's autocorrelation time, in sweeps. */
    double[] tau(Blocking blocking);

    /** 4 over the expected squared jump, per coordinate, of a well-scaled proposal in d dimensions. */
    static double factor(int size) {
        return 3.02 * size + 2.37;
    }

    /** Model evaluations for one effective draw of the slowest parameter. */
    default double cost(Blocking blocking, Cost cost) {
        // With one block, R·Q·R is R.
        return blocking.count() == 1
                ? factor(blocking.items())
                : evaluations(blocking, cost) * NumberUtils.max(tau(blocking));
    }

    /** What the search lowers. */
    default double objective(Blocking blocking, Cost cost) {
        return cost == Cost.WHOLE
                ? cost(blocking, cost)
                : Math.pow(
                        DoubleStream.of(tau(blocking))
                                .map(time -> Math.pow(time, LOCAL_NORM))
                                .sum(),
                        1.0 / LOCAL_NORM);
    }

    /** The forecast of a blocking with these times, beside the simple alternatives. */
    default BlockResult.Forecast forecast(Blocking blocking, double[] tau, Cost cost, List<String> names) {
        int p = tau.length;
        double max = NumberUtils.max(tau);
        int slowest = IntStream.range(0, p)
                .filter(i -> Ties.DOUBLE.limit(tau[i]) >= max)
                .findFirst()
                .orElseThrow();
        IntToDoubleFunction sequential = n -> cost(Blocking.sequential(p, n), cost);
        return new BlockResult.Forecast(
                evaluations(blocking, cost) * max,
                max,
                names.get(slowest),
                sequential.applyAsDouble(p),
                sequential.applyAsDouble(blocking.count()),
                sequential.applyAsDouble(1));
    }

    /** The evaluations of the whole model that one sweep amounts to. */
    private static int evaluations(Blocking blocking, Cost cost) {
        return cost == Cost.WHOLE ? blocking.count() : 1;
    }
}
