package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Stores;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("deployment")
class HdfsIT {
    @TempDir
    Path folder;

    private static org.apache.hadoop.fs.Path at(Object path) {
        return new org.apache.hadoop.fs.Path(path.toString());
    }

    @Test
    void readsWritesAndReplacesOnHdfs() throws IOException, InterruptedException {
        try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(
                        new Configuration(), folder.resolve("hdfs").toFile())
                .build()) {
            FileSystem files = hdfs.getFileSystem();
            String root = files.getUri().toString();
            files.copyFromLocalFile(at(Packaged.THEOPH), at("/in/theoph.csv"));
            files.copyFromLocalFile(at(Data.RESOURCES.resolve("arviz/chunked.nc")), at("/in/trace.nc"));

            Command.run(
                            Packaged.SCRIPT,
                            "--master",
                            "local-cluster[2,1,1024]",
                            "--draws",
                            root + "/in/*.csv",
                            "--save-correlation",
                            "--output",
                            root + "/out/first")
                    .succeeded();
            Command.run(Packaged.SCRIPT, "--draws", root + "/in/trace.nc", "--output", root + "/out/second")
                    .succeeded();
            Command.run(
                            Packaged.SCRIPT,
                            "--correlation",
                            root + "/out/first",
                            "--blocks",
                            "2:20",
                            "--output",
                            root + "/out/second",
                            "--overwrite")
                    .succeeded();

            files.copyToLocalFile(false, at("/out"), at(folder.resolve("out")), true);
            Packaged.assertTheophBlocks(folder.resolve("out/second"));
            assertThat(Data.list(folder.resolve("out"))).containsExactly("first", "second");

            files.copyFromLocalFile(at("src/example/chicks"), at("/chicks"));
            for (int night = 0; night < 2; night++) {
                Command.run(
                                Packaged.SCRIPT,
                                List.of(
                                        "--master",
                                        "local-cluster[2,1,1024]",
                                        "--draws",
                                        root + "/chicks",
                                        "--by",
                                        "diet"),
                                List.of(
                                        "--output",
                                        root + "/by/out",
                                        "--overwrite",
                                        "--compare-with",
                                        root + "/by/out",
                                        "--status-file",
                                        root + "/by/status.json"))
                        .succeeded();
            }
            files.copyToLocalFile(false, at("/by"), at(folder.resolve("by")), true);
            assertThat(Data.list(folder.resolve("by"))).containsExactly("out", "status.json");
            assertThat(Stores.lines(folder.resolve("by/out"))).hasSize(4);
            assertThat(Data.json(folder.resolve("by/status.json"))
                            .at("/comparison/adjusted_rand")
                            .asDouble())
                    .isEqualTo(1);

            ProcessBuilder stranger = Command.builder(
                    Packaged.SCRIPT, "--draws", root + "/in/theoph.csv", "--output", root + "/out/third");
            stranger.environment().put("HADOOP_USER_NAME", "nobody");
            Command refused = Command.run(stranger);
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("cannot be written", "Permission denied");
        }
    }
}
