package io.posteriorblocks.internal.input.draws;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.Transform.Scale;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Applies {@code --transform}. */
final class Scales {
    /** Samplers print about seven digits, so a probability this close to 1 or closer appears as 1. */
    private static final double ROUNDED_TO_ONE = 1 - 5e-8;

    private Scales() {}

    /** Each parameter's scale. */
    static List<Scale> of(List<String> names, List<Transform> transforms) {
        Scale[] scales = new Scale[names.size()];
        Arrays.fill(scales, Scale.IDENTITY);
        for (Transform transform : transforms) {
            Names.matching(names, "--transform", transform.pattern()).stream().forEach(position -> {
                if (scales[position] != Scale.IDENTITY && scales[position] != transform.scale()) {
                    throw new InvalidInputException("--transform puts " + Words.quote(names.get(position))
                            + " on two scales. Narrow one pattern.");
                }
                scales[position] = transform.scale();
            });
        }
        return List.of(scales);
    }

    /** Transforms some rows of one column in place. Values that are not finite are left to {@code --non-finite}. */
    static void apply(Scale scale, Batch batch, int slot, int[] rows, Supplier<String> name) {
        boolean log = scale == Scale.LOG;
        for (int row : rows) {
            double value = batch.number(slot, row);
            if (Double.isFinite(value) && (value <= 0 || (!log && value > 1))) {
                throw new InvalidInputException(batch.place(row) + ", column " + Words.quote(name.get()) + ": "
                        + Words.exact(value) + " has no " + Words.flag(scale)
                        + ", which needs values " + (log ? "above 0" : "above 0 and up to 1")
                        + ". Leave this parameter out of --transform"
                        + (value == 0 ? ", or write the draws with more digits." : "."));
            }
            batch.setNumber(slot, row, log ? Math.log(value) : logit(value == 1 ? ROUNDED_TO_ONE : value));
        }
    }

    private static double logit(double value) {
        return Math.log(value) - Math.log1p(-value);
    }
}
