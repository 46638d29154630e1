package io.posteriorblocks.internal.input.netcdf;

import io.jhdf.GlobalHeap;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Words;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Decodes the bytes of HDF5 datasets and attributes as numbers or as UTF-8 text. */
final class Hdf5Values {
    private Hdf5Values() {}

    /** Integers, floats of up to 8 bytes, and enumerations, which is how h5py stores booleans. */
    static boolean isNumeric(DataType type) {
        return type instanceof EnumDataType constants
                ? isNumeric(constants.getBaseType())
                : (type instanceof FixedPoint || type instanceof FloatingPoint)
                        && List.of(1, 2, 4, 8).contains(type.getSize());
    }

    static boolean isText(DataType type) {
        return type instanceof StringData || (type instanceof VariableLength list && list.isVariableLengthString());
    }

    static double[] numbers(DataType type, ByteBuffer bytes, int count) {
        if (type instanceof EnumDataType constants) {
            return numbers(constants.getBaseType(), bytes, count);
        }
        Damage.unless((long) count * type.getSize() <= bytes.remaining(), "values are missing");
        bytes.order(((OrderedDataType) type).getByteOrder());
        double[] values = new double[count];
        if (type instanceof FixedPoint integers) {
            for (int i = 0; i < count; i++) {
                long value = nextInteger(integers, bytes);
                values[i] = (double) value + (value < 0 && !integers.isSigned() ? 0x1p64 : 0);
            }
        } else if (type.getSize() == Double.BYTES) {
            bytes.asDoubleBuffer().get(values);
        } else {
            Arrays.setAll(
                    values,
                    i -> type.getSize() == Float.BYTES ? bytes.getFloat() : FloatingPoint.toFloat(bytes.getShort()));
        }
        return values;
    }

    /** Text as it is, and numbers with all their digits. */
    static List<String> texts(Hdf5File hdf, DataType type, ByteBuffer bytes, int count) {
        if (type instanceof VariableLength) {
            return sequences(hdf, bytes, count).stream().map(Hdf5Values::text).toList();
        }
        int size = type.getSize();
        Damage.unless(size > 0 && (long) count * size <= bytes.remaining(), "values are missing");
        if (type instanceof StringData) {
            return Indexes.list(count, i -> text(bytes.slice(i * size, size)));
        }
        if (type instanceof FixedPoint integers) {
            bytes.order(integers.getByteOrder());
            return LongStream.generate(() -> nextInteger(integers, bytes))
                    .limit(count)
                    .mapToObj(value -> integers.isSigned() ? Long.toString(value) : Long.toUnsignedString(value))
                    .toList();
        }
        return DoubleStream.of(numbers(type, bytes, count))
                .mapToObj(value -> type instanceof EnumDataType constants
                        ? constants.getEnumMapping().getOrDefault((int) value, Words.exact(value))
                        : size == Double.BYTES ? Double.toString(value) : Float.toString((float) value))
                .toList();
    }

    /** The bytes up to the first zero byte. */
    static String text(ByteBuffer bytes) {
        int end = bytes.position();
        while (end < bytes.limit() && bytes.get(end) != 0) {
            end++;
        }
        return StandardCharsets.UTF_8.decode(bytes.duplicate().limit(end)).toString();
    }

    /** Values of variable length. Each is stored as a length, the address of a heap, and an index in that heap. */
    static List<ByteBuffer> sequences(Hdf5File hdf, ByteBuffer references, int count) {
        references.order(ByteOrder.LITTLE_ENDIAN);
        Map<Long, GlobalHeap> heaps = new HashMap<>();
        List<ByteBuffer> values = new ArrayList<>();
        while (values.size() < count) {
            int length = references.getInt();
            long heap = hdf.address(references);
            int index = references.getInt();
            ByteBuffer value = length == 0
                    ? ByteBuffer.allocate(0)
                    : heaps.computeIfAbsent(heap, address -> new GlobalHeap(hdf, address))
                            .getObjectData(index);
            values.add(value.slice().order(ByteOrder.LITTLE_ENDIAN));
        }
        return values;
    }

    private static long nextInteger(FixedPoint type, ByteBuffer bytes) {
        long value = switch (type.getSize()) {
            case 1 -> bytes.get();
            case 2 -> bytes.getShort();
            case 4 -> bytes.getInt();
            default -> bytes.getLong();
        };
        return type.isSigned() ? value : value & (-1L >>> (Long.SIZE - Byte.SIZE * type.getSize()));
    }
}
