package io.posteriorblocks.internal.spark;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * A value that travels as bytes until {@link #open} is called. Every task deserialises its RDD's whole lineage, so a
 * large value in a closure would slow down the tasks of later stages. It also lets a record pass through Kryo.
 */
public final class SerializedValue<T extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;

    public SerializedValue(T value) {
        this.bytes = SerializationUtils.serialize(value);
    }

    /** A new copy of the value. */
    @SuppressWarnings("unchecked") // The bytes are those of a T. Kryo could not carry the Class of a record.
    public T open() {
        // A stream resolves classes with its caller's class loader, and a library's loader would not see our jar.
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (T) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
