package io.posteriorblocks.internal.wording;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.Transform;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Spells options as the flags that set them. */
public final class OptionFlags {
    private OptionFlags() {}

    /** The options that shape a result and are set, by flag name. Values are text, numbers, true, or lists of text. */
    public static Map<String, Object> of(BlockOptions options) {
        Map<String, Object> flags = new LinkedHashMap<>();
        options.blocks().ifPresent(count -> flags.put("blocks", count.toString()));
        flags.put("sequential", options.sequential());
        flags.put("include", options.include());
        flags.put("exclude", options.exclude());
        options.format().ifPresent(format -> flags.put("format", Words.flag(format)));
        options.decimal().ifPresent(mark -> flags.put("decimal", Words.flag(mark)));
        options.burnIn().ifPresent(burnIn -> flags.put("burn-in", burnIn.toString()));
        options.weights().ifPresent(column -> flags.put("weights", column));
        flags.put("non-finite", Words.flag(options.nonFinite()));
        flags.put("distance", Words.flag(options.distance()));
        flags.put("linkage", Words.flag(options.linkage()));
        flags.put("precision", Words.flag(options.precision()));
        options.cutHeight().ifPresent(height -> flags.put("cut-height", height));
        options.maxSize().ifPresent(size -> flags.put("max-size", size));
        flags.put("min-size", options.minSize());
        flags.put("together", options.together());
        options.groupBy().ifPresent(part -> flags.put("group-by", Words.flag(part)));
        flags.put("objective", Words.flag(options.objective()));
        options.proposals().ifPresent(kind -> flags.put("proposals", Words.flag(kind)));
        flags.put("forecast", options.forecast());
        flags.put(
                "transform",
                options.transforms().stream().map(Transform::toString).toList());
        flags.put("cost", Words.flag(options.cost()));
        flags.put("inverse", Words.flag(options.inverse()));
        flags.put("require-sound", options.requireSound());
        options.compareWith().ifPresent(folder -> flags.put("compare-with", folder));
        flags.put("save-correlation", options.saveCorrelation());
        flags.values().removeIf(value -> value.equals(false) || value.equals(List.of()));
        return flags;
    }
}
