package io.posteriorblocks.internal.job;

import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.output.PartWriter;
import io.posteriorblocks.internal.result.RemarkTally;
import java.io.Serializable;
import java.util.Map;

/**
 * Some posteriors that were solved or refused in turn, as it returns to the driver.
 *
 * @param outcomes by the posteriors' numbers. One that was too wide for its task has none
 */
@SuppressWarnings("serial")
record SolvedPart(Map<Integer, Posterior> outcomes, RemarkTally remarks, PartWriter.Written written)
        implements Serializable {}
