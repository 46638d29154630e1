package io.posteriorblocks.internal.input.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSDataInputStream;

/** A NumPy array of floats, in a file of its own. */
public final class NpyFile {
    public static final String MAGIC = "\u0093NUMPY";

    /** The longest header of the format's first version. No array of numbers needs more. */
    private static final int MAX_HEADER = 1 << 16;

    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>])f([48])['\"]");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");

    private NpyFile() {}

    public static DrawFile of(StoredFile file, BlockOptions options) {
        StoredArray array = file.decode(".npy", () -> read(file));
        String source = file.toString();
        PlacedArray placed = new AxisRule(source, AxisRule.givenBy(options, array.rank()), AxisRule.NUMPY)
                .placeWhole(LabelledArray.bare(array));
        boolean emcee = options.format().equals(Optional.of(InputFormat.EMCEE));
        SamplerConvention convention = emcee ? SamplerConvention.EMCEE : SamplerConvention.PLAIN;
        return ArrayTable.of(
                source, List.of(placed), columns -> TableHeader.of(source, "NumPy array", convention, columns));
    }

    private static StoredArray read(StoredFile file) throws IOException {
        try (FSDataInputStream in = file.open()) {
            ByteBuffer head =
                    ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(12), 12)).order(ByteOrder.LITTLE_ENDIAN);
            boolean first = head.get(6) == 1;
            long length = first ? head.getShort(8) & 0xffff : head.getInt(8) & 0xffffffffL;
            if (!new String(head.array(), ISO_8859_1).startsWith(MAGIC) || head.get(6) > 3 || length > MAX_HEADER) {
                throw new IOException("its header is not NumPy's");
            }
            in.seek(first ? 10 : 12);
            String header = new String(in.readNBytes((int) length), ISO_8859_1).strip();
            Matcher type = TYPE.matcher(header);
            Matcher order = ORDER.matcher(header);
            Matcher shape = SHAPE.matcher(header);
            if (!order.find() || !shape.find()) {
                throw new IOException("its header has no shape");
            }
            if (!type.find()) {
                throw new InvalidInputException(file + " holds no floats of 4 or 8 bytes: " + Words.quote(header)
                        + ". Save it after astype(float).");
            }
            List<BigInteger> axes = Pattern.compile("\\d+")
                    .matcher(shape.group(1))
                    .results()
                    .map(n -> new BigInteger(n.group()))
                    .toList();
            int valueBytes = Integer.parseInt(type.group(2));
            BigInteger needed = axes.stream().reduce(BigInteger.valueOf(valueBytes), BigInteger::multiply);
            long present = file.length() - in.getPos();
            if (!needed.equals(BigInteger.valueOf(present)) || present == 0) {
                throw new InvalidInputException(
                        file + " is empty, cut off or corrupt: its shape (" + shape.group(1) + ") needs " + needed
                                + " bytes of values, and it has " + present + ". Save one array in it again.");
            }
            return new StoredArray(
                    file,
                    in.getPos(),
                    valueBytes,
                    type.group(1).equals(">"),
                    order.group(1).equals("True"),
                    axes.stream().mapToLong(BigInteger::longValue).toArray());
        }
    }
}
