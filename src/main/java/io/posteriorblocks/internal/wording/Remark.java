package io.posteriorblocks.internal.wording;

import java.util.List;

/** Something that a run has to tell its user: a note on what it did, or a warning. */
public record Remark(Kind kind, String text) {
    public enum Kind {
        NOTE,
        WARNING
    }

    public static Remark note(String text) {
        return new Remark(Kind.NOTE, text);
    }

    public static Remark warning(String text) {
        return new Remark(Kind.WARNING, text);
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
