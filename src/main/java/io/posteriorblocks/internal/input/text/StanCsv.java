package io.posteriorblocks.internal.input.text;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The settings that CmdStan and RStan write above their draws, and what follows from them. */
final class StanCsv {
    private static final Pattern SETTING = Pattern.compile("\"?#\\s*(\\w+)\\s*=\\s*([\\w.]+).*");
    private static final Pattern INDEXES = Pattern.compile("(?:\\.\\d++)++(?=$|[.:])");

    private final TextSource source;
    private final Map<String, String> settings = new HashMap<>();
    private final List<String> columns;

    /** Where the draws start, and how many rows come before them. */
    record Skipped(long offset, long rows) {}

    StanCsv(TextSource source, List<String> comments, List<String> columns) {
        this.source = source;
        this.columns = columns;
        for (String comment : comments) {
            Matcher setting = SETTING.matcher(comment.strip());
            if (setting.matches()) {
                settings.putIfAbsent(setting.group(1), setting.group(2).toLowerCase(Locale.ROOT));
            }
        }
    }

    static boolean isDeclaredBy(List<String> comments) {
        return comments.stream().anyMatch(line -> line.contains("stan_version_major") || line.contains("by Stan"));
    }

    /** {@code theta.1.2} as {@code theta[1,2]}. A tuple's {@code :1} and a complex number's {@code .real} stay. */
    List<String> names() {
        return columns.stream()
                .map(name -> INDEXES.matcher(name)
                        .replaceAll(found -> "[" + found.group().substring(1).replace('.', ',') + "]"))
                .toList();
    }

    Skipped skipToDraws(long start) throws IOException {
        long limit = rowsBeforeDraws();
        long rows = 0;
        long offset = start;
        try (Lines lines = source.lines(start)) {
            while (rows < limit && lines.next()) {
                if (lines.isContent()) {
                    rows++;
                } else if (!isVariational() && lines.text().contains("Adaptation terminated")) {
                    return new Skipped(offset, rows);
                }
                offset = lines.nextOffset();
            }
        }
        // With neither settings nor a marker, nothing says that there is any warm-up.
        return limit == Long.MAX_VALUE ? new Skipped(start, 0) : new Skipped(offset, rows);
    }

    private long rowsBeforeDraws() {
        String method = settings.getOrDefault("method", "sample");
        if (List.of("optimize", "optim", "diagnose", "log_prob").contains(method)) {
            throw new InvalidInputException(source.file() + " comes from Stan's method = " + method
                    + ", which makes no draws. Use the output of method = sample.");
        }
        if (isVariational()) {
            return 1;
        }
        // A model without parameters runs as fixed_param whatever the header says, and then has no step size.
        boolean adapts = columns.contains("stepsize__") && !"fixed_param".equals(settings.get("algorithm"));
        if (!adapts || List.of("0", "false").contains(settings.getOrDefault("save_warmup", ""))) {
            return 0;
        }
        String warmUp = settings.getOrDefault("num_warmup", settings.get("warmup"));
        if (warmUp == null) {
            return Long.MAX_VALUE;
        }
        long thin = Math.max(1, count("thin", settings.getOrDefault("thin", "1")));
        return (count("num_warmup", warmUp) + thin - 1) / thin;
    }

    private boolean isVariational() {
        return "variational".equals(settings.get("method"));
    }

    private long count(String setting, String text) {
        if (!text.matches("\\d{1,18}")) {
            throw new InvalidInputException(source.file() + " gives " + setting + " as " + Words.quote(text)
                    + ", which is no count, so the end of warm-up is unknown. Mend the header.");
        }
        return Long.parseLong(text);
    }
}
