package io.posteriorblocks;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.wording.Words;

/** Says what a column of the draws holds, where its name does not show that. */
public record ColumnUse(Role role, String column) {
    /** What a column can hold besides a parameter. */
    public enum Role {
        /** The chain. It divides the chains of another chain column further. */
        CHAIN,
        /** The number of the draw within its chain. */
        DRAW,
        /** The parameter's name, in a long table. */
        NAME,
        /** Its value, in a long table. */
        VALUE
    }

    public ColumnUse {
        requireNonNull(role);
        requireNonNull(column);
    }

    /** Reads {@code ROLE:COLUMN}, such as {@code chain:seed}. */
    public static ColumnUse parse(String text) {
        String[] parts = text.split(":", 2);
        if (parts.length < 2) {
            throw new InvalidInputException(
                    Words.quote(text) + " lacks its role. Write ROLE:COLUMN, such as chain:seed.");
        }
        return new ColumnUse(Words.constant(Role.class, parts[0]), parts[1]);
    }

    @Override
    public String toString() {
        return Words.flag(role) + ":" + column;
    }
}
