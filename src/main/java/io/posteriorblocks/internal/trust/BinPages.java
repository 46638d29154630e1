package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.matrix.NumberArray;
import io.posteriorblocks.internal.values.Indexes;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A few numbers for each column and bin. Bins are allocated a page at a time, so a task that reads a short stretch of a chain holds little. */
final class BinPages implements Serializable {
    private static final long serialVersionUID = 1L;

    static final int PAGE = 32;

    private final int columns;
    private final int width;
    private final @Nullable NumberArray[] pages;

    /** {@code width} is how many numbers a column has in a bin. */
    BinPages(int columns, int bins, int width) {
        this.columns = columns;
        this.width = width;
        this.pages = new NumberArray[(bins + PAGE - 1) / PAGE];
    }

    /** The page of each run of consecutive rows in one bin. That of a run in no bin is empty. */
    double[][] pagesOf(int[] bins, int[] runEnds) {
        return IntStream.of(runEnds)
                .mapToObj(end -> bins[end - 1] < 0 ? new double[0] : page(bins[end - 1] / PAGE))
                .toArray(double[][]::new);
    }

    /** The numbers of the pages that have been used. */
    int[] used() {
        return Indexes.which(pages.length, number -> pages[number] != null);
    }

    double[] page(int number) {
        NumberArray page = pages[number];
        if (page == null) {
            page = new NumberArray(new double[width * PAGE * columns]);
            pages[number] = page;
        }
        return page.values();
    }

    /** Where a column's numbers for a bin start in the bin's page. */
    int at(int column, int bin) {
        return width * (column * PAGE + bin % PAGE);
    }

    /** Copies a column's numbers in some ascending bins, each kind of number to its own array. */
    void copy(int column, int[] bins, double[]... into) {
        for (int from = 0, to; from < bins.length; from = to) {
            int number = bins[from] / PAGE;
            to = Math.min(bins.length, from + PAGE);
            while (bins[to - 1] >= (number + 1) * PAGE) {
                to--;
            }
            double[] page = page(number);
            int zero = at(column, 0) - width * number * PAGE;
            for (int kind = 0; kind < width; kind++) {
                double[] series = into[kind];
                for (int k = from; k < to; k++) {
                    series[k] = page[zero + width * bins[k] + kind];
                }
            }
        }
    }

    /** Adds the other's numbers, and may take over its pages. */
    void absorb(BinPages other) {
        for (int number : other.used()) {
            if (pages[number] == null) {
                pages[number] = other.pages[number];
                continue;
            }
            double[] mine = page(number);
            double[] theirs = other.page(number);
            for (int at = 0; at < mine.length; at++) {
                mine[at] += theirs[at];
            }
        }
    }
}
