package io.posteriorblocks.internal.input;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.binary.SavedCorrelation;
import io.posteriorblocks.internal.input.table.Convention;
import io.posteriorblocks.internal.input.table.Header;
import io.posteriorblocks.internal.spark.Cluster;
import io.posteriorblocks.internal.storage.Listing;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Remarks;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Opens what the user gave. */
public final class Sources {
    private Sources() {}

    public static Source open(Input input, Cluster cluster, BlockOptions options, Remarks remarks) {
        Storage storage = new Storage(cluster.context().hadoopConfiguration());
        try {
            if (input instanceof Input.DrawFiles draws) {
                if (draws.paths().isEmpty()) {
                    throw new InvalidInputException("no path to the draws was given.");
                }
                List<StoredFile> files = Listing.of(storage, draws.paths(), remarks);
                return new Draws(
                        cluster,
                        new FileTable(cluster, Formats.open(files, options, remarks)),
                        files,
                        options,
                        remarks);
            }
            if (input instanceof Input.Rows rows) {
                return dataset(cluster, storage, rows.draws(), "the Dataset", options, remarks);
            }
            if (input instanceof Input.CatalogTable table) {
                return dataset(cluster, storage, lookUp(table), "table " + table.name(), options, remarks);
            }
            if (input instanceof Input.MatrixFile matrix) {
                return SuppliedMatrix.of(matrixFile(storage, matrix.path()), options, remarks);
            }
        } catch (AccessControlException | AccessDeniedException e) {
            throw new InvalidInputException("the input cannot be read: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (input instanceof Input.MatrixRows matrix) {
            return SuppliedMatrix.of(matrix, options, remarks);
        }
        int count = Names.checkCount(((Input.Count) input).parameters(), "--parameters");
        Header header = Header.of("--parameters", "", Convention.PLAIN, Names.nameless(count));
        return new Source.Nameless(Selection.of(header, options, remarks).names());
    }

    private static Draws dataset(
            Cluster cluster, Storage storage, Dataset<Row> draws, String name, BlockOptions options, Remarks remarks) {
        List<StoredFile> files = Stream.of(draws.inputFiles())
                .map(uri -> new StoredFile(storage, new Path(URI.create(uri)), 0))
                .toList();
        return new Draws(
                cluster, new DatasetTable(cluster.sizes(), draws, name, options.format()), files, options, remarks);
    }

    private static Dataset<Row> lookUp(Input.CatalogTable table) {
        try {
            return table.spark().table(table.name());
        } catch (Exception e) {
            // Scala throws this checked exception without declaring it.
            if (e instanceof AnalysisException analysis) {
                throw new InvalidInputException(
                        "the table " + Words.quote(table.name()) + " cannot be opened: "
                                + analysis.getSimpleMessage()
                                        .strip()
                                        .lines()
                                        .findFirst()
                                        .orElse(""),
                        e);
            }
            throw e;
        }
    }

    /** The file itself, or the correlation saved in a result folder. */
    private static StoredFile matrixFile(Storage storage, String path) throws IOException {
        List<StoredFile> files = Listing.of(storage, List.of(path), new Remarks());
        return files.stream()
                .filter(file -> files.size() == 1 || file.name().equals(SavedCorrelation.FILE))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(path + " names " + files.size()
                        + " files, and none is a saved " + SavedCorrelation.FILE + ". Give the one with the matrix."));
    }
}
