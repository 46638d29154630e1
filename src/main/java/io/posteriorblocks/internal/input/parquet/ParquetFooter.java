package io.posteriorblocks.internal.input.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.storage.Damage;
import io.posteriorblocks.internal.storage.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.EncryptionAlgorithm;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.schema.Type;

/**
 * The schema and row groups of a Parquet file. The driver reads them once, and hands tasks the places of their columns. Parquet's
 * own reader would parse it again in every task, into a dozen objects for each column of each row group.
 *
 * @param fields the top-level fields
 * @param facts the writer's own keys and values
 */
record ParquetFooter(List<Type> fields, Map<String, String> facts, FileLayout layout, List<Group> groups) {
    private static final int TAIL = 8;

    /** A file, and the leaves of each of its top-level fields. Those of field f start at {@code firstLeaves[f]}. */
    record FileLayout(StoredFile file, ParquetLeaf[] leaves, int[] firstLeaves) implements Serializable {
        List<ParquetLeaf> leavesOf(int field) {
            return Arrays.asList(leaves).subList(firstLeaves[field], firstLeaves[field + 1]);
        }
    }

    /** A row group, and for each leaf where its pages start, how many values they hold, and their codec. */
    record Group(long firstRow, long rows, long[] starts, long[] values, byte[] codecs) implements Serializable {
        CompressionCodec codec(int leaf) {
            return CompressionCodec.findByValue(codecs[leaf]);
        }
    }

    static ParquetFooter of(StoredFile file) throws IOException {
        Collector collector = new Collector(file);
        Util.readFileMetaData(bytesOf(file), collector);
        List<Type> fields = new ParquetMetadataConverter()
                .fromParquetMetadata(new FileMetaData(1, collector.schema, 0, List.of()))
                .getFileMetaData()
                .getSchema()
                .getFields();
        FileLayout layout = layoutOf(file, fields);
        if (collector.groups.stream().anyMatch(group -> group.starts.length != layout.leaves.length)) {
            throw new IOException("a row group has other columns than the schema");
        }
        return new ParquetFooter(fields, collector.facts, layout, collector.groups);
    }

    long rows() {
        return groups.stream().mapToLong(Group::rows).sum();
    }

    /** The index of the top-level field with this name. */
    boolean has(String name) {
        return fields.stream().anyMatch(field -> field.getName().equals(name));
    }

    int indexOf(String name) throws IOException {
        return IntStream.range(0, fields.size())
                .filter(field -> fields.get(field).getName().equals(name))
                .findFirst()
                .orElseThrow(() -> new IOException("it has no column " + name));
    }

    /** A file ends in its footer, the footer's length, and a mark. */
    private static InputStream bytesOf(StoredFile file) throws IOException {
        try (FSDataInputStream in = file.open()) {
            in.seek(file.length() - TAIL);
            int length = Integer.reverseBytes(in.readInt());
            String mark = new String(in.readNBytes(4), ISO_8859_1);
            if (mark.equals("PARE")) {
                throw encrypted(file);
            }
            if (!mark.equals("PAR1") || length <= 0 || length > file.length() - TAIL) {
                throw new IOException("it does not end in a footer");
            }
            byte[] footer = new byte[length];
            in.seek(file.length() - TAIL - length);
            in.readFully(footer);
            return ByteBufferInputStream.wrap(ByteBuffer.wrap(footer));
        }
    }

    private static FileLayout layoutOf(StoredFile file, List<Type> fields) {
        Map<ParquetLeaf, ParquetLeaf> shared = new HashMap<>();
        List<ParquetLeaf> leaves = new ArrayList<>();
        int[] firstLeaves = new int[fields.size() + 1];
        for (int field = 0; field < fields.size(); field++) {
            for (ParquetLeaf leaf : ParquetLeaf.of(fields.get(field))) {
                leaves.add(shared.computeIfAbsent(leaf, first -> first));
            }
            firstLeaves[field + 1] = leaves.size();
        }
        return new FileLayout(file, leaves.toArray(ParquetLeaf[]::new), firstLeaves);
    }

    private static InvalidInputException encrypted(StoredFile file) {
        return new InvalidInputException(
                file + " is encrypted Parquet. Register it in Spark's catalog with its keys, and use --table.");
    }

    /** Receives the footer as it is parsed, and keeps only the offsets, counts and codecs of each row group. */
    private static final class Collector extends Util.FileMetaDataConsumer {
        private final StoredFile file;
        private final Map<String, String> facts = new HashMap<>();
        private final List<Group> groups = new ArrayList<>();
        private List<SchemaElement> schema = List.of();
        private long rows;

        Collector(StoredFile file) {
            this.file = file;
        }

        @Override
        public void addRowGroup(RowGroup stored) {
            if (DrawFile.checkRows(stored.getNum_rows(), file) == 0) {
                return;
            }
            int leaves = stored.getColumnsSize();
            Group group = new Group(rows, stored.getNum_rows(), new long[leaves], new long[leaves], new byte[leaves]);
            for (int leaf = 0; leaf < leaves; leaf++) {
                ColumnChunk chunk = stored.getColumns().get(leaf);
                if (chunk.isSetCrypto_metadata()) {
                    throw encrypted(file);
                }
                if (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty()) {
                    throw new InvalidInputException(file + " only lists other Parquet files. Point at those.");
                }
                ColumnMetaData column = chunk.getMeta_data();
                Damage.unless(column != null, "a column has no description");
                // Some writers give a dictionary that is not there the offset 0.
                long dictionary = column.getDictionary_page_offset();
                long data = column.getData_page_offset();
                group.starts[leaf] = dictionary > 0 && dictionary < data ? dictionary : data;
                group.values[leaf] = column.getNum_values();
                group.codecs[leaf] = (byte) column.getCodec().getValue();
            }
            groups.add(group);
            rows = DrawFile.checkRows(rows + group.rows, file);
        }

        @Override
        public void setSchema(List<SchemaElement> elements) {
            schema = elements;
        }

        @Override
        public void addKeyValueMetaData(KeyValue fact) {
            facts.put(fact.getKey(), fact.getValue());
        }

        @Override
        public void setEncryptionAlgorithm(EncryptionAlgorithm algorithm) {
            throw encrypted(file);
        }

        @Override
        public void setVersion(int version) {}

        @Override
        public void setNumRows(long count) {}

        @Override
        public void setCreatedBy(String writer) {}

        @Override
        public void setFooterSigningKeyMetadata(byte[] key) {}
    }
}
