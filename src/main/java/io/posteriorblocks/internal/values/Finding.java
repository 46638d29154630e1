package io.posteriorblocks.internal.values;

import java.io.Serializable;

/** What one parameter's draws show to be wrong with the trial run. */
public sealed interface Finding extends Serializable {
    /** The parameter mixes well, or could not be diagnosed. */
    record None() implements Finding {}

    /** It stands still through half of a chain. */
    record Stuck(String chain) implements Finding {}

    /** A burn-in of this share of each chain would mend it. */
    record UnsettledStart(int percent) implements Finding {}

    /** Its start is far off, but may be a chance outlier. That counts only if many parameters share it. */
    record SuspectStart(int percent) implements Finding {}

    /** The chains differ in their means, and this one stands apart. Its name is empty if several do. */
    record ChainsDisagree(String chain) implements Finding {}

    /** The same for their spreads. */
    record SpreadsDiffer(String chain) implements Finding {}

    /** Its ESS is too low. */
    record TooFewDraws() implements Finding {}

    default boolean isTrouble() {
        return !(this instanceof None || this instanceof SuspectStart);
    }
}
