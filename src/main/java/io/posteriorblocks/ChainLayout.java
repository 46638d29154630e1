package io.posteriorblocks;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.wording.Words;

/** How several equally long chains lie in the rows of a file that has no chain column. */
public record ChainLayout(Order order, int count) {
    /** The order of the rows. */
    public enum Order {
        /** Chain after chain, as R's {@code rbind} and pandas' {@code concat} leave them. */
        STACKED,
        /** One draw of every chain after the other, as emcee's {@code flat=True} and PyStan 3 leave them. */
        INTERLEAVED
    }

    public ChainLayout {
        requireNonNull(order);
        if (count < 1) {
            throw new InvalidInputException("there cannot be " + count + " chains. Give 1 or more.");
        }
    }

    /** Reads {@code stacked:N} or {@code interleaved:N}. */
    public static ChainLayout parse(String text) {
        if (!text.matches("(?i)(stacked|interleaved):\\d{1,9}")) {
            throw new InvalidInputException(
                    Words.quote(text) + " is no layout of chains. Write stacked:N or interleaved:N, for N chains.");
        }
        String[] parts = text.split(":", 2);
        return new ChainLayout(Words.constant(Order.class, parts[0]), Integer.parseInt(parts[1]));
    }

    @Override
    public String toString() {
        return Words.flag(order) + ":" + count;
    }
}
