package io.posteriorblocks.internal.wording;

import io.posteriorblocks.InvalidInputException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The parts of parameter names such as {@code beta[3,1]}, and the patterns that select them. */
public final class Names {
    /** Far above any model, and low enough that a list of names fits in memory. */
    public static final int MAX_COUNT = 10_000_000;

    /** What a name takes in memory, with the lists and maps that hold it and room for Spark beside them. */
    private static final long BYTES_A_NAME = 300;

    private Names() {}

    /** V1, V2, … */
    public static List<String> nameless(int count) {
        return IntStream.range(0, count).mapToObj(Names::namelessAt).toList();
    }

    /**
     * Whether a name looks like V1, V2, …, which we give to columns without names. Rules about names skip such a name,
     * which saves time on wide arrays.
     */
    public static boolean isNameless(String name) {
        return name.length() > 1
                && name.charAt(0) == 'V'
                && Character.isDigit(name.charAt(1))
                && Character.isDigit(name.charAt(name.length() - 1));
    }

    /** Whether the names differ only in their numbers, as run1 and run2 do. */
    public static boolean areNumbered(List<String> names) {
        return names.stream()
                        .map(name -> name.replaceAll("\\d+", "0"))
                        .distinct()
                        .count()
                == 1;
    }

    /** A name's letters and digits, in lower case. */
    public static String letters(String name) {
        StringBuilder kept = new StringBuilder();
        name.chars().filter(Character::isLetterOrDigit).forEach(c -> kept.append((char) Character.toLowerCase(c)));
        return kept.toString();
    }

    public static String namelessAt(int index) {
        return "V" + (index + 1);
    }

    /** Refuses an absurd number of parameters before anything is allocated for them. */
    public static int checkCount(long count, String source) {
        if (count > MAX_COUNT) {
            throw new InvalidInputException(source + " has " + Words.count(count, "parameter") + ", and the limit is "
                    + Words.number(MAX_COUNT) + ". Check that it is intact, with one column a parameter.");
        }
        if (count * BYTES_A_NAME > Runtime.getRuntime().maxMemory()) {
            throw new InvalidInputException(source + " has " + Words.count(count, "parameter")
                    + ", whose names alone need " + Words.gigabytes(count * BYTES_A_NAME)
                    + " of memory. Check that it is intact, or raise --driver-memory.");
        }
        return (int) count;
    }

    /** A pattern as the user types it in a shell. */
    public static String typed(String pattern) {
        return pattern.matches("[\\w.]+")
                ? pattern
                : "'" + pattern.replace("'", "'\\''").replaceAll("\\p{Cc}", "*") + "'";
    }

    public static String variable(String name) {
        int bracket = name.indexOf('[');
        return bracket < 0 ? name : name.substring(0, bracket);
    }

    /** The first index, or the empty string for a name without one. */
    public static String firstIndex(String name) {
        int bracket = name.indexOf('[');
        return bracket < 0
                ? ""
                : name.substring(bracket + 1).split("[,\\]]", 2)[0].strip();
    }

    /**
     * The indexes of the names that a pattern matches, whole or by their variable. {@code *} is the only wildcard.
     *
     * @throws InvalidInputException if there are none
     */
    public static BitSet matching(List<String> names, String flag, String pattern) {
        BitSet matches = find(names, pattern);
        if (matches.isEmpty()) {
            throw new InvalidInputException(flag + " " + Words.quote(pattern)
                    + " matches no parameter. The variables are "
                    + Words.list(names.stream().map(Names::variable).distinct().toList()) + ".");
        }
        return matches;
    }

    /** As {@link #matching}, but a pattern that matches nothing is no error. */
    public static BitSet find(List<String> names, String pattern) {
        String[] literals = pattern.split("\\*", -1);
        BitSet matches = new BitSet();
        for (int i = 0; i < names.size(); i++) {
            matches.set(i, matches(literals, names.get(i)) || matches(literals, variable(names.get(i))));
        }
        return matches;
    }

    private static boolean matches(String[] literals, String name) {
        if (literals.length == 1) {
            return name.equals(literals[0]);
        }
        if (!name.startsWith(literals[0])) {
            return false;
        }
        int at = literals[0].length();
        for (int i = 1; i < literals.length - 1; i++) {
            int found = name.indexOf(literals[i], at);
            if (found < 0) {
                return false;
            }
            at = found + literals[i].length();
        }
        String last = literals[literals.length - 1];
        return name.length() - last.length() >= at && name.endsWith(last);
    }
}
