package io.posteriorblocks.internal.input.keyed;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.input.formats.FormatDetector;
import io.posteriorblocks.internal.input.formats.PartitionColumns;
import io.posteriorblocks.internal.input.table.ArrayField;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.CatalogFileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.orc.OrcFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.types.StringType;

/**
 * Reads a Dataset by its files, where it is a whole table of plain Parquet or ORC files that is partitioned by the keys. Spark's own
 * scan packs the files of several keys into one partition, which only a shuffle could undo.
 */
public final class PartitionedTable {
    private PartitionedTable() {}

    /** Empty unless the files, with the keys in their folders' names, are sure to hold exactly the Dataset's rows. */
    public static Optional<KeyedDraws> byFiles(
            SparkRun spark, Storage storage, Dataset<Row> draws, BlockOptions options) throws IOException {
        if (!(draws.queryExecution().optimizedPlan() instanceof LogicalRelation plan
                && plan.relation() instanceof HadoopFsRelation table
                && List.of(ParquetFileFormat.class, OrcFileFormat.class)
                        .contains(table.fileFormat().getClass())
                && List.of(table.partitionSchema().fieldNames()).containsAll(options.by()))) {
            return Optional.empty();
        }
        int depth = table.partitionSchema().size();
        List<Path> paths = Stream.of(draws.inputFiles())
                .sorted()
                .map(uri -> new Path(URI.create(uri)))
                .toList();
        if (paths.isEmpty() || !foldersAreTrue(draws, table, paths, depth)) {
            return Optional.empty();
        }
        List<StoredFile> files = paths.parallelStream()
                .map(path -> new StoredFile(
                        storage,
                        path,
                        Uncheck.get(() ->
                                storage.fileSystem(path).getFileStatus(path).getLen()),
                        depth,
                        null))
                .toList();
        // A catalog may name the columns otherwise than the files do, or only some of them.
        TableHeader first = FormatDetector.openMixed(files.subList(0, 1), options, new Messages())
                .get(0)
                .header();
        if (!fieldsOf(first).equals(List.of(draws.columns()))) {
            return Optional.empty();
        }
        return KeyedFiles.of(
                spark,
                files,
                options.by(),
                options.by().stream()
                        .filter(name -> draws.schema().apply(name).dataType() instanceof StringType)
                        .collect(Collectors.toMap(name -> name, name -> "text")));
    }

    /**
     * Whether the folders' names give the partitions' true values. A catalog can keep a partition in a folder of
     * another name.
     */
    private static boolean foldersAreTrue(Dataset<Row> draws, HadoopFsRelation table, List<Path> files, int depth) {
        if (!(table.location() instanceof CatalogFileIndex index)) {
            return table.location().getClass() == InMemoryFileIndex.class;
        }
        Set<Map<String, String>> declared = draws
                .sparkSession()
                .sql("SHOW PARTITIONS " + index.table().identifier().quotedString())
                .collectAsList()
                .stream()
                .map(row -> PartitionColumns.keysAbove(new Path("/" + row.getString(0) + "/file"), depth))
                .collect(Collectors.toSet());
        return files.stream().allMatch(file -> declared.contains(PartitionColumns.keysAbove(file, depth)));
    }

    /** The names of a header's fields, with one for each array. */
    private static List<String> fieldsOf(TableHeader header) {
        List<String> names = new ArrayList<>(header.columns());
        for (ArrayField array : header.arrays()) {
            names.subList(array.field(), array.field() + array.width()).clear();
            names.add(array.field(), array.name());
        }
        return names;
    }
}
