package io.posteriorblocks.internal.values;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Words;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The cause of a refusal that a scheduler must tell from the others. */
public final class RefusalCause extends Exception {
    private static final long serialVersionUID = 1L;

    /** Spelt as a flag, it is the code in a status file, so a name never changes. */
    public enum Code {
        MISSING_INPUT,
        UNSOUND,
        EARLIER_BLOCKS_WORSE,
        REFUSED
    }

    private final Code code;
    private final transient @Nullable Object findings;

    private RefusalCause(Code code, @Nullable Object findings) {
        super(Words.flag(code), null, false, false);
        this.code = code;
        this.findings = findings;
    }

    /** The findings are what the run had found by then: its {@code Trust}, its {@code BlockResult} or its {@code Posteriors} */
    public static InvalidInputException refusal(Code code, String message, @Nullable Object findings) {
        return new InvalidInputException(message, new RefusalCause(code, findings));
    }

    public static Optional<RefusalCause> of(Throwable refusal) {
        return refusal.getCause() instanceof RefusalCause cause ? Optional.of(cause) : Optional.empty();
    }

    public Code code() {
        return code;
    }

    public @Nullable Object findings() {
        return findings;
    }
}
