package io.posteriorblocks;

/** The arithmetic of the large matrix products, and the storage of the matrices. */
public enum FloatingPoint {
    /** Eight bytes a number. The answers are R's. */
    DOUBLE(Double.BYTES),
    /**
     * Four bytes a number, for half the time and memory. A warning says if the blocks may depend on the lost digits.
     */
    SINGLE(Float.BYTES);

    private final int bytes;

    FloatingPoint(int bytes) {
        this.bytes = bytes;
    }

    /** What one number takes. */
    public int bytes() {
        return bytes;
    }
}
