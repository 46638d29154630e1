package io.posteriorblocks.internal.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.ChainFindings;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.values.UnclusteredReason;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.testing.TrialRuns;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded simulations of the verdict, on sums that are made without Spark. */
class ConvergenceChecksTest {
    static BlockResult.Trust verdict(double[][][] chains) {
        int p = chains[0][0].length;
        int length = chains[0].length;
        ChainBins layout = ChainBins.of(
                IntStream.rangeClosed(1, chains.length)
                        .mapToObj(c -> "chain " + c)
                        .toList(),
                Stream.of(chains).mapToLong(chain -> length).toArray(),
                p,
                0);
        BinSums sums = new BinSums(p, layout.count());
        for (int c = 0; c < chains.length; c++) {
            double[][] chain = chains[c];
            long[] ranks = layout.firstRanks(c, length);
            int first = layout.halfStarts()[2 * c];
            int[] bins = IntStream.range(0, length)
                    .map(t -> Arrays.binarySearch(ranks, t))
                    .map(found -> first + (found >= 0 ? found : -found - 2))
                    .toArray();
            double[] values = new double[p * length];
            Arrays.setAll(values, at -> chain[at % length][at / length]);
            sums.add(new DrawChunk(p, length, values, length, null, bins, new RowTally()));
        }
        long draws = (long) chains.length * length;
        return Verdicts.of(new Parameters(
                Names.nameless(p),
                new UnclusteredReason[p],
                new double[p],
                new double[p],
                draws,
                (double) draws,
                List.of(),
                Digits.ROUNDED,
                new ChainFindings(List.of(ConvergenceChecks.diagnose(sums, layout, p)), null)));
    }

    @ParameterizedTest
    @CsvSource({
        "4, 100, 10, 0.5",
        "4, 100, 2000, 0.3",
        "1, 100, 2000, 0",
        "1, 1000, 200, 0.5",
        "4, 1000, 100, 0.8",
        "2, 10000, 10, 0.9",
        "200, 10, 50, 0.3"
    })
    void fewerThanOneSoundRunInTwentyIsCalledDoubtful(int chains, int length, int parameters, double phi) {
        assertThat(IntStream.range(0, 30)
                        .mapToObj(seed -> verdict(TrialRuns.chains(seed, chains, length, parameters, phi)))
                        .filter(trust -> trust.verdict() != BlockResult.Verdict.SOUND))
                .hasSizeLessThan(2);
    }

    @ParameterizedTest
    @CsvSource({
        "4, 250, drifts",
        "1, 1000, drifts",
        "4, 100, wanders",
        "1, 1000, wanders",
        "4, 100, sticks",
        "1, 1000, sticks",
        "4, 1000, is shifted"
    })
    void findsOneBadParameterAmongAThousand(int count, int length, String fault) {
        double[][][] chains = TrialRuns.chains(1, count, length, 1000, 0.3);
        for (double[][] chain : chains) {
            for (int t = 1; t < length; t++) {
                boolean first = chain == chains[0];
                chain[t][500] = switch (fault) {
                    case "drifts" -> chain[t][500] + 2.5 * t / length;
                    case "wanders" -> chain[t][500] + chain[t - 1][500];
                    case "sticks" -> first && t >= length / 3 ? 0 : chain[t][500];
                    default -> chain[t][500] + (first ? 1 : 0);
                };
            }
        }
        BlockResult.Trust trust = verdict(chains);
        assertThat(trust.verdict()).isEqualTo(BlockResult.Verdict.DOUBTFUL);
        assertThat(trust.reason()).contains("1 parameter, worst 'V501'");
    }

    @Test
    void aRareEventIsNoStuckChain() {
        double[][][] chains = TrialRuns.chains(1, 4, 500, 200, 0);
        Stream.of(chains).flatMap(Stream::of).forEach(draw -> Arrays.setAll(draw, j -> draw[j] > 2.5 ? 1 : 0));
        assertThat(verdict(chains).verdict()).isEqualTo(BlockResult.Verdict.SOUND);
    }

    @Test
    void runningAsMuchLongerAsAdvisedMakesTheRunSound() {
        Matcher advice = Pattern.compile("too few effective draws.*Run at least (\\d+) times")
                .matcher(verdict(TrialRuns.chains(1, 4, 500, 20, 0.98)).reason());
        assertThat(advice.find()).isTrue();
        assertThat(verdict(TrialRuns.chains(2, 4, 500 * Integer.parseInt(advice.group(1)), 20, 0.98))
                        .verdict())
                .isEqualTo(BlockResult.Verdict.SOUND);
    }
}
