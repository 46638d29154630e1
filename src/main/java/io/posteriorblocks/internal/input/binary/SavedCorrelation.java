package io.posteriorblocks.internal.input.binary;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.storage.StoredFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/**
 * The format of {@code correlation.parquet}: one row a parameter, with its correlations to the clustered parameters
 * before it. Every release must read every version.
 *
 * @param reasons the empty string for a clustered parameter
 */
public record SavedCorrelation(
        StoredFile file,
        List<String> names,
        List<String> reasons,
        double[] deviations,
        long draws,
        double effectiveDraws) {
    public static final String FILE = "correlation.parquet";
    public static final String VERSION_KEY = "posterior-blocks.correlation.version";
    public static final String DRAWS_KEY = "posterior-blocks.draws";
    public static final String EFFECTIVE_DRAWS_KEY = "posterior-blocks.effective-draws";
    public static final String VERSION = "1";
    public static final MessageType SCHEMA = MessageTypeParser.parseMessageType("""
            message correlation {
              required int32 position;
              required binary name (STRING);
              optional binary reason (STRING);
              optional double sd;
              required group correlations (LIST) { repeated group list { required double element; } }
            }""");

    /** Reads all but the correlations. */
    public static SavedCorrelation of(StoredFile file) {
        return file.decode("Parquet", () -> {
            try (ParquetFileReader reader = ParquetFile.open(file)) {
                Map<String, String> facts = reader.getFileMetaData().getKeyValueMetaData();
                String version = facts.get(VERSION_KEY);
                if (!VERSION.equals(version)) {
                    throw new InvalidInputException(
                            version == null
                                    ? file
                                            + " is Parquet that --save-correlation did not write. If it holds draws, use --draws."
                                    : file + " has format version " + version
                                            + ", from a later release. Use that release.");
                }
                List<String> names = new ArrayList<>();
                List<String> reasons = new ArrayList<>();
                DoubleStream.Builder deviations = DoubleStream.builder();
                for (int group = 0; group < reader.getRowGroups().size(); group++) {
                    List<ParquetField> fields =
                            ParquetFile.fetch(reader, group, SCHEMA.getFields().subList(1, 4));
                    for (long row = 0; row < reader.getRowGroups().get(group).getRowCount(); row++) {
                        names.add(fields.get(0).scalar().nextLabel());
                        reasons.add(fields.get(1).scalar().nextLabel());
                        deviations.add(fields.get(2).scalar().nextNumber());
                    }
                }
                return new SavedCorrelation(
                        file,
                        names,
                        reasons,
                        deviations.build().toArray(),
                        Long.parseLong(facts.getOrDefault(DRAWS_KEY, "0")),
                        Double.parseDouble(facts.getOrDefault(EFFECTIVE_DRAWS_KEY, "0")));
            }
        });
    }

    /** Passes on each row's correlations, with the row's index. */
    public void readRows(ObjIntConsumer<double[]> consumer) {
        file.decode("Parquet", () -> {
            try (ParquetFileReader reader = ParquetFile.open(file)) {
                int index = 0;
                for (int group = 0; group < reader.getRowGroups().size(); group++) {
                    ParquetField field = ParquetFile.fetch(reader, group, List.of(SCHEMA.getType("correlations")))
                            .get(0);
                    for (long row = 0; row < reader.getRowGroups().get(group).getRowCount(); row++) {
                        consumer.accept(requireNonNull(field.nextArray()), index++);
                    }
                }
                return index;
            }
        });
    }
}
