package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PySparkIT {
    @TempDir
    Path folder;

    @Test
    void theExampleOfTheDocsRuns() throws IOException, InterruptedException {
        Programs.requirePythonModules("pyspark", "pyspark.sql.connect.session");
        Programs.require("spark-submit");
        int connectPort = Packaged.freePort();

        Command command = Command.run(
                "spark-submit",
                List.of("--conf", "spark.ui.enabled=false", "--jars", Packaged.JAR, "--py-files", Packaged.JAR),
                List.of("--conf", "spark.plugins=org.apache.spark.sql.connect.SparkConnectPlugin"),
                List.of("--conf", "spark.connect.grpc.binding.address=127.0.0.1"),
                List.of("--conf", "spark.connect.grpc.binding.port=" + connectPort),
                Data.RESOURCES.resolve("python/in_pyspark.py"),
                Data.write(folder, "example.py", Packaged.fromDocs("python")),
                folder,
                connectPort);

        assertThat(command.succeeded().out()).contains("at best 264", "log_cl[1]|");
        Packaged.assertTheophBlocks(folder.resolve("out"));
    }
}
