package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Objective;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.input.Parameters;
import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.result.Advice;
import io.posteriorblocks.internal.sampling.Gaussian;
import io.posteriorblocks.internal.sampling.Mixing;
import io.posteriorblocks.internal.sampling.ProposalCovariances;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.wording.Remarks;
import java.util.ArrayList;
import java.util.List;

/** Works out the proposals and the forecast that the options ask for. */
record Adviser(Cluster cluster, BlockOptions options, Blocking blocking, Remarks remarks) {
    /** Without the Gaussian approximation, there can only be identity proposals. */
    Advice plain() {
        return new Advice(
                options.proposals().isPresent() ? ProposalCovariances.identity(blocking) : List.of(), null, null);
    }

    Advice from(Gaussian gaussian, Parameters parameters) {
        return cluster.stages().run("sampling", "Working out proposals and forecast", () -> {
            Blas blas = cluster.blas().get();
            List<double[][]> proposals = options.proposals()
                    .map(kind -> proposals(kind, blas, gaussian, parameters))
                    .orElse(List.of());
            if (gaussian.doubt() != null) {
                warnOfDoubt(gaussian);
            }
            if (gaussian.doubt() != null || !options.forecast()) {
                return new Advice(proposals, null, null);
            }
            double[] tau = Mixing.tau(blas, gaussian, blocking);
            return new Advice(
                    proposals, Mixing.forecast(blas, gaussian, blocking, tau, parameters.clusteredNames()), tau);
        });
    }

    private List<double[][]> proposals(Proposals kind, Blas blas, Gaussian gaussian, Parameters parameters) {
        if (kind != Proposals.IDENTITY
                && Double.isNaN(parameters.deviations()[parameters.clustered()[0]])) {
            remarks.warn(
                    "A supplied correlation has no scales, so the proposals are for parameters of variance 1. Multiply entry (i, j) by both standard deviations.");
        }
        return switch (kind) {
            case CONDITIONAL -> ProposalCovariances.conditional(blas, gaussian, blocking, parameters);
            case MARGINAL -> ProposalCovariances.marginal(blas, gaussian, blocking, parameters, remarks);
            case IDENTITY -> ProposalCovariances.identity(blocking);
        };
    }

    private void warnOfDoubt(Gaussian gaussian) {
        List<String> users = new ArrayList<>();
        options.proposals().filter(kind -> kind == Proposals.CONDITIONAL).ifPresent(kind -> users.add("the proposals"));
        if (options.objective() == Objective.MIXING) {
            users.add("the search");
        }
        if (!users.isEmpty()) {
            remarks.warn("For " + String.join(" and ", users) + ", the correlation was shrunk towards independence by "
                    + Math.round(100 * gaussian.shrinkage()) + "%, because " + gaussian.doubt() + ".");
        }
        if (options.forecast()) {
            remarks.warn("The forecast is withheld, because " + gaussian.doubt() + ".");
        }
    }
}
