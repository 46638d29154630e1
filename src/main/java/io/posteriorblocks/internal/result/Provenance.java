package io.posteriorblocks.internal.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.storage.StoredFile;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.package$;

/** What a result was made from and with. The timings are read when they are written, so that they are complete. */
public record Provenance(
        BlockOptions options,
        List<StoredFile> inputs,
        String sparkVersion,
        List<String> blas,
        Supplier<Map<String, Double>> seconds) {
    private static final String RELEASE = Uncheck.get(
                    () -> IOUtils.toString(Provenance.class.getResource("version.txt"), UTF_8))
            .strip();

    public static Provenance of(SparkRun spark, BlockOptions options, List<StoredFile> inputs) {
        return new Provenance(options, inputs, package$.MODULE$.SPARK_VERSION(), spark.blasUsed(), spark::seconds);
    }

    /** The options that shaped the result, by the names of their flags. */
    public Map<String, Object> flags() {
        Map<String, Object> flags = options.toMap();
        flags.keySet().removeAll(List.of("output", "overwrite"));
        return flags;
    }

    /** The project's version, which the build takes from pom.xml. */
    public static String release() {
        return RELEASE;
    }
}
