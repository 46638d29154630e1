package io.posteriorblocks.internal.matrix;

/**
 * The vectors on one side of a {@link Product}. Their values are computed piece by piece while they are copied to the
 * BLAS, so that centring them or taking absolute values needs no second array.
 *
 * @param count how many vectors there are
 * @param length how many entries each has
 * @param layout whether {@code lines} copies one vector at a time, or one entry of every vector
 */
public record Operand(int count, int length, Orientation layout, LineCopier lines) {
    /** Which values are adjacent in the source. A run of adjacent values is called a line. */
    public enum Orientation {
        /** Line i is vector i. */
        BY_VECTOR,
        /** Line k holds entry k of every vector. */
        BY_ENTRY
    }

    /** The source of the values. */
    @FunctionalInterface
    public interface LineCopier {
        /** Writes {@code size} values of a line, starting at {@code from}, to the start of {@code into}. */
        void copy(int line, int from, int size, double[] into);

        /** The same values as floats. A source that holds floats can spare the way through {@code scratch}. */
        default void copy(int line, int from, int size, double[] scratch, float[] into) {
            copy(line, from, size, scratch);
            for (int k = 0; k < size; k++) {
                into[k] = (float) scratch[k];
            }
        }
    }

    /** An operand in which each array is one vector. */
    public static Operand ofVectors(double[][] vectors) {
        return new Operand(vectors.length, vectors[0].length, Orientation.BY_VECTOR, linesOf(vectors));
    }

    /** An operand in which array k holds entry k of every vector. */
    public static Operand ofEntries(double[][] entries) {
        return new Operand(entries[0].length, entries.length, Orientation.BY_ENTRY, linesOf(entries));
    }

    private static LineCopier linesOf(double[][] arrays) {
        return (line, from, size, into) -> System.arraycopy(arrays[line], from, into, 0, size);
    }
}
