package io.posteriorblocks.internal.input.binary;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A cursor over one leaf column of a row group. A page of plain doubles without nulls is copied in bulk. */
final class ParquetColumn {
    private final ColumnDescriptor column;
    private final PrimitiveType type;
    private final PageReader pages;
    private final @Nullable Dictionary dictionary;
    private final double divisor;
    private final boolean unsigned;
    private long unread;
    private @Nullable Page page;
    private int left;
    private int repetition = -1;
    private double[] list = new double[16];

    /** Repetition or definition levels. */
    @FunctionalInterface
    private interface Levels {
        int next() throws IOException;
    }

    /** A page's values are in {@code doubles} if they are plain and all there, and else come from {@code values}. */
    private record Page(
            Levels repetitions,
            Levels definitions,
            ValuesReader values,
            @Nullable DoubleBuffer doubles) {}

    ParquetColumn(ColumnDescriptor column, PageReader pages) {
        this.column = column;
        this.type = column.getPrimitiveType();
        this.pages = pages;
        this.unread = pages.getTotalValueCount();
        LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
        this.divisor = logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
                ? Math.pow(10, decimal.getScale())
                : 1;
        this.unsigned =
                logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer && !integer.isSigned();
        DictionaryPage words = pages.readDictionaryPage();
        try {
            this.dictionary = words == null ? null : words.getEncoding().initDictionary(column, words);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Passes over rows of a column that is not repeated. */
    void skip(long rows) throws IOException {
        long remaining = rows;
        while (remaining > 0) {
            if (left == 0) {
                DataPage next = nextPage();
                if (next.getValueCount() <= remaining) {
                    remaining -= next.getValueCount();
                    continue;
                }
                load(next);
            }
            if (ParquetField.isNumeric(type)) {
                nextNumber();
            } else {
                nextLabel();
            }
            remaining--;
        }
    }

    void read(double[] into, int start, int count) throws IOException {
        for (int done = 0; done < count; ) {
            DoubleBuffer doubles = current().doubles();
            if (doubles == null) {
                into[start + done++] = nextNumber();
            } else {
                int some = Math.min(left, count - done);
                doubles.get(into, start + done, some);
                left -= some;
                done += some;
            }
        }
    }

    double nextNumber() throws IOException {
        Page current = current();
        left--;
        return number(current, current.definitions().next());
    }

    String nextLabel() throws IOException {
        if (ParquetField.isNumeric(type)) {
            double number = nextNumber();
            return Double.isNaN(number) ? "" : Words.exact(number);
        }
        Page current = current();
        left--;
        if (current.definitions().next() < column.getMaxDefinitionLevel()) {
            return "";
        }
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> Boolean.toString(current.values().readBoolean());
            case INT32, INT64 -> Words.exact(number(current, column.getMaxDefinitionLevel()));
            default -> current.values().readBytes().toStringUsingUTF8();
        };
    }

    /** The next row of a repeated column, or null if the list is missing. */
    double @Nullable [] nextList() throws IOException {
        // Below the level at which an element exists lie the empty list, and then the missing one.
        int element = column.getMaxDefinitionLevel() - (type.isRepetition(Type.Repetition.OPTIONAL) ? 1 : 0);
        int count = 0;
        int definition;
        do {
            Page current = current();
            if (repetition < 0) {
                current.repetitions().next();
            }
            left--;
            definition = current.definitions().next();
            if (definition >= element) {
                list = count == list.length ? Arrays.copyOf(list, 2 * Names.checkCount(count, "An array")) : list;
                list[count++] = number(current, definition);
            }
            repetition = left > 0 || unread > 0 ? current().repetitions().next() : 0;
        } while (repetition > 0);
        return definition < element - 1 ? null : Arrays.copyOf(list, count);
    }

    private double number(Page from, int definition) {
        if (definition < column.getMaxDefinitionLevel()) {
            return Double.NaN;
        }
        DoubleBuffer doubles = from.doubles();
        ValuesReader values = from.values();
        return switch (type.getPrimitiveTypeName()) {
            case DOUBLE -> doubles == null ? values.readDouble() : doubles.get();
            case FLOAT -> values.readFloat();
            case INT32 -> (unsigned ? Integer.toUnsignedLong(values.readInteger()) : values.readInteger()) / divisor;
            case INT64 -> {
                long bits = values.readLong();
                yield ((double) bits + (unsigned && bits < 0 ? 0x1p64 : 0)) / divisor;
            }
            default -> new BigInteger(values.readBytes().getBytes()).doubleValue() / divisor;
        };
    }

    private Page current() throws IOException {
        while (left == 0) {
            load(nextPage());
        }
        return requireNonNull(page);
    }

    private DataPage nextPage() throws EOFException {
        DataPage next = pages.readPage();
        if (next == null) {
            throw new EOFException("column " + type.getName() + " ends early");
        }
        unread -= next.getValueCount();
        return next;
    }

    private void load(DataPage next) throws IOException {
        left = next.getValueCount();
        if (next instanceof DataPageV1 first) {
            ByteBufferInputStream in = first.getBytes().toInputStream();

            boolean complete =
                    first.getDlEncoding() == Encoding.RLE ? isOneRunOfValues(in) : column.getMaxDefinitionLevel() == 0;
            ValuesReader repetitions = first.getRlEncoding().getValuesReader(column, ValuesType.REPETITION_LEVEL);
            ValuesReader definitions = first.getDlEncoding().getValuesReader(column, ValuesType.DEFINITION_LEVEL);
            repetitions.initFromPage(left, in);
            definitions.initFromPage(left, in);
            page = page(
                    repetitions::readInteger, complete ? null : definitions::readInteger, first.getValueEncoding(), in);
        } else {
            DataPageV2 second = (DataPageV2) next;
            page = page(
                    levels(column.getMaxRepetitionLevel(), second.getRepetitionLevels()),
                    second.getNullCount() == 0 && column.getMaxRepetitionLevel() == 0
                            ? null
                            : levels(column.getMaxDefinitionLevel(), second.getDefinitionLevels()),
                    second.getDataEncoding(),
                    second.getData().toInputStream());
        }
    }

    /** Null for the definition levels means that every value is there. */
    private Page page(Levels repetitions, @Nullable Levels definitions, Encoding encoding, ByteBufferInputStream in)
            throws IOException {
        ValuesReader values = encoding.usesDictionary()
                ? encoding.getDictionaryBasedValuesReader(column, ValuesType.VALUES, requireNonNull(dictionary))
                : encoding.getValuesReader(column, ValuesType.VALUES);
        Levels levels = Objects.requireNonNullElse(definitions, column::getMaxDefinitionLevel);
        if (definitions == null
                && encoding == Encoding.PLAIN
                && type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.DOUBLE) {
            return new Page(
                    repetitions,
                    levels,
                    values,
                    in.slice(in.available()).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer());
        }
        values.initFromPage(left, in);
        return new Page(repetitions, levels, values, null);
    }

    /** Whether a page's definition levels are a single run that says "present", as writers encode a page without nulls. */
    private boolean isOneRunOfValues(ByteBufferInputStream in) throws IOException {
        int max = column.getMaxDefinitionLevel();
        if (max == 0 || column.getMaxRepetitionLevel() > 0) {
            return max == 0;
        }
        // The levels come first, after their length.
        in.mark(Integer.MAX_VALUE);
        in.skipFully(Integer.BYTES);
        boolean oneRun = BytesUtils.readUnsignedVarInt(in) == 2L * left && in.read() == max;
        in.reset();
        return oneRun;
    }

    private static Levels levels(int max, BytesInput bytes) throws IOException {
        if (max == 0) {
            return () -> 0;
        }
        return new RunLengthBitPackingHybridDecoder(BytesUtils.getWidthFromMaxInt(max), bytes.toInputStream())::readInt;
    }
}
