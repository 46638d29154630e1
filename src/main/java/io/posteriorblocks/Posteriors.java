package io.posteriorblocks;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * What {@link PosteriorBlocks#runEach} found. The blocks themselves are in the folder, since executors wrote them. Later releases may
 * add methods, so do not implement this interface.
 */
public interface Posteriors {
    /** In the order of their keys. */
    List<Posterior> all();

    /** The full path of the result folder. */
    String folder();

    /** Each kind of warning once, with the number of posteriors that have it. */
    List<String> warnings();

    /** A few lines for people. */
    String summary();

    /** The posteriors that have this status. */
    default List<Posterior> with(Posterior.Status status) {
        return all().stream().filter(posterior -> posterior.status() == status).toList();
    }

    /** One of the folder's Parquet tables, such as {@code blocks}, {@code proposals} or {@code posteriors}. */
    default Dataset<Row> table(SparkSession spark, String name) {
        return spark.read().parquet(folder() + "/" + name + ".parquet");
    }
}
