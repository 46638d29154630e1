package io.posteriorblocks.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.posteriorblocks.internal.cli.Main;
import io.posteriorblocks.testing.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("deployment")
class KubernetesIT {
    @TempDir
    Path folder;

    @Test
    void theDocumentedCommandCreatesTheDriversPod() throws IOException, InterruptedException, GeneralSecurityException {
        try (KubernetesApi api = new KubernetesApi(folder)) {
            api.start();
            api.ask("/serviceaccounts", "{\"metadata\": {\"name\": \"spark\"}}");
            Path jars = Packaged.PLATFORMS.resolve("kubernetes");
            Packaged.resolve(
                    "kubernetes", jars, "-Dspark.version=" + org.apache.spark.package$.MODULE$.SPARK_VERSION());
            Matcher documented = Pattern.compile("spark-submit (--properties-file.*)\\\\\n#(.*)")
                    .matcher(Files.readString(Path.of("conf/kubernetes.conf")));
            assertThat(documented.find()).isTrue();
            List<String> words = List.of((documented.group(1) + documented.group(2)).split(" +", -1));
            // Without this, the client would also look for the user's own clusters.
            String alone = "-Dkubernetes.disable.autoConfig=true";
            Command.run(
                            Packaged.JVM,
                            alone,
                            "-cp",
                            Packaged.SPARK + "/jars/*:" + jars + "/*",
                            "org.apache.spark.deploy.SparkSubmit",
                            api.settings(),
                            "--conf",
                            "spark.kubernetes.submission.waitAppCompletion=false",
                            words)
                    .succeeded();

            JsonNode pods = api.ask("/pods", "").get("items");
            assertThat(pods).hasSize(1);
            assertThat(pods.at("/0/spec/serviceAccountName").asText()).isEqualTo("spark");
            JsonNode driver = pods.at("/0/spec/containers/0");
            assertThat(driver.get("image").asText()).isEqualTo("YOUR-IMAGE");
            // The heap of 4 GB, and a tenth more.
            assertThat(driver.at("/resources/limits/memory").asText()).isEqualTo("4505Mi");
            assertThat(driver.get("args"))
                    .map(JsonNode::asText)
                    .endsWith(
                            "--class",
                            Main.class.getName(),
                            "local:///opt/posterior-blocks.jar",
                            "--draws",
                            "s3a://bucket/trial",
                            "--output",
                            "s3a://bucket/blocks");
            assertThat(api.ask("/configmaps", "")
                            .findValue("spark.properties")
                            .asText()
                            .lines())
                    .contains(
                            "spark.executor.instances=8",
                            "spark.executor.cores=4",
                            "spark.executor.memory=8g",
                            "spark.executor.memoryOverhead=1500m");
        }
    }
}
