package io.posteriorblocks.internal.cli;

import io.posteriorblocks.internal.matrix.Blas;
import io.posteriorblocks.internal.options.Flags;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.deploy.SparkHadoopUtil;

/** Starts the command line's own Spark, unless the process has one. Spark's shutdown hook stops it. */
final class SparkStartup {
    private static final String LOG_LEVEL = "spark.log.level";

    /** The loggers that say why a job waits, or that it lost an executor. The others would repeat or bury our own messages. */
    private static final Map<String, Level> FOR_OPERATORS = Map.of(
            "org.apache.spark.scheduler.TaskSchedulerImpl", Level.WARN,
            "org.apache.spark.scheduler.cluster", Level.WARN,
            "org.apache.spark.HeartbeatReceiver", Level.WARN,
            "org.apache.spark.deploy.yarn.Client", Level.INFO,
            "org.apache.hadoop.io.retry.RetryInvocationHandler", Level.INFO,
            "io.posteriorblocks.internal", Level.WARN);

    private boolean showsWarnings;

    /** Spark complains of whatever is in flight when it stops, which is no news after the run has ended. */
    void hideWarnings() {
        if (showsWarnings) {
            FOR_OPERATORS.keySet().forEach(logger -> Configurator.setLevel(logger, Level.OFF));
        }
    }

    /** Hadoop's settings as Spark has them, or will have them once it has started. */
    static Configuration hadoopConfiguration() {
        return SparkContext$.MODULE$.getActive().isDefined()
                ? SparkContext.getOrCreate().hadoopConfiguration()
                : SparkHadoopUtil.get().newConfiguration(new SparkConf());
    }

    private static boolean isClusterMode() {
        return "cluster".equals(System.getProperty("spark.submit.deployMode"));
    }

    SparkContext spark(Flags flags) {
        if (SparkContext$.MODULE$.getActive().isDefined()) {
            return SparkContext.getOrCreate();
        }
        SparkConf conf = new SparkConf().setIfMissing("spark.ui.showConsoleProgress", "false");
        if (conf.get("spark.app.name", Main.class.getName()).equals(Main.class.getName())) {
            conf.setAppName("Posterior Blocks");
        }
        // In cluster mode the log goes to no terminal, so the cluster's own log settings stay.
        if (!conf.contains(LOG_LEVEL) && (flags.has("--verbose") || !isClusterMode())) {
            conf.set(LOG_LEVEL, flags.has("--verbose") ? "INFO" : "OFF");
            Configurator.setRootLevel(flags.has("--verbose") ? Level.INFO : Level.OFF);
            showsWarnings = !flags.has("--verbose");
            if (showsWarnings) {
                Configurator.setLevel(FOR_OPERATORS);
            }
        }
        if (flags.has("--table")
                && SparkStartup.class.getResource("/org/apache/spark/sql/hive/HiveSessionStateBuilder.class") != null) {
            conf.setIfMissing("spark.sql.catalogImplementation", "hive");
        }
        // Spark's start leaves a core idle, and loading the BLAS takes half a second.
        CompletableFuture<Blas> blas = CompletableFuture.supplyAsync(Blas::best);
        try {
            return SparkContext.getOrCreate(conf);
        } finally {
            blas.join();
        }
    }
}
