package io.posteriorblocks.internal.input.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.Charset;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file as bytes: unzipped, and transcoded to UTF-8. Offsets count those bytes.
 *
 * @param charset the name of the charset to transcode from, or null
 */
public record TextSource(
        StoredFile file, boolean gzip, @Nullable String charset) implements Serializable {
    /** UTF-8's byte-order mark, as {@link #head} spells it. */
    static final String BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

    private static final int HEAD = 512;

    /** The encoding is decided by the first lines up to this size. That is all of a header, and some 30,000 rows of a long table. */
    private static final int BYTES_FOR_ENCODING = 1 << 20;

    public static TextSource of(StoredFile file) {
        TextSource raw = new TextSource(file, false, null);
        boolean gzip = raw.head().startsWith("\u001f\u008b");
        byte[] head = new TextSource(file, gzip, null).head().getBytes(ISO_8859_1);
        JsonEncoding encoding = raw.decode(() -> encodingOf(head));
        return new TextSource(file, gzip, encoding == JsonEncoding.UTF8 ? null : encoding.getJavaName());
    }

    /** The same file as Windows-1252, with a warning, if its first rows are no UTF-8. */
    TextSource asText(Messages messages) {
        boolean isUtf8 = decode(() -> {
            try (LineReader lines = lines()) {
                for (int row = 0;
                        (row < 2 || lines.offset() < BYTES_FOR_ENCODING) && lines.next();
                        row += lines.isContent() ? 1 : 0) {
                    if (lines.text().indexOf(Fields.UNREADABLE) >= 0) {
                        return false;
                    }
                }
                return true;
            }
        });
        if (isUtf8 || charset != null) {
            return this;
        }
        messages.warn(
                Topic.ENCODING,
                "The text is not UTF-8, and was read as Windows-1252. If names look wrong, save the file as UTF-8.");
        return new TextSource(file, gzip, "windows-1252");
    }

    /** The first bytes, one a character. */
    public String head() {
        return decode(() -> {
            try (InputStream in = open(0)) {
                return new String(in.readNBytes(HEAD), ISO_8859_1);
            }
        });
    }

    /** Whether reading can start in the middle. */
    boolean isSplittable() {
        return !gzip && charset == null;
    }

    <T> T decode(StoredFile.Decoding<T> decoding) {
        return file.decode(gzip ? "gzip" : "text", decoding);
    }

    /** The lines from the first on, without a byte-order mark. */
    LineReader lines() throws IOException {
        return lines(textStart());
    }

    /** The offset of the first byte after any byte-order mark. */
    int textStart() {
        return head().startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0;
    }

    LineReader lines(long offset) throws IOException {
        return new LineReader(file, open(offset), offset);
    }

    /**
     * The file and the number of the line at an offset. A split does not know its line numbers, so the lines are
     * counted from the file's start.
     */
    String place(long offset) {
        return decode(() -> {
            try (LineReader lines = lines(0)) {
                long number = 1;
                while (lines.next() && lines.nextOffset() <= offset) {
                    number++;
                }
                return file + ", line " + number;
            }
        });
    }

    @SuppressWarnings("deprecation") // Their replacements are missing from the libraries of Spark 3.5.
    private InputStream open(long offset) throws IOException {
        FSDataInputStream raw = file.open();
        try {
            if (isSplittable()) {
                raw.seek(offset);
                return raw;
            }
            // Unlike the JDK's gzip stream, this one reads every member of a file, and refuses garbage between them.
            InputStream in = gzip ? new GzipCompressorInputStream(new BufferedInputStream(raw, 1 << 16), true) : raw;
            if (charset != null) {
                in = new ReaderInputStream(new InputStreamReader(in, Charset.forName(charset)), UTF_8, 1 << 16);
            }
            IOUtils.skipFully(in, offset);
            return in;
        } catch (IOException | RuntimeException e) {
            raw.close();
            throw e;
        }
    }

    /** Jackson tells the Unicode encodings apart, by a byte-order mark or else by the rule of RFC 4627. */
    @SuppressWarnings("deprecation") // The constructor's replacement is missing from the Jackson of Spark 3.5.
    private static JsonEncoding encodingOf(byte[] head) throws IOException {
        IOContext context = new IOContext(new BufferRecycler(), ContentReference.unknown(), false);
        return new ByteSourceJsonBootstrapper(context, head, 0, head.length).detectEncoding();
    }
}
