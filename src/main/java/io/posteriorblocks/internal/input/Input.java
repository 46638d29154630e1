package io.posteriorblocks.internal.input;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.input.table.Table;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What the user gave. Nothing is read until a run starts. */
public sealed interface Input {
    /** Draws in files, folders or globs. */
    record DrawFiles(List<String> paths) implements Input {}

    /** The files of one posterior among several. */
    record PosteriorFiles(List<StoredFile> files) implements Input {}

    /** The rows of one posterior among several. The run that solves the posterior opens them as a table. */
    record PosteriorRows(TableOpener table) implements Input {}

    /** Makes a table whose rows a run can read. */
    interface TableOpener {
        Table open(SparkRun spark, BlockOptions options, Messages messages);
    }

    /** Draws in a Dataset. */
    record DrawDataset(Dataset<Row> draws, String name) implements Input {
        public DrawDataset(Dataset<Row> draws) {
            this(draws, "the Dataset");
        }
    }

    /** Draws in a table of the catalog. */
    record CatalogTable(SparkSession spark, String name) implements Input {}

    /** A correlation matrix in a file. */
    record MatrixFile(String path) implements Input {}

    /** A correlation matrix in memory. */
    record MatrixRows(List<String> names, int count, IntFunction<double[]> rows) implements Input {}

    /** Only a number of parameters. */
    record Count(int parameters) implements Input {}
}
