package io.posteriorblocks.internal.trust;

import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.DrawChunk;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * For each column and each of the {@link ChainBins}, the weighted sums of the draws and of their squares. The sums over
 * separate rows can be added, in whatever order the rows came.
 *
 * <p>Values are measured from a column's first value, in a unit near their size. So neither a mean of 10¹² nor a scale of
 * 10⁻²⁰⁰ costs digits.
 */
public final class BinSums implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] origins;
    private final double[] units;
    private final long[] rows;
    private final double[] weights;

    /** A sum, and then a sum of squares. */
    private final BinPages pages;

    private double weightSquares;
    private boolean started;

    public BinSums(int columns, int bins) {
        this.origins = new double[columns];
        this.units = new double[columns];
        this.rows = new long[bins];
        this.weights = new double[bins];
        this.pages = new BinPages(columns, bins, 2);
    }

    public void add(DrawChunk chunk) {
        int[] bins = chunk.bins();
        if (rows.length == 0 || chunk.rows() == 0) {
            return;
        }
        if (!started) {
            start(chunk);
        }
        double[] rowWeights = chunk.weightsOrOnes();
        for (int row = 0; row < bins.length; row++) {
            if (bins[row] >= 0) {
                rows[bins[row]]++;
                weights[bins[row]] += rowWeights[row];
                weightSquares += rowWeights[row] * rowWeights[row];
            }
        }
        int[] runEnds = IntStream.rangeClosed(1, bins.length)
                .filter(row -> row == bins.length || bins[row] != bins[row - 1])
                .toArray();
        double[][] runPages = pages.pagesOf(bins, runEnds);
        for (int c = 0; c < origins.length; c++) {
            addColumn(chunk, c, rowWeights, runEnds, runPages);
        }
    }

    private void addColumn(DrawChunk chunk, int c, double[] rowWeights, int[] runEnds, double[][] runPages) {
        double[] values = chunk.values();
        int start = c * chunk.stride();
        double origin = origins[c];
        double inverseUnit = 1 / units[c];
        for (int run = 0, row = 0; run < runEnds.length; run++) {
            int bin = chunk.bins()[row];
            double sum = 0;
            double squares = 0;
            for (int end = runEnds[run]; row < end; row++) {
                double value = (values[start + row] - origin) * inverseUnit;
                double weighted = rowWeights[row] * value;
                sum += weighted;
                squares += weighted * value;
            }
            if (bin >= 0) {
                runPages[run][pages.at(c, bin)] += sum;
                runPages[run][pages.at(c, bin) + 1] += squares;
            }
        }
    }

    public void add(BinSums other) {
        if (!other.started) {
            return;
        }
        if (!started) {
            System.arraycopy(other.origins, 0, origins, 0, origins.length);
            System.arraycopy(other.units, 0, units, 0, units.length);
            started = true;
        }
        IntStream.of(other.pages.used()).forEach(p -> addPage(other, p));
        Arrays.setAll(rows, bin -> rows[bin] + other.rows[bin]);
        Arrays.setAll(weights, bin -> weights[bin] + other.weights[bin]);
        weightSquares += other.weightSquares;
    }

    private void addPage(BinSums other, int p) {
        double[] mine = pages.page(p);
        double[] theirs = other.pages.page(p);
        for (int c = 0; c < origins.length; c++) {
            double ratio = other.units[c] / units[c];
            double shift = (other.origins[c] - origins[c]) / units[c];
            for (int bin = p * BinPages.PAGE; bin < Math.min(rows.length, (p + 1) * BinPages.PAGE); bin++) {
                double sum = theirs[pages.at(c, bin)] * ratio;
                mine[pages.at(c, bin)] += sum + shift * other.weights[bin];
                mine[pages.at(c, bin) + 1] +=
                        theirs[pages.at(c, bin) + 1] * ratio * ratio + shift * (2 * sum + shift * other.weights[bin]);
            }
        }
    }

    int columns() {
        return origins.length;
    }

    long rows(int bin) {
        return rows[bin];
    }

    double weight(int bin) {
        return weights[bin];
    }

    /** Kish's effective number of draws, as a share of their number. It is 1 without weights. */
    double weightEfficiency() {
        double total = DoubleStream.of(weights).sum();
        return Math.min(1, total / weightSquares * total / LongStream.of(rows).sum());
    }

    /** Copies one column's sums in some bins, which must hold rows. */
    void copyColumn(int c, int[] bins, double[] sums, double[] squares) {
        pages.copy(c, bins, sums, squares);
    }

    /** The mean and the standard deviation of some draws, in the column's own units. */
    record Stretch(double mean, double deviation) {}

    Stretch stretch(int c, int[] bins) {
        double[] sums = new double[bins.length];
        double[] squares = new double[bins.length];
        copyColumn(c, bins, sums, squares);
        double weight = IntStream.of(bins).mapToDouble(this::weight).sum();
        double mean = StatUtils.sum(sums) / weight;
        return new Stretch(
                origins[c] + units[c] * mean,
                units[c] * Math.sqrt(Math.max(0, StatUtils.sum(squares) / weight - mean * mean)));
    }

    private void start(DrawChunk chunk) {
        for (int c = 0; c < origins.length; c++) {
            origins[c] = chunk.values()[c * chunk.stride()];
            double size = 0;
            for (int row = 0; size == 0 && row < chunk.rows(); row++) {
                size = Math.abs(chunk.values()[c * chunk.stride() + row]);
            }
            units[c] = size > 1e100 || (size > 0 && size < 1e-100)
                    ? Math.scalb(1.0, Math.max(-700, Math.getExponent(size)))
                    : 1;
        }
        started = true;
    }
}
