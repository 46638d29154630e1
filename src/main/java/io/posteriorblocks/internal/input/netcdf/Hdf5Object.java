package io.posteriorblocks.internal.input.netcdf;

import io.jhdf.FractalHeap;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.Message;
import io.posteriorblocks.internal.storage.Damage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group or a dataset of an HDF5 file, with its attributes. Its header is read when it is first needed. */
final class Hdf5Object {
    private final Hdf5File hdf;
    private final long address;
    private final String name;
    private @Nullable Hdf5Header header;

    Hdf5Object(Hdf5File hdf, long address, String name) {
        this.hdf = hdf;
        this.address = address;
        this.name = name;
    }

    Hdf5File hdf() {
        return hdf;
    }

    long address() {
        return address;
    }

    String name() {
        return name;
    }

    Hdf5Header header() {
        header = header == null ? new Hdf5Header(hdf, address) : header;
        return header;
    }

    boolean isDataset() {
        return message(DataSpaceMessage.class).isPresent();
    }

    <T extends Message> Optional<T> message(Class<T> kind) {
        return header().messages.stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .findFirst();
    }

    DataSpace space() {
        return message(DataSpaceMessage.class)
                .orElseThrow(() -> new Damage("a variable has no shape"))
                .getDataSpace();
    }

    int[] shape() {
        return space().getDimensions();
    }

    DataType type() {
        return message(DataTypeMessage.class)
                .orElseThrow(() -> new Damage("a variable has no type"))
                .getDataType();
    }

    /** A group's members, in name order. */
    Map<String, Hdf5Object> members() {
        Map<String, Hdf5Object> members = new TreeMap<>();
        Hdf5Links.of(this).forEach((link, target) -> members.put(link, new Hdf5Object(hdf, target, link)));
        return members;
    }

    /** The text of an attribute, or the empty string. */
    String text(String attribute) {
        return attribute(attribute)
                .filter(found -> Hdf5Values.isText(found.getDataType()))
                .map(found -> String.join(
                        " ",
                        Hdf5Values.texts(
                                hdf, found.getDataType(), found.getDataBuffer().slice(), count(found))))
                .orElse("");
    }

    /** The numbers of an attribute, or none. */
    double[] numbers(String attribute) {
        return attribute(attribute)
                .filter(found -> Hdf5Values.isNumeric(found.getDataType()))
                .map(found -> Hdf5Values.numbers(
                        found.getDataType(), found.getDataBuffer().slice(), count(found)))
                .orElse(new double[0]);
    }

    /** For each axis of a dataset, the address of its dimension, or {@link Hdf5File#UNDEFINED}. */
    long[] dimensions() {
        long[] addresses = new long[shape().length];
        Arrays.fill(addresses, Hdf5File.UNDEFINED);
        attribute("DIMENSION_LIST").ifPresent(list -> {
            List<ByteBuffer> lists =
                    Hdf5Values.sequences(hdf, list.getDataBuffer().slice(), addresses.length);
            Arrays.setAll(
                    addresses,
                    axis -> lists.get(axis).hasRemaining() ? hdf.address(lists.get(axis)) : Hdf5File.UNDEFINED);
        });
        return addresses;
    }

    private static int count(AttributeMessage attribute) {
        return (int) attribute.getDataSpace().getTotalLength();
    }

    /** Attributes in a heap are found by the hash of their name, since jHDF fails on several large ones. */
    private Optional<AttributeMessage> attribute(String wanted) {
        int hash = ChecksumUtils.checksum(wanted.getBytes(StandardCharsets.UTF_8));
        Stream<ByteBuffer> inHeap = message(AttributeInfoMessage.class).stream()
                .filter(info -> info.getFractalHeapAddress() != Hdf5File.UNDEFINED)
                .flatMap(info -> new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                                hdf, info.getAttributeNameBTreeAddress())
                        .getRecords().stream()
                                .filter(entry -> (int) entry.getHash() == hash)
                                .map(entry ->
                                        new FractalHeap(hdf, info.getFractalHeapAddress()).getId(entry.getHeapId())));
        return Stream.concat(header().attributes.stream(), inHeap)
                .flatMap(bytes -> parseIfNamed(bytes.slice().order(ByteOrder.LITTLE_ENDIAN), wanted).stream())
                .filter(found -> found.getDataBuffer() != null)
                .findFirst();
    }

    private Optional<AttributeMessage> parseIfNamed(ByteBuffer message, String wanted) {
        int version = message.get(0);
        int start = version < 3 ? 8 : 9;
        int length = Short.toUnsignedInt(message.getShort(2));
        Damage.unless(start + length < message.limit(), "a name lies outside its attribute");
        if (!Hdf5Values.text(message.slice(start, length)).equals(wanted)) {
            return Optional.empty();
        }
        if (version > 1) {
            Hdf5Header.markEnumAsVersion3(message, start + length);
        }
        return Optional.of(new AttributeMessage(message, hdf, new BitSet()));
    }
}
