package io.posteriorblocks.internal.job;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.ColumnUse;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.array.HandedOver;
import io.posteriorblocks.internal.input.draws.DrawSource;
import io.posteriorblocks.internal.input.formats.FormatDetector;
import io.posteriorblocks.internal.input.parquet.SavedCorrelation;
import io.posteriorblocks.internal.input.supplied.SuppliedMatrix;
import io.posteriorblocks.internal.input.table.DatasetTable;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.FileTable;
import io.posteriorblocks.internal.input.table.InspectedTable;
import io.posteriorblocks.internal.input.table.ParameterSelection;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.internal.storage.FileListing;
import io.posteriorblocks.internal.storage.ManagedFolders;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Opens what the user gave. */
public final class InputOpener {
    private static final Pattern PLAIN_FILES = Pattern.compile("(?i)(parquet|orc)\\.`(.+)`");

    private InputOpener() {}

    /** Whether the input is no more than one task would read. */
    static boolean isSmall(Input input, Storage storage) {
        List<String> paths = input instanceof Input.DrawFiles draws
                ? draws.paths()
                : input instanceof Input.MatrixFile matrix ? List.of(matrix.path()) : List.of();
        try {
            return !paths.isEmpty()
                    && FileListing.of(storage, paths, new Messages()).stream()
                                    .mapToLong(StoredFile::length)
                                    .sum()
                            < 2 * WorkSizes.MIN_SPLIT_BYTES;
        } catch (IOException reportedWhenOpened) {
            return false;
        }
    }

    public static Source open(Input input, SparkRun spark, BlockOptions given, Messages messages) {
        boolean isLong = given.columns().stream()
                .anyMatch(use -> use.role() == ColumnUse.Role.NAME || use.role() == ColumnUse.Role.VALUE);
        BlockOptions options =
                isLong ? given.toBuilder().format(InputFormat.LONG).build() : given;
        Storage storage = new Storage(spark.hadoopConfiguration());
        try {
            if (input instanceof Input.DrawFiles draws) {
                if (draws.paths().isEmpty()) {
                    throw new InvalidInputException("no path to the draws was given.");
                }
                List<StoredFile> files = FileListing.of(storage, draws.paths(), messages);
                List<DrawFile> opened = files.size() == 1 && HandedOver.is(files.get(0))
                        ? HandedOver.open(files.get(0).sentToExecutors(spark), options, messages)
                        : FormatDetector.open(files, options, messages);
                Table table = InspectedTable.of(new FileTable(spark, opened, files), options, messages);
                Set<String> used =
                        table.headers().stream().map(TableHeader::source).collect(Collectors.toSet());
                // A CODA index is read too, though it is no table.
                boolean coda = table.headers().get(0).convention() == SamplerConvention.CODA;
                List<StoredFile> read = files.stream()
                        .filter(file -> coda || used.contains(file.toString()))
                        .toList();
                return DrawSource.open(spark, table, read, options, messages);
            }
            if (input instanceof Input.DrawDataset rows) {
                return dataset(spark, storage, rows.draws(), "the Dataset", options, messages);
            }
            if (input instanceof Input.CatalogTable table) {
                Matcher folder = PLAIN_FILES.matcher(table.name());
                if (folder.matches()) {
                    ManagedFolders.checkScannedBySpark(storage, folder.group(2));
                }
                return dataset(spark, storage, lookUp(table), "table " + table.name(), options, messages);
            }
            if (input instanceof Input.MatrixFile matrix) {
                return SuppliedMatrix.of(matrixFile(storage, matrix.path()), options, messages);
            }
        } catch (AccessControlException | AccessDeniedException e) {
            throw new InvalidInputException("the input cannot be read: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (input instanceof Input.MatrixRows matrix) {
            return SuppliedMatrix.of(matrix, options, messages);
        }
        int count = Names.checkCount(((Input.Count) input).parameters(), "--parameters");
        TableHeader header = TableHeader.of("--parameters", "", SamplerConvention.PLAIN, Names.nameless(count));
        return new Source.Nameless(
                ParameterSelection.of(header, options, messages).names(), "no data", List.of());
    }

    private static DrawSource dataset(
            SparkRun spark, Storage storage, Dataset<Row> draws, String name, BlockOptions options, Messages messages) {
        List<StoredFile> files = Stream.of(draws.inputFiles())
                .map(uri -> new StoredFile(storage, new Path(URI.create(uri)), 0))
                .toList();
        Table table = DatasetTable.open(spark, draws, name, options.format());
        return DrawSource.open(spark, InspectedTable.of(table, options, messages), files, options, messages);
    }

    private static Dataset<Row> lookUp(Input.CatalogTable table) {
        try {
            return table.spark().table(table.name());
        } catch (Exception e) {
            // Scala throws this checked exception without declaring it.
            if (e instanceof AnalysisException analysis) {
                String cause = analysis.getSimpleMessage().strip().split("\\R", 2)[0];
                throw new InvalidInputException(
                        "the table " + Words.quote(table.name()) + " cannot be opened: " + cause, e);
            }
            throw e;
        }
    }

    /** The file itself, or the correlation saved in a result folder. */
    private static StoredFile matrixFile(Storage storage, String path) throws IOException {
        List<StoredFile> files = FileListing.of(storage, List.of(path), new Messages());
        return files.stream()
                .filter(file -> files.size() == 1 || file.name().equals(SavedCorrelation.FILE))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(path + " names " + files.size()
                        + " files, and none is a saved " + SavedCorrelation.FILE + ". Give the one with the matrix."));
    }
}
