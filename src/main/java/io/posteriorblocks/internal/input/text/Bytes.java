package io.posteriorblocks.internal.input.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches eight bytes at once. In a result, the lowest bit that is set lies in the first byte that matches. */
final class Bytes {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH = 0x0101010101010101L;

    private Bytes() {}

    static long word(byte[] bytes, int at) {
        return (long) WORDS.get(bytes, at);
    }

    static long below(long word, int limit) {
        return (word - EACH * limit) & ~word & (EACH << 7);
    }

    static long equalTo(long word, int ascii) {
        return below(word ^ (EACH * ascii), 1);
    }
}
