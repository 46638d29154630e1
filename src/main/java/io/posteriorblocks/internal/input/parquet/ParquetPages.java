package io.posteriorblocks.internal.input.parquet;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.storage.StoredFile;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** A cursor over the pages of a Parquet file. It reuses its buffers, so a page is valid until the next is read. */
final class ParquetPages {
    /** Snappy cannot compress further than this: at best, 3 bytes stand for 64. */
    private static final int SNAPPY_RATIO = 22;

    private final FSDataInputStream in;
    private final StoredFile file;
    private final CompressionCodecFactory codecs;
    private CompressionCodec codec = CompressionCodec.UNCOMPRESSED;
    private PageHeader header = new PageHeader();
    private long body;
    private long following;
    private byte[] packed = new byte[0];
    private byte[] unpacked = new byte[0];

    ParquetPages(FSDataInputStream in, StoredFile file, CompressionCodecFactory codecs) {
        this.in = in;
        this.file = file;
        this.codecs = codecs;
    }

    /** Moves to before the first page of a column. */
    ParquetPages at(long start, CompressionCodec compression) {
        following = start;
        codec = compression;
        return this;
    }

    /** Moves to the next page. Only its header is read. */
    PageHeader next() throws IOException {
        in.seek(following);
        header = Util.readPageHeader(in);
        boolean described = switch (header.getType()) {
            case DATA_PAGE -> header.isSetData_page_header();
            case DATA_PAGE_V2 -> header.isSetData_page_header_v2();
            case DICTIONARY_PAGE -> header.isSetDictionary_page_header();
            case INDEX_PAGE -> true;
        };
        Damage.unless(described, "a page lacks its header");
        body = in.getPos();
        following = body + header.getCompressed_page_size();
        if (following < body || following > file.length()) {
            throw new EOFException("a page reaches outside the file");
        }
        return header;
    }

    /** The current page's content, checked and decompressed. */
    ByteBuffer content() throws IOException {
        int size = header.getCompressed_page_size();
        packed = atLeast(packed, size);
        in.seek(body);
        in.readFully(packed, 0, size);
        if (header.isSetCrc()) {
            CRC32 checksum = new CRC32();
            checksum.update(packed, 0, size);
            if ((int) checksum.getValue() != header.getCrc()) {
                throw new IOException("a page fails its checksum");
            }
        }
        // A page of version 2 has its levels in front, uncompressed, and perhaps no values at all.
        DataPageHeaderV2 second = header.getData_page_header_v2();
        int levels = second == null
                ? 0
                : second.getRepetition_levels_byte_length() + second.getDefinition_levels_byte_length();
        if (codec == CompressionCodec.UNCOMPRESSED
                || (second != null && (!second.isIs_compressed() || levels == size))) {
            return ByteBuffer.wrap(packed, 0, size).slice();
        }
        Damage.unless(
                levels >= 0 && levels < size && levels <= header.getUncompressed_page_size(),
                "a page is shorter than its levels");
        if (codec == CompressionCodec.BROTLI || codec == CompressionCodec.LZO) {
            throw new InvalidInputException(file + " is compressed with " + codec
                    + ", which is not supported. Write it again with snappy, zstd or gzip.");
        }
        decompress(levels, size - levels, header.getUncompressed_page_size() - levels);
        System.arraycopy(packed, 0, unpacked, 0, levels);
        return ByteBuffer.wrap(unpacked, 0, header.getUncompressed_page_size()).slice();
    }

    private void decompress(int from, int size, int unpackedSize) throws IOException {
        if (codec != CompressionCodec.SNAPPY) {
            DrawFile.checkBuffer(unpackedSize, file, "a page");
            // Under the name LZ4, Hadoop starts a block with its size, and other writers store a bare block.
            boolean bare = codec == CompressionCodec.LZ4
                    && (size < 8
                            || Integer.compareUnsigned(ByteBuffer.wrap(packed).getInt(from), unpackedSize) > 0);
            ByteBuffer content = codecs.getDecompressor(
                            bare ? CompressionCodecName.LZ4_RAW : CompressionCodecName.valueOf(codec.name()))
                    .decompress(BytesInput.from(packed, from, size), unpackedSize)
                    .toInputStream()
                    .slice(unpackedSize);
            unpacked = atLeast(unpacked, from + unpackedSize);
            content.get(unpacked, from, unpackedSize);
            return;
        }
        // Snappy is called directly, since Parquet's wrapper copies each page three times. It checks no bounds itself.
        if (Snappy.uncompressedLength(packed, from, size) != unpackedSize
                || unpackedSize < 0
                || unpackedSize > (long) SNAPPY_RATIO * size) {
            throw new IOException("a page has another size than its header says");
        }
        unpacked = atLeast(unpacked, Math.addExact(from, unpackedSize));
        Snappy.uncompress(packed, from, size, unpacked, from);
    }

    private static byte[] atLeast(byte[] buffer, int size) {
        return size <= buffer.length ? buffer : new byte[Math.max(size, size + size / 8)];
    }
}
