package io.posteriorblocks.internal.job;

import io.posteriorblocks.internal.correlation.Correlation;
import io.posteriorblocks.internal.input.Parameters;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.sampling.Gaussian;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.spark.DistributedMatrix;
import io.posteriorblocks.internal.wording.Remarks;
import org.jspecify.annotations.Nullable;

/** The posterior's correlation, and the forms of it that only some runs need on the driver. Each is made once. */
final class Posterior {
    private final Cluster cluster;
    private final Correlation correlation;
    private final Remarks remarks;
    private @Nullable SymmetricMatrix collected;
    private @Nullable Gaussian gaussian;

    Posterior(Cluster cluster, Correlation correlation, Remarks remarks) {
        this.cluster = cluster;
        this.correlation = correlation;
        this.remarks = remarks;
    }

    Parameters parameters() {
        return correlation.parameters();
    }

    DistributedMatrix distributed() {
        return correlation.matrix();
    }

    /** Ask for it only once the tree is built, so that the driver holds one matrix at a time. */
    SymmetricMatrix collected() {
        if (collected == null) {
            collected = cluster.stages()
                    .run(
                            "collect",
                            "Collecting the correlation",
                            () -> distributed().collect(cluster));
        }
        return collected;
    }

    Gaussian gaussian() {
        if (gaussian == null) {
            SymmetricMatrix matrix = collected();
            gaussian = cluster.stages()
                    .run(
                            "inverse",
                            "Inverting the correlation",
                            () -> Gaussian.of(cluster.blas().get(), matrix.toRows(), parameters(), remarks));
        }
        return gaussian;
    }
}
