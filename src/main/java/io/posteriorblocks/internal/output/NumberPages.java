package io.posteriorblocks.internal.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link ParquetTable} of required numbers by whole pages. The proposals have millions of rows, and Parquet's writer of
 * records takes longer for them than for all other files together.
 */
final class NumberPages {
    /** A row group has one page for each column. */
    private static final int GROUP_ROWS = 1 << 18;

    /** One column's values in the row group that is being filled, in Parquet's plain encoding. */
    private static final class Page {
        private final ColumnDescriptor column;
        private final ByteBuffer bytes =
                ByteBuffer.allocate(GROUP_ROWS * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        private Statistics<?> statistics;

        Page(ColumnDescriptor column) {
            this.column = column;
            this.statistics = Statistics.createStats(column.getPrimitiveType());
        }

        void add(@Nullable Object value) {
            if (value instanceof Integer number) {
                bytes.putInt(number);
                statistics.updateStats(number.intValue());
            } else {
                double number = (Double) requireNonNull(value);
                bytes.putDouble(number);
                statistics.updateStats(number);
            }
        }

        void flushTo(ParquetFileWriter file, int rows) throws IOException {
            BytesInput page = BytesInput.from(bytes.array(), 0, bytes.position());
            file.startColumn(column, rows, CompressionCodecName.UNCOMPRESSED);
            file.writeDataPage(
                    rows, bytes.position(), page, statistics, rows, Encoding.RLE, Encoding.RLE, Encoding.PLAIN);
            file.endColumn();
            bytes.clear();
            statistics = Statistics.createStats(column.getPrimitiveType());
        }
    }

    private NumberPages() {}

    static boolean canWrite(MessageType schema) {
        return schema.getColumns().stream()
                .allMatch(column -> column.getMaxDefinitionLevel() == 0
                        && Set.of(PrimitiveTypeName.INT32, PrimitiveTypeName.DOUBLE)
                                .contains(column.getPrimitiveType().getPrimitiveTypeName()));
    }

    static void write(ParquetTable table, OutputFile target) throws IOException {
        ParquetFileWriter file = new ParquetFileWriter(
                target,
                table.schema(),
                ParquetFileWriter.Mode.CREATE,
                /* rowGroupSize= */ 0,
                /* maxPaddingSize= */ 0,
                ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
                ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
                /* pageWriteChecksumEnabled= */ true);
        file.start();
        Page[] pages = table.schema().getColumns().stream().map(Page::new).toArray(Page[]::new);
        while (table.rows().hasNext()) {
            int rows = 0;
            for (; rows < GROUP_ROWS && table.rows().hasNext(); rows++) {
                @Nullable Object[] row = table.rows().next();
                for (int field = 0; field < pages.length; field++) {
                    pages[field].add(row[field]);
                }
            }
            file.startBlock(rows);
            for (Page page : pages) {
                page.flushTo(file, rows);
            }
            file.endBlock();
        }
        file.end(table.metadata());
    }
}
