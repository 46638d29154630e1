package io.posteriorblocks.internal.correlation;

import io.posteriorblocks.internal.input.Chunk;
import io.posteriorblocks.internal.input.Tally;
import io.posteriorblocks.internal.matrix.Doubles;
import io.posteriorblocks.internal.matrix.Tiling;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One stripe of parameters from one chunk, on its way to the tasks whose tiles need it. */
final class Slice implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int parameters;
    private final int rows;
    private final Doubles values;
    private final double @Nullable [] weights;
    private final Tally tally;
    private final int fingerprint;

    Slice(Chunk chunk, Tiling tiling, int stripe) {
        this.parameters = tiling.width(stripe);
        this.rows = chunk.rows();
        this.values = new Doubles(new double[parameters * rows]);
        for (int c = 0; c < parameters; c++) {
            System.arraycopy(
                    chunk.values(), (tiling.start(stripe) + c) * chunk.stride(), values.values(), c * rows, rows);
        }
        this.weights = chunk.weights();
        this.tally = stripe == 0 ? chunk.tally() : new Tally();
        int hash = rows;
        for (int s = 0; s < tiling.stripes(); s++) {
            for (int row = 0; row < rows; row++) {
                hash = 31 * hash + Double.hashCode(chunk.values()[tiling.start(s) * chunk.stride() + row]);
            }
        }
        this.fingerprint = hash;
    }

    Chunk chunk() {
        return new Chunk(parameters, rows, values.values(), rows, weights, tally);
    }

    /** Whether both were cut from the same draws in the same order, which a retried task might not have kept. */
    boolean matches(Slice other) {
        return fingerprint == other.fingerprint;
    }
}
