package io.posteriorblocks.internal.spark;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * A value that travels as bytes, and is unpacked only where it is opened. Every task unpacks its RDD's whole lineage,
 * even if it reads only a cache, and a list of all names there would cost each of them milliseconds. It also takes
 * records past a session that uses Kryo.
 */
public final class Sealed<T extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Class<T> type;
    private final byte[] bytes;

    public Sealed(Class<T> type, T value) {
        this.type = type;
        this.bytes = SerializationUtils.serialize(value);
    }

    /** A new copy of the value. */
    public T open() throws IOException, ClassNotFoundException {
        // Opened here, the stream finds classes by our own loader, which a library's would not.
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return type.cast(in.readObject());
        }
    }
}
