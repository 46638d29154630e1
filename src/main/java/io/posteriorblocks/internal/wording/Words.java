package io.posteriorblocks.internal.wording;

import io.posteriorblocks.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Spells things for people, the same in every locale. */
public final class Words {
    /** This many items, each of at most {@link #QUOTED_LENGTH} characters, keep a message to a few lines. */
    private static final int LISTED = 8;

    private static final int QUOTED_LENGTH = 60;

    private Words() {}

    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** Three significant digits, or the whole part if that is longer. */
    public static String rounded(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        return Math.abs(value) >= 100
                ? number(Math.round(value))
                : BigDecimal.valueOf(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    /** A whole number without its ".0", and any other in full. */
    public static String exact(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    public static String count(long count, String noun) {
        return number(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** The first few items, and how many more there are. */
    public static String list(Collection<?> items) {
        String first = items.stream()
                .limit(LISTED)
                .map(item -> shorten(item.toString()))
                .collect(Collectors.joining(", "));
        return items.size() <= LISTED ? first : first + " and " + number(items.size() - LISTED) + " more";
    }

    /** A user's text in quotes, short enough to read and unable to steer a terminal. */
    public static String quote(String text) {
        return "'" + shorten(text) + "'";
    }

    /** An enum constant as the command line spells it. */
    public static String flag(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The enum constant that {@link #flag} spells so, in any case. */
    public static <E extends Enum<E>> E constant(Class<E> type, String text) {
        return Stream.of(type.getEnumConstants())
                .filter(value -> flag(value).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(quote(text) + " is none of " + flags(type) + "."));
    }

    public static String flags(Class<? extends Enum<?>> type) {
        return Stream.of(type.getEnumConstants()).map(Words::flag).collect(Collectors.joining(", "));
    }

    public static String gigabytes(long bytes) {
        return String.format(Locale.ROOT, "%.1f GB", bytes / (double) (1L << 30));
    }

    private static String shorten(String text) {
        String head = text.length() <= QUOTED_LENGTH ? text : text.substring(0, QUOTED_LENGTH) + "...";
        return head.replaceAll("\\p{Cc}", "?");
    }
}
