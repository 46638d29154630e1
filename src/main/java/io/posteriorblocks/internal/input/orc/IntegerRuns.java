package io.posteriorblocks.internal.input.orc;

import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.storage.StoredFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.hive.common.io.DiskRangeList;
import org.apache.orc.CompressionCodec;
import org.apache.orc.OrcProto;
import org.apache.orc.Reader;
import org.apache.orc.StripeInformation;
import org.apache.orc.impl.BufferChunk;
import org.apache.orc.impl.InStream;
import org.apache.orc.impl.OrcCodecPool;
import org.apache.orc.impl.PositionProvider;
import org.apache.orc.impl.RunLengthIntegerReaderV2;

/**
 * Decodes a stripe's runs of whole numbers before ORC's reader does. That reader does not notice when a damaged run reaches
 * beyond its stream, and then spins for minutes or more. It also allocates whatever length a damaged list declares.
 */
final class IntegerRuns {
    private static final Set<OrcProto.Type.Kind> WHOLE = EnumSet.of(
            OrcProto.Type.Kind.SHORT,
            OrcProto.Type.Kind.INT,
            OrcProto.Type.Kind.LONG,
            OrcProto.Type.Kind.DATE,
            OrcProto.Type.Kind.TIMESTAMP,
            OrcProto.Type.Kind.TIMESTAMP_INSTANT);

    private IntegerRuns() {}

    /** Checks the streams of the included columns. */
    static void check(StoredFile file, Reader reader, StripeInformation stripe, boolean[] included) throws IOException {
        CompressionCodec codec = OrcCodecPool.getCodec(reader.getCompressionKind());
        InStream.StreamOptions options =
                InStream.options().withCodec(codec).withBufferSize(reader.getCompressionSize());
        try (FSDataInputStream in = file.open()) {
            OrcProto.Footer types = reader.getFileTail().getFooter();
            long offset = stripe.getOffset();
            long end = offset + stripe.getIndexLength() + stripe.getDataLength();
            OrcProto.StripeFooter footer =
                    OrcProto.StripeFooter.parseFrom(load(file, in, end, stripe.getFooterLength(), options));
            for (OrcProto.Stream stream : footer.getStreamsList()) {
                int column = stream.getColumn();
                if (stream.getLength() < 0 || offset + stream.getLength() > end) {
                    throw new IOException("a stream reaches beyond its stripe");
                }
                if (column >= 0 && column < included.length && included[column]) {
                    OrcProto.Type.Kind type = types.getTypes(column).getKind();
                    if (holdsRuns(stream.getKind(), footer.getColumns(column).getKind(), type)) {
                        double total = total(load(file, in, offset, stream.getLength(), options));
                        DrawFile.checkShape(file, 1, type == OrcProto.Type.Kind.LIST ? (long) total : 0, 1);
                    }
                }
                offset += stream.getLength();
            }
        } finally {
            OrcCodecPool.returnCodec(reader.getCompressionKind(), codec);
        }
    }

    private static boolean holdsRuns(
            OrcProto.Stream.Kind kind, OrcProto.ColumnEncoding.Kind encoding, OrcProto.Type.Kind type) {
        boolean dictionary = encoding == OrcProto.ColumnEncoding.Kind.DICTIONARY_V2;
        return (dictionary || encoding == OrcProto.ColumnEncoding.Kind.DIRECT_V2)
                && (kind == OrcProto.Stream.Kind.LENGTH
                        || kind == OrcProto.Stream.Kind.SECONDARY
                        || (kind == OrcProto.Stream.Kind.DATA && (dictionary || WHOLE.contains(type))));
    }

    private static InStream load(
            StoredFile file, FSDataInputStream in, long offset, long length, InStream.StreamOptions options)
            throws IOException {
        if (length < 0 || length > Math.min(Integer.MAX_VALUE, file.length() - offset)) {
            throw new IOException("a stream reaches beyond the file");
        }
        byte[] bytes = new byte[(int) length];
        in.seek(offset);
        in.readFully(bytes);
        return InStream.create("a stripe", new BufferChunk(ByteBuffer.wrap(bytes), 0), 0, length, options);
    }

    private static double total(InStream stream) throws IOException {
        RunLengthIntegerReaderV2 runs = new RunLengthIntegerReaderV2(new Ending(stream), false, false);
        double total = 0;
        while (runs.hasNext()) {
            total += Math.abs((double) runs.next());
        }
        return total;
    }

    /** A stream that throws at its end. */
    private static final class Ending extends InStream {
        private final InStream source;

        Ending(InStream source) {
            super(source, 0, 0);
            this.source = source;
        }

        @Override
        public int read() throws IOException {
            return beforeEnd(source.read());
        }

        @Override
        public int read(byte[] into, int at, int count) throws IOException {
            return count == 0 ? 0 : beforeEnd(source.read(into, at, count));
        }

        @Override
        public int available() throws IOException {
            return source.available();
        }

        @Override
        public void close() {
            source.close();
        }

        @Override
        public void seek(PositionProvider index) throws IOException {
            source.seek(index);
        }

        @Override
        public void changeIv(Consumer<byte[]> modifier) {
            source.changeIv(modifier);
        }

        /** The source keeps track of its ranges. */
        @Override
        protected void setCurrent(DiskRangeList range, boolean isJump) {}

        private static int beforeEnd(int read) throws EOFException {
            if (read < 0) {
                throw new EOFException("a run of numbers reaches beyond its stream");
            }
            return read;
        }
    }
}
