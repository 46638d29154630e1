package io.posteriorblocks.internal.values;

import java.io.Serializable;

/** What one parameter's draws show to be wrong with the trial run. */
public sealed interface Finding extends Serializable {
    /** The parameter mixes well, or could not be diagnosed. */
    record None() implements Finding {}

    /** The parameter is constant through half of a chain. */
    record Stuck(String chain) implements Finding {}

    /** The parameter has not converged at the start, and needs a burn-in of this percentage of each chain. */
    record UnsettledStart(int percent) implements Finding {}

    /**
     * The parameter's start is far off, but may be a chance outlier. It is a trouble only if many parameters have such
     * a start.
     */
    record SuspectStart(int percent) implements Finding {}

    /** The chains differ in their means, and this one stands apart. Its name is empty if several do. */
    record ChainsDisagree(String chain) implements Finding {}

    /** The same for their spreads. */
    record SpreadsDiffer(String chain) implements Finding {}

    /** The parameter's ESS is too low. */
    record TooFewDraws() implements Finding {}

    default boolean isTrouble() {
        return !(this instanceof None || this instanceof SuspectStart);
    }
}
