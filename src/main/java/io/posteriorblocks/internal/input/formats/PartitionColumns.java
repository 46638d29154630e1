package io.posteriorblocks.internal.input.formats;

import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.StoredFile;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** Tables that are stored in many files, under folders such as {@code chain=1}. */
public final class PartitionColumns {
    private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

    private PartitionColumns() {}

    /** The file with a column for each {@code key=value} folder directly above it, within the path that was given. */
    static DrawFile add(StoredFile stored, DrawFile file, List<String> hidden) {
        TableHeader header = stored.isPart() ? file.header().with(TableHeader.Trait.FRAGMENT) : file.header();
        Map<String, String> folders = keysAbove(stored.path(), stored.depth());
        folders.keySet().removeIf(key -> header.columns().contains(key) || hidden.contains(key));
        List<String> keys = List.copyOf(folders.keySet());
        List<String> values = List.copyOf(folders.values());
        if (keys.isEmpty()) {
            return file.withHeader(header);
        }
        int first = header.columns().size();
        TableHeader whole = header.withKeys(keys);
        // The files of a long table that is partitioned by its names cannot be chains, whatever they are called.
        boolean byName =
                whole.convention() == SamplerConvention.LONG && whole.find(SamplerConvention.LONG_NAMES) >= first;
        return file.amended(byName ? whole.with(TableHeader.Trait.FRAGMENT) : whole, batch -> {
            for (int k = 0; k < values.size(); k++) {
                String value = values.get(k);
                double number = value.matches("-?\\d+(\\.\\d+)?")
                        ? Double.parseDouble(value)
                        : value.matches("(?i)true|false") ? (value.equalsIgnoreCase("true") ? 1 : 0) : Double.NaN;
                batch.derive(first + k, row -> number, row -> value);
            }
        });
    }

    /** The keys and values of up to this many {@code key=value} folders directly above a file, the outermost first. */
    public static Map<String, String> keysAbove(Path file, int levels) {
        Path folder = file.getParent();
        if (levels == 0 || folder.getName().indexOf('=') <= 0) {
            return new LinkedHashMap<>();
        }
        Map<String, String> keys = keysAbove(folder, levels - 1);
        String[] pair = folder.getName().split("=", 2);
        keys.put(unescape(pair[0]), pair[1].equals("__HIVE_DEFAULT_PARTITION__") ? "" : unescape(pair[1]));
        return keys;
    }

    /** Runs of %XX are UTF-8. A plus sign stands for itself. */
    private static String unescape(String text) {
        return ESCAPES.matcher(text)
                .replaceAll(run -> Matcher.quoteReplacement(URLDecoder.decode(run.group(), StandardCharsets.UTF_8)));
    }
}
