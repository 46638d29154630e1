package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** A resource manager and one node on loopback, and a Spark that can submit to them. Containers are real processes. */
final class YarnCluster implements AutoCloseable {
    private final MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    private final Path home;

    YarnCluster(Path home) throws IOException, InterruptedException, YarnException {
        this.home = home;
        Path jars = Files.createDirectories(home.resolve("jars"));
        for (Path source : List.of(Packaged.SPARK.resolve("jars"), Packaged.PLATFORMS.resolve("yarn"))) {
            for (String jar : Data.list(source)) {
                Files.createSymbolicLink(jars.resolve(jar), source.resolve(jar));
            }
        }
        Files.createFile(home.resolve("RELEASE"));

        Configuration settings = new YarnConfiguration();
        Map.of(
                        "yarn.resourcemanager.bind-host",
                        "127.0.0.1",
                        "yarn.nodemanager.bind-host",
                        "127.0.0.1",
                        "yarn.nodemanager.admin-env",
                        "JAVA_HOME=" + System.getProperty("java.home"),
                        "yarn.nodemanager.env-whitelist",
                        "PATH,SPARK_LOCAL_IP",
                        "yarn.nodemanager.disk-health-checker.enable",
                        "false",
                        "yarn.minicluster.yarn.nodemanager.resource.memory-mb",
                        "8192",
                        "yarn.scheduler.capacity.root.queues",
                        "default,nightly",
                        "yarn.scheduler.capacity.root.default.capacity",
                        "50",
                        "yarn.scheduler.capacity.root.nightly.capacity",
                        "50")
                .forEach(settings::set);
        yarn.init(settings);
        yarn.start();
        assertThat(yarn.waitForNodeManagersToConnect(60_000)).isTrue();
        try (OutputStream out = Files.newOutputStream(
                Files.createDirectory(home.resolve("hadoop")).resolve("yarn-site.xml"))) {
            yarn.getConfig().writeXml(out);
        }
    }

    /** Runs the script with conf/yarn.conf, and overrides only its sizes. */
    ProcessBuilder blocks(Object... words) {
        ProcessBuilder builder = Packaged.on(
                home,
                Packaged.SCRIPT,
                List.of("--properties-file", "conf/yarn.conf", "--driver-memory", "640m"),
                List.of("--executor-memory", "640m", "--executor-cores", "1"),
                List.of("--conf", "spark.executor.memoryOverhead=384m"),
                List.of("--conf", "spark.dynamicAllocation.maxExecutors=2"));
        builder.environment().remove("YARN_CONF_DIR");
        builder.environment().put("HADOOP_CONF_DIR", home.resolve("hadoop").toString());
        // Spark stages its files in the user's home folder.
        builder.environment().put("SPARK_SUBMIT_OPTS", "-Duser.home=" + home);
        return Packaged.append(builder, words);
    }

    /** What all containers so far wrote to standard error. */
    String containerErrors() throws IOException {
        try (Stream<Path> files =
                Files.walk(Path.of(yarn.getNodeManager(0).getConfig().get(YarnConfiguration.NM_LOG_DIRS)))) {
            return files.filter(file -> file.endsWith("stderr"))
                    .map(Packaged::read)
                    .collect(Collectors.joining());
        }
    }

    @Override
    public void close() {
        yarn.stop();
    }
}
