package io.posteriorblocks.internal.coordinates;

import io.posteriorblocks.internal.matrix.Blas;
import java.io.Serializable;

/** What one pass over the draws sums. The sums of separate rows merge by addition. */
interface Pass extends Serializable {
    /** About how many sums there are. */
    long size();

    /** The weighted sums over some rows, in a few arrays whose lengths do not depend on the rows. */
    double[][] sums(Blas blas, Rows rows);
}
