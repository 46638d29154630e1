package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("deployment")
class InstalledElsewhereIT {
    private static final List<String> README_ARGS =
            List.of("--draws", "src/example/theoph.csv", "--blocks", "2:20", "--output", "out");

    @TempDir
    Path folder;

    @Test
    void theArchiveRunsAnywhereGivenSparkHome() throws IOException, InterruptedException {
        Path place = Files.createDirectory(folder.resolve("some where"));
        Command.run("tar", "-xzf", "target/posterior-blocks-bin.tar.gz", "-C", place)
                .succeeded();
        Path root = place.resolve("posterior-blocks");

        // What bin/spark-submit comes down to. The jars that Maven resolves lack that script.
        Path submit = Data.write(
                folder,
                "spark/bin/spark-submit",
                "#!/bin/sh\necho through spark-submit\nexec '" + String.join("' '", Packaged.JVM) + "' -cp '"
                        + Packaged.SPARK + "/jars/*' org.apache.spark.deploy.SparkSubmit \"$@\"\n");
        assertThat(submit.toFile().setExecutable(true)).isTrue();
        for (Path home : List.of(Packaged.SPARK, folder.resolve("spark"))) {
            Command command = Command.run(Packaged.on(home, root.resolve("scripts/blocks"), README_ARGS, "--overwrite")
                            .directory(root.toFile()))
                    .succeeded();
            assertThat(command.out().contains("through spark-submit")).isEqualTo(!home.equals(Packaged.SPARK));
            Packaged.assertTheophBlocks(root.resolve("out"));
        }
    }

    /** It clones the last commit, and installs that in the local Maven repository. */
    @Test
    void aCloneRunsAndAnotherProjectCanDependOnIt() throws IOException, InterruptedException {
        Path clone = folder.resolve("a clone");
        Command.run("git", "clone", "-q", "file://" + Path.of("").toAbsolutePath(), clone)
                .succeeded();
        Command.run(Command.builder(clone.resolve("scripts/blocks"), README_ARGS)
                        .directory(clone.toFile()))
                .succeeded();
        Packaged.assertTheophBlocks(clone.resolve("out"));

        Command.run(Command.builder("mvn", "-B", "-q", "-Dquick", "-Dmaven.test.skip", "install")
                        .directory(clone.toFile()))
                .succeeded();
        Path project = folder.resolve("project");
        Data.write(project, "src/main/java/Example.java", Packaged.fromDocs("java"));
        Data.write(project, "pom.xml", """
                <project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>example</artifactId><version>1</version>
                <properties><maven.compiler.source>17</maven.compiler.source><maven.compiler.target>17</maven.compiler.target></properties>
                <dependencies>%s<dependency><groupId>org.apache.spark</groupId><artifactId>spark-sql_2.13</artifactId>
                <version>4.3.0</version><scope>provided</scope></dependency></dependencies></project>""".formatted(Packaged.fromDocs("xml")));
        Command.run(Command.builder("mvn", "-B", "-q", "compile").directory(project.toFile()))
                .succeeded();
        assertThat(project.resolve("target/classes/Example.class")).exists();
    }
}
