package io.posteriorblocks.internal.input.formats;

import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.storage.StoredFile;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** Tables that are stored in many files, under folders such as {@code chain=1}. */
final class PartitionColumns {
    private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

    private PartitionColumns() {}

    /** The file with a column for each {@code key=value} folder directly above it, within the path that was given. */
    static DrawFile add(StoredFile stored, DrawFile file) {
        TableHeader header = stored.isPart() ? file.header().with(TableHeader.Trait.FRAGMENT) : file.header();
        List<String> keys = new ArrayList<>();
        List<String> values = new ArrayList<>();
        Path folder = stored.path().getParent();
        for (int level = 0; level < stored.depth() && folder.getName().indexOf('=') > 0; level++) {
            String[] pair = folder.getName().split("=", 2);
            if (!header.columns().contains(unescape(pair[0]))) {
                keys.add(0, unescape(pair[0]));
                values.add(0, pair[1].equals("__HIVE_DEFAULT_PARTITION__") ? "" : unescape(pair[1]));
            }
            folder = folder.getParent();
        }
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

    /** Runs of %XX are UTF-8. A plus sign stands for itself. */
    private static String unescape(String text) {
        return ESCAPES.matcher(text)
                .replaceAll(run -> Matcher.quoteReplacement(URLDecoder.decode(run.group(), StandardCharsets.UTF_8)));
    }
}
