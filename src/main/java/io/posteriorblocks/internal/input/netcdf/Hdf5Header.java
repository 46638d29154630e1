package io.posteriorblocks.internal.input.netcdf;

import io.jhdf.Utils;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.Message;
import io.jhdf.object.message.ObjectHeaderContinuationMessage;
import io.posteriorblocks.internal.storage.Damage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The messages of an object header. Links and attributes stay bytes until they are wanted, since jHDF misreads the
 * names of the first, and rejects a whole header for one attribute of a type that it does not know.
 */
final class Hdf5Header {
    final List<Message> messages = new ArrayList<>();
    final List<ByteBuffer> links = new ArrayList<>();
    final List<ByteBuffer> attributes = new ArrayList<>();

    private final Hdf5File hdf;
    private final boolean isVersion1;
    private final boolean tracksOrder;
    private final Set<Long> continuations = new HashSet<>();

    Hdf5Header(Hdf5File hdf, long address) {
        this.hdf = hdf;
        ByteBuffer prefix = hdf.map(address, Math.min(34, hdf.size() - address));
        this.isVersion1 = prefix.get(0) == 1;
        int flags = isVersion1 ? 0 : prefix.get(5);
        this.tracksOrder = (flags & 4) != 0;
        // Version 2 may have times and attribute limits before the size of its first block.
        prefix.position(isVersion1 ? 8 : 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0));
        long size = Utils.readBytesAsUnsignedLong(prefix, isVersion1 ? 4 : 1 << (flags & 3));
        int start = isVersion1 ? 16 : prefix.position();
        read(isVersion1 ? hdf.map(address, start + size) : hdf.checked(address, start + size), start, start + size);
    }

    /**
     * HDF5 1.12 and later mark an enumeration, such as h5py's booleans, as version 4 or 5 when asked for their newest
     * format. Its bytes are those of version 3, which is the last that jHDF accepts.
     */
    static void markEnumAsVersion3(ByteBuffer bytes, int at) {
        if (bytes.get(at) == 0x48 || bytes.get(at) == 0x58) {
            bytes.put(at, (byte) 0x38);
        }
    }

    private void read(ByteBuffer block, int start, long end) {
        int prefix = isVersion1 ? 8 : tracksOrder ? 6 : 4;
        for (int at = start; at + prefix <= end; ) {
            int type = isVersion1 ? block.getShort(at) : block.get(at);
            int size = Short.toUnsignedInt(block.getShort(at + (isVersion1 ? 2 : 1)));
            Damage.unless(at + prefix + size <= end, "a message lies outside its header");
            ByteBuffer body = block.slice(at + prefix, size).order(ByteOrder.LITTLE_ENDIAN);
            if (type == DataTypeMessage.MESSAGE_TYPE) {
                markEnumAsVersion3(body, 0);
            }
            switch (type) {
                case LinkMessage.MESSAGE_TYPE -> links.add(body);
                case AttributeMessage.MESSAGE_TYPE -> attributes.add(body);
                default -> parse(block.slice(at, prefix + size).order(ByteOrder.LITTLE_ENDIAN));
            }
            at += prefix + size;
        }
    }

    private void parse(ByteBuffer bytes) {
        Message message = isVersion1
                ? Message.readObjectHeaderV1Message(bytes, hdf)
                : Message.readObjectHeaderV2Message(bytes, hdf, tracksOrder);
        messages.add(message);
        if (message instanceof ObjectHeaderContinuationMessage more) {
            Damage.unless(continuations.add(more.getOffset()), "a header continues in a circle");
            // In version 2, a further block lies between a signature and a checksum.
            long length = more.getLength() - (isVersion1 ? 0L : Integer.BYTES);
            read(
                    isVersion1 ? hdf.map(more.getOffset(), length) : hdf.checked(more.getOffset(), length),
                    isVersion1 ? 0 : 4,
                    length);
        }
    }
}
