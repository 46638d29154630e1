package io.posteriorblocks.internal.sampling;

import io.posteriorblocks.Cost;
import io.posteriorblocks.internal.blocks.Blocking;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * A blocking with its exact forecast, in which a move or a swap is tried in O(p·d).
 *
 * <p>The cost N · max τ is flat almost everywhere, since most changes leave the slowest parameter alone. So changes are
 * judged by a score in which a high norm of τ stands for its maximum.
 */
final class SearchState {

    private final SearchProblem problem;
    private final int size;
    private final int[] labels;
    private final int[][] members;

    /** For each block b and parameter i, R[i,b] · Q[b,b] · R[b,i]. */
    private final double[][] shares;

    private final double[][] trialShares;
    private final double[] scratch;
    private double[] tau;
    private double[] trialTau;
    private int count;
    private double maxTau;
    private double score;
    private long work;
    private int norm;

    SearchState(SearchProblem problem, Blocking start) {
        this.problem = problem;
        this.size = problem.size();
        this.labels = start.labels().clone();
        this.count = start.count();
        // Where small blocks cost nothing extra, the search may open new ones.
        int slots = problem.cost == Cost.LOCAL ? Math.min(size, count + 16 + count / 8) : count;
        this.members = IntStream.range(0, slots)
                .mapToObj(block -> block < start.count() ? start.members(block) : new int[0])
                .toArray(int[][]::new);
        this.shares = new double[slots][size];
        this.trialShares = new double[2][size];
        this.scratch = new double[size];
        this.tau = new double[size];
        this.trialTau = new double[size];
        for (int block = 0; block < count; block++) {
            for (int k = 0; k < members[block].length; k++) {
                adjust(shares[block], members[block], k, members[block][k], 1);
            }
            axpy(MixingModel.factor(members[block].length), shares[block], tau);
        }
        this.maxTau = NumberUtils.max(tau);
        this.norm = MixingModel.LOCAL_NORM;
        this.score = scoreOf(tau, count);
    }

    /**
     * Moves whole units of one block to another, in exchange for none or some of that block's. The change is kept if
     * it meets the limits and raises the score, a logarithm, by less than {@code allowance}.
     */
    boolean tryChange(int[] leaving, int target, int[] entering, double allowance) {
        int source = labels[leaving[0]];
        int sourceSize = members[source].length - leaving.length + entering.length;
        int targetSize = members[target].length + leaving.length - entering.length;
        work += size;
        if (source == target || !allows(sourceSize) || !allows(targetSize)) {
            return false;
        }
        int[] newSource = exchange(source, leaving, entering, trialShares[0]);
        int[] newTarget = exchange(target, entering, leaving, trialShares[1]);
        System.arraycopy(tau, 0, trialTau, 0, size);
        axpy(-MixingModel.factor(members[source].length), shares[source], trialTau);
        axpy(-MixingModel.factor(members[target].length), shares[target], trialTau);
        axpy(MixingModel.factor(sourceSize), trialShares[0], trialTau);
        axpy(MixingModel.factor(targetSize), trialShares[1], trialTau);
        int newCount = count - (sourceSize == 0 ? 1 : 0) + (members[target].length == 0 ? 1 : 0);
        double newScore = scoreOf(trialTau, newCount);
        if (!(newScore < score + allowance)) {
            return false;
        }
        keep(source, newSource, 0);
        keep(target, newTarget, 1);
        double[] old = tau;
        tau = trialTau;
        trialTau = old;
        count = newCount;
        score = newScore;
        maxTau = NumberUtils.max(tau);
        return true;
    }

    /** Sets the norm of the score, a power of two. The higher it is, the closer the score is to N · max τ. */
    void useNorm(int exponent) {
        if (exponent != norm && problem.cost == Cost.WHOLE) {
            norm = exponent;
            score = scoreOf(tau, count);
        }
    }

    boolean allows(int blockSize) {
        return blockSize == 0 || (blockSize >= problem.min && blockSize <= problem.max);
    }

    /** The {@link MixingModel#objective}. */
    double cost() {
        return problem.cost == Cost.WHOLE ? count * maxTau : StrictMath.exp(score);
    }

    /** How strongly the score depends on a parameter's τ, from 0 to 1. */
    double weight(int parameter) {
        return power(tau[parameter] / maxTau);
    }

    /** A block's part of a parameter's τ. */
    double part(int block, int parameter) {
        return MixingModel.factor(members[block].length) * shares[block][parameter];
    }

    /** The number of blocks, counting those that have become empty. */
    int slots() {
        return members.length;
    }

    int[] members(int block) {
        return members[block];
    }

    int[] labels() {
        return labels;
    }

    /** The multiplications so far, which measure effort the same way on every machine. */
    long work() {
        return work;
    }

    void spend(long multiplications) {
        work += multiplications;
    }

    void axpy(double factor, double[] x, double[] y) {
        for (int i = 0; i < y.length; i++) {
            y[i] += factor * x[i];
        }
        work += y.length + 50;
    }

    private void keep(int block, int[] newMembers, int trial) {
        double[] old = shares[block];
        shares[block] = trialShares[trial];
        trialShares[trial] = old;
        members[block] = newMembers;
        for (int item : newMembers) {
            labels[item] = block;
        }
    }

    /** A block's members after some leave and others enter. Its shares then are written to {@code into}. */
    private int[] exchange(int block, int[] leaving, int[] entering, double[] into) {
        System.arraycopy(shares[block], 0, into, 0, size);
        int[] items = Arrays.copyOf(members[block], members[block].length + entering.length);
        int length = members[block].length;
        for (int item : leaving) {
            int at = 0;
            while (items[at] != item) {
                at++;
            }
            items[at] = items[--length];
            adjust(into, items, length, item, -1);
        }
        for (int item : entering) {
            adjust(into, items, length, item, 1);
            items[length++] = item;
        }
        return Arrays.copyOf(items, length);
    }

    /** Adds to a block's shares, or subtracts, an item's own term and its terms with the first few others. */
    private void adjust(double[] share, int[] others, int length, int item, int sign) {
        double[] precision = problem.precision[item];
        double[] own = problem.correlation[item];
        Arrays.fill(scratch, 0);
        axpy(sign * precision[item], own, scratch);
        for (int k = 0; k < length; k++) {
            axpy(2 * sign * precision[others[k]], problem.correlation[others[k]], scratch);
        }
        for (int i = 0; i < size; i++) {
            share[i] += own[i] * scratch[i];
        }
    }

    private double scoreOf(double[] times, int blocks) {
        double sum = 0;
        double inverse = 1 / maxTau;
        for (double time : times) {
            sum += power(time * inverse);
        }
        work += 8L * size;
        return StrictMath.log((problem.cost == Cost.WHOLE ? blocks : 1) * maxTau) + StrictMath.log(sum) / norm;
    }

    private double power(double x) {
        double result = x;
        // Stopping at what is negligible keeps clear of subnormal numbers, which are slow.
        for (int exponent = 1; exponent < norm && result > 1e-12; exponent *= 2) {
            result *= result;
        }
        return result;
    }
}
