package io.posteriorblocks.internal.values;

import java.util.List;

/**
 * How many numbers Stan moves, as the length of its metric shows. Its parameters come first among the columns.
 *
 * @param columns all that are no bookkeeping, whether or not they were selected
 */
public record SampledDimension(int count, List<String> columns) {}
