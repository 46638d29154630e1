package io.posteriorblocks.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Prints the figures of a scenario as they come, and sums up those of several rounds. */
final class Figures {
    private final Map<String, List<Double>> byLabel = new LinkedHashMap<>();

    void print(String label, double value) {
        System.out.printf(Locale.ROOT, "  %-32s %6.2f%n", label, value);
        keep(label, value);
    }

    void keep(String label, double value) {
        byLabel.computeIfAbsent(label, first -> new ArrayList<>()).add(value);
    }

    void clear() {
        byLabel.clear();
    }

    /** A ratio is of neighbours in time, so its median stands up to drift. A least time is of the machine at its best. */
    void summarise() {
        System.out.printf(Locale.ROOT, "  %-40s %7s %7s %7s%n", "", "median", "least", "most");
        byLabel.forEach((label, values) -> {
            List<Double> sorted = values.stream().sorted().toList();
            int count = sorted.size();
            double median = (sorted.get((count - 1) / 2) + sorted.get(count / 2)) / 2;
            System.out.printf(
                    Locale.ROOT, "  %-40s %7.2f %7.2f %7.2f%n", label, median, sorted.get(0), sorted.get(count - 1));
        });
    }
}
