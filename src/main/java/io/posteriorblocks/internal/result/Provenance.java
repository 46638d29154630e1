package io.posteriorblocks.internal.result;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.storage.StoredFile;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** What a result was made from and with. The timings are read when they are written, so that they are complete. */
public record Provenance(
        BlockOptions options,
        List<StoredFile> inputs,
        String sparkVersion,
        List<String> blas,
        Supplier<Map<String, Double>> seconds) {
    /** The options that shaped the result, by the names of their flags. */
    public Map<String, Object> flags() {
        Map<String, Object> flags = options.toMap();
        flags.keySet().removeAll(List.of("output", "overwrite"));
        return flags;
    }

    /** The release, as the jar's manifest gives it. */
    public static String release() {
        return Objects.requireNonNullElse(Provenance.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}
