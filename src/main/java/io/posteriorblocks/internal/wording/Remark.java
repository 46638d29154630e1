package io.posteriorblocks.internal.wording;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Something that a run has to tell its user: a note on what it did, or a warning.
 *
 * @param patterns the names of parameters that the text suggests as values of a flag
 */
@SuppressWarnings("serial")
public record Remark(Kind kind, Topic topic, String text, List<String> patterns) implements Serializable {
    /** A remark suggests at most this many flags, which fill a screen. The next run names the rest. */
    public static final int MAX_FLAGS = 30;

    public enum Kind {
        NOTE,
        WARNING
    }

    public static Remark note(Topic topic, String text) {
        return new Remark(Kind.NOTE, topic, text, List.of());
    }

    public static Remark warning(Topic topic, String text) {
        return new Remark(Kind.WARNING, topic, text, List.of());
    }

    /** Continues the text with a flag for each pattern, and then with the rest. */
    public Remark suggesting(String flag, List<String> values, String rest) {
        String flags = values.stream()
                .map(value -> " " + flag + " " + Names.typed(value))
                .collect(Collectors.joining());
        return new Remark(kind, topic, text + flags + rest, List.copyOf(values));
    }

    /** The texts of one kind, in order and each once. */
    public static List<String> texts(List<Remark> remarks, Kind kind) {
        return remarks.stream()
                .filter(remark -> remark.kind == kind)
                .map(Remark::text)
                .distinct()
                .toList();
    }
}
