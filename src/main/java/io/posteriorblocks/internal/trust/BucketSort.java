package io.posteriorblocks.internal.trust;

/**
 * Sorts finite numbers together with their indexes. Values are dealt into buckets of equal width, and a crowded
 * bucket is dealt again, so the time is about linear. The library's sort carries no indexes, and takes longer without them.
 */
final class BucketSort {
    /** The insertion sort at the end orders smaller buckets than this, which is a power of two. */
    private static final int CROWDED = 16;

    /** Normal draws then seldom share a bucket. */
    private static final int BUCKETS_A_VALUE = 4;

    private final double[] values;
    private final int[] indexes;
    private final double[] spareValues;
    private final int[] spareIndexes;
    private final int[] buckets;

    /** An instance sorts these two arrays, as often as they are filled anew. */
    BucketSort(double[] values, int[] indexes) {
        this.values = values;
        this.indexes = indexes;
        this.spareValues = new double[values.length];
        this.spareIndexes = new int[values.length];
        this.buckets = new int[values.length];
    }

    void sort() {
        deal(0, values.length);
        for (int k = 1; k < values.length; k++) {
            double value = values[k];
            int index = indexes[k];
            int at = k;
            for (; at > 0 && values[at - 1] > value; at--) {
                values[at] = values[at - 1];
                indexes[at] = indexes[at - 1];
            }
            values[at] = value;
            indexes[at] = index;
        }
    }

    private void deal(int from, int to) {
        double low = values[from];
        double high = low;
        for (int k = from; k < to; k++) {
            if (values[k] < low) {
                low = values[k];
            } else if (values[k] > high) {
                high = values[k];
            }
        }
        // Halves cannot overflow.
        double range = high / 2 - low / 2;
        if (range == 0) {
            return;
        }
        int size = to - from;
        int count = BUCKETS_A_VALUE * size;
        int[] ends = new int[count];
        for (int k = from; k < to; k++) {
            buckets[k] = (int) ((values[k] * 0.5 - low * 0.5) / range * (count - 1));
            ends[buckets[k]]++;
        }
        int sizeBits = 0;
        for (int bucket = 0, start = 0; bucket < count; bucket++) {
            int own = ends[bucket];
            ends[bucket] = start;
            start += own;
            sizeBits |= own;
        }
        for (int k = from; k < to; k++) {
            int at = ends[buckets[k]]++;
            spareValues[at] = values[k];
            spareIndexes[at] = indexes[k];
        }
        System.arraycopy(spareValues, 0, values, from, size);
        System.arraycopy(spareIndexes, 0, indexes, from, size);
        for (int bucket = 0, start = 0; sizeBits >= CROWDED && bucket < count; start = ends[bucket++]) {
            if (ends[bucket] - start >= CROWDED) {
                deal(from + start, from + ends[bucket]);
            }
        }
    }
}
