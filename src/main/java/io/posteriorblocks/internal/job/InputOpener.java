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
import io.posteriorblocks.internal.input.keyed.KeyedDraws;
import io.posteriorblocks.internal.input.keyed.KeyedFiles;
import io.posteriorblocks.internal.input.keyed.KeyedRows;
import io.posteriorblocks.internal.input.keyed.PartitionedTable;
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
import io.posteriorblocks.internal.values.RefusalCause;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.function.IOTriFunction;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.sql.AnalysisException;

/** Opens what the user gave. */
public final class InputOpener {
    private static final Pattern PLAIN_FILES = Pattern.compile("(?i)(parquet|orc)\\.`(.+)`");

    /** A table of draws, and the files that it reads. */
    private record Opened(Table table, List<StoredFile> files) {}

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
        BlockOptions options = withFormat(given);
        Storage storage = new Storage(spark.hadoopConfiguration());
        if (input instanceof Input.MatrixFile matrix) {
            return reading(() -> SuppliedMatrix.of(matrixFile(storage, matrix.path()), options, messages));
        }
        if (input instanceof Input.MatrixRows matrix) {
            return SuppliedMatrix.of(matrix, options, messages);
        }
        if (input instanceof Input.Count nameless) {
            int count = Names.checkCount(nameless.parameters(), "--parameters");
            TableHeader header = TableHeader.of("--parameters", "", SamplerConvention.PLAIN, Names.nameless(count));
            return new Source.Nameless(
                    ParameterSelection.of(header, options, messages).names(), "no data", List.of());
        }
        Opened draws = reading(() -> {
            if (input instanceof Input.PosteriorRows rows) {
                return new Opened(rows.table().open(spark, options, messages), List.of());
            }
            if (input instanceof Input.PosteriorFiles own) {
                return table(spark, own.files(), FormatDetector::open, options, messages);
            }
            return input instanceof Input.DrawFiles paths
                    ? table(spark, list(storage, paths, messages), FormatDetector::open, options, messages)
                    : table(spark, storage, dataset(storage, input), options);
        });
        return DrawSource.open(
                spark, InspectedTable.of(draws.table, options, messages), draws.files, options, messages);
    }

    /** Finds the posteriors of draws in files, a Dataset or a table. */
    static KeyedDraws openKeyed(Input input, SparkRun spark, BlockOptions given, Messages messages) {
        BlockOptions options = withFormat(given);
        Storage storage = new Storage(spark.hadoopConfiguration());
        return reading(() -> {
            Optional<KeyedDraws> inFolders;
            IOSupplier<Opened> rows;
            if (input instanceof Input.DrawFiles paths) {
                List<StoredFile> files = list(storage, paths, messages);
                inFolders = KeyedFiles.of(spark, files, options.by(), Map.of());
                rows = () -> table(spark, files, FormatDetector::openMixed, options, messages);
            } else {
                Input.DrawDataset dataset = dataset(storage, input);
                inFolders = PartitionedTable.byFiles(spark, storage, dataset.draws(), options);
                rows = () -> table(spark, storage, dataset, options);
            }
            return inFolders.orElseGet(() -> {
                Opened draws = reading(rows);
                return new KeyedRows(spark, draws.table, draws.files, options, messages);
            });
        });
    }

    /** Naming a long table's columns says that it is one. */
    private static BlockOptions withFormat(BlockOptions options) {
        boolean isLong = options.columns().stream()
                .anyMatch(use -> use.role() == ColumnUse.Role.NAME || use.role() == ColumnUse.Role.VALUE);
        return isLong ? options.toBuilder().format(InputFormat.LONG).build() : options;
    }

    private static <T> T reading(IOSupplier<T> work) {
        try {
            return work.get();
        } catch (AccessControlException | AccessDeniedException e) {
            throw new InvalidInputException("the input cannot be read: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<StoredFile> list(Storage storage, Input.DrawFiles draws, Messages messages) throws IOException {
        if (draws.paths().isEmpty()) {
            throw new InvalidInputException("no path to the draws was given.");
        }
        return FileListing.withEmpty(storage, draws.paths(), messages);
    }

    private static Opened table(
            SparkRun spark,
            List<StoredFile> listed,
            IOTriFunction<List<StoredFile>, BlockOptions, Messages, List<DrawFile>> detector,
            BlockOptions options,
            Messages messages)
            throws IOException {
        List<StoredFile> files = FileListing.filled(listed, messages);
        List<DrawFile> opened = files.size() == 1 && HandedOver.is(files.get(0))
                ? HandedOver.open(files.get(0).sentToExecutors(spark), options, messages)
                : detector.apply(files, options, messages);
        Table table = new FileTable(spark, opened, files);
        Set<String> used = table.headers().stream().map(TableHeader::source).collect(Collectors.toSet());
        // A CODA index is read too, though it is no table.
        boolean coda = table.headers().get(0).convention() == SamplerConvention.CODA;
        return new Opened(
                table,
                files.stream()
                        .filter(file -> coda || used.contains(file.toString()))
                        .toList());
    }

    private static Opened table(SparkRun spark, Storage storage, Input.DrawDataset rows, BlockOptions options) {
        List<StoredFile> files = Stream.of(rows.draws().inputFiles())
                .map(uri -> new StoredFile(storage, new Path(URI.create(uri)), 0))
                .toList();
        return new Opened(DatasetTable.open(spark, rows.draws(), rows.name(), options.format()), files);
    }

    /** The input if it is a Dataset, and else the catalog's table that it names. */
    private static Input.DrawDataset dataset(Storage storage, Input input) throws IOException {
        if (!(input instanceof Input.CatalogTable table)) {
            return (Input.DrawDataset) input;
        }
        Matcher folder = PLAIN_FILES.matcher(table.name());
        if (folder.matches()) {
            ManagedFolders.checkScannedBySpark(storage, folder.group(2));
        }
        try {
            return new Input.DrawDataset(table.spark().table(table.name()), "table " + table.name());
        } catch (Exception e) {
            // Scala throws this checked exception without declaring it.
            if (e instanceof AnalysisException analysis) {
                String cause = analysis.getSimpleMessage().strip().split("\\R", 2)[0];
                throw RefusalCause.refusal(
                        RefusalCause.Code.MISSING_INPUT,
                        "the table " + Words.quote(table.name()) + " cannot be opened: " + cause);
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
