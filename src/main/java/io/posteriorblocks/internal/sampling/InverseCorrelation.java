package io.posteriorblocks.internal.sampling;

import java.util.BitSet;

/** An estimate of Q, the inverse of the correlation. Derived parameters are taken for independent of all others. */
public interface InverseCorrelation extends MixingModel {
    /** The clustered parameters that are exact linear functions of others. */
    BitSet derived();
}
