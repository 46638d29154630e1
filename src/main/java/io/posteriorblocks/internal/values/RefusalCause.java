package io.posteriorblocks.internal.values;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Words;
import java.util.Optional;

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
    private final transient RunFigures figures;

    private RefusalCause(Code code, RunFigures figures) {
        super(Words.flag(code), null, false, false);
        this.code = code;
        this.figures = figures;
    }

    /** A refusal that comes before the run has found anything. */
    public static InvalidInputException refusal(Code code, String message) {
        return refusal(code, message, RunFigures.NONE);
    }

    /** The figures are those that the run had found by then. */
    public static InvalidInputException refusal(Code code, String message, RunFigures figures) {
        return new InvalidInputException(message, new RefusalCause(code, figures));
    }

    public static Optional<RefusalCause> of(Throwable refusal) {
        return refusal.getCause() instanceof RefusalCause cause ? Optional.of(cause) : Optional.empty();
    }

    public Code code() {
        return code;
    }

    public RunFigures figures() {
        return figures;
    }
}
