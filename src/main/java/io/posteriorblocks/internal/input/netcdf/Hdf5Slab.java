package io.posteriorblocks.internal.input.netcdf;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.object.message.DataLayoutMessage;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.values.Indexes;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Visits the stored parts of a box of a dataset. Parts that were never written are not visited. */
record Hdf5Slab(Hdf5Object dataset, int[] offset, int[] size, int[] end, Visitor visitor) {
    /** Receives values that are consecutive both in the file and in the box. */
    @FunctionalInterface
    interface Visitor {
        /** {@code at} is the row-major index in the box of the first value. */
        void visit(ByteBuffer bytes, int at, int count);
    }

    /** Gives the bytes of consecutive values of a chunk or a whole dataset. */
    @FunctionalInterface
    private interface Block {
        ByteBuffer slice(long first, int length);
    }

    static void visit(Hdf5Object dataset, int[] offset, int[] size, Visitor visitor) throws IOException {
        // A variable may be shorter than its unlimited dimension.
        int[] end = Indexes.integer(size.length, axis -> Math.min(dataset.shape()[axis], offset[axis] + size[axis]));
        Hdf5Slab slab = new Hdf5Slab(dataset, offset, size, end, visitor);
        int[] origin = new int[size.length];
        DataLayoutMessage layout =
                dataset.message(DataLayoutMessage.class).orElseThrow(() -> new Damage("a variable has no layout"));
        if (layout instanceof DataLayoutMessage.CompactDataLayoutMessage compact) {
            slab.visitBlock(inMemory(compact.getDataBuffer()), origin, dataset.shape());
        } else if (layout instanceof DataLayoutMessage.ContiguousDataLayoutMessage contiguous) {
            if (contiguous.getAddress() != Hdf5File.UNDEFINED) {
                slab.visitBlock(
                        (first, length) -> dataset.hdf().map(contiguous.getAddress() + first, length),
                        origin,
                        dataset.shape());
            }
        } else {
            slab.visitChunks(new Hdf5ChunkIndex(dataset, layout), origin, 0);
        }
    }

    /** The row-major distance between neighbours along each axis. */
    static long[] strides(int[] shape) {
        long[] strides = new long[shape.length];
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            strides[axis] = axis == shape.length - 1 ? 1 : strides[axis + 1] * shape[axis + 1];
        }
        return strides;
    }

    private static Block inMemory(ByteBuffer bytes) {
        return (first, length) -> {
            Damage.unless(first + length <= bytes.limit(), "values are missing");
            return bytes.slice((int) first, length);
        };
    }

    /** Visits the chunks that touch the box, given their corner along the axes before this one. */
    private void visitChunks(Hdf5ChunkIndex index, int[] corner, int axis) throws IOException {
        int[] shape = index.chunkShape();
        if (axis < size.length) {
            for (long at = offset[axis] / shape[axis] * (long) shape[axis]; at < end[axis]; at += shape[axis]) {
                corner[axis] = (int) at;
                visitChunks(index, corner, axis + 1);
            }
            return;
        }
        Chunk chunk = index.find(corner);
        if (chunk != null) {
            visitBlock(inMemory(Hdf5Filters.decode(dataset, chunk, index.chunkBytes())), corner, shape);
        }
    }

    /** Visits the part of a block that lies in the box. */
    private void visitBlock(Block block, int[] corner, int[] shape) {
        int[] low = Indexes.integer(size.length, a -> Math.max(corner[a], offset[a]));
        int[] extent = Indexes.integer(size.length, a ->
                (int) Math.max(0, Math.min((long) corner[a] + shape[a], end[a]) - low[a]));
        // A run of values spans all the last axes that are whole in both the block and the box.
        int outer = size.length - 1;
        while (outer > 0 && extent[outer] == shape[outer] && extent[outer] == size[outer]) {
            outer--;
        }
        long[] steps = strides(extent);
        long[] blockSteps = strides(shape);
        long[] boxSteps = strides(size);
        int count = (int) (extent[outer] * steps[outer]);
        int valueBytes = dataset.type().getSize();
        for (long run = 0; run < extent[0] * steps[0]; run += count) {
            long from = 0;
            long to = 0;
            for (int axis = 0; axis <= outer; axis++) {
                long index = low[axis] + run / steps[axis] % extent[axis];
                from += (index - corner[axis]) * blockSteps[axis];
                to += (index - offset[axis]) * boxSteps[axis];
            }
            visitor.visit(block.slice(from * valueBytes, count * valueBytes), (int) to, count);
        }
    }
}
