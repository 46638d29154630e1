package io.posteriorblocks.internal.trust;

import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.correlation.ColumnStats;
import io.posteriorblocks.internal.spark.DistributedDraws;
import io.posteriorblocks.internal.spark.Partitions;
import io.posteriorblocks.internal.spark.ThreadRun;
import io.posteriorblocks.internal.survey.SurveyStage;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.ChainFindings;
import io.posteriorblocks.internal.values.DrawChunk;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowFacts;
import io.posteriorblocks.internal.values.RowTally;
import io.posteriorblocks.internal.values.RunDoubt;
import io.posteriorblocks.internal.values.UnclusteredReason;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;

/** Diagnoses chains without Spark, a stripe of parameters at a time. */
final class SimulatedRun {
    private static final int STRIPE = 100;

    private static final ThreadRun THREAD = new ThreadRun(new Configuration(false));
    private static final DistributedDraws.Origin ORIGIN =
            new DistributedDraws.Origin(Map.of(), false, Optional.empty(), 0);

    private SimulatedRun() {}

    /** The job's whole survey of rows that lie chain after chain, thinned as among {@code binnedFor} parameters. The weights may be null. */
    static Parameters surveyed(int chains, double[][] rows, double[] weights, int binnedFor) {
        int p = rows[0].length;
        int length = rows.length / chains;
        ChainBins layout = ChainBins.of(
                Indexes.list(chains, c -> "chain " + (c + 1)),
                LongStream.range(0, chains).map(c -> length).toArray(),
                binnedFor,
                0);
        boolean[] opens = new boolean[rows.length];
        IntStream.range(0, rows.length).forEach(row -> opens[row] = row % length % layout.drawsPerBin() == 0);
        Partitions<DrawChunk> chunks = THREAD.tasks(1)
                .map(task -> new DrawChunk(
                        p,
                        rows.length,
                        Indexes.numeric(p * rows.length, at -> rows[at % rows.length][at / rows.length]),
                        rows.length,
                        weights,
                        Indexes.integer(
                                rows.length,
                                row -> layout.starts()[row / length] + (int) (row % length / layout.drawsPerBin())),
                        opens,
                        new long[0],
                        new RowTally(),
                        row -> "row " + (row + 1)));
        DistributedDraws draws = new DistributedDraws(
                "",
                Names.nameless(p),
                Collections.nCopies(p, Transform.Scale.IDENTITY),
                layout,
                ORIGIN,
                OptionalLong.empty(),
                chunks);
        return new SurveyStage(new ThreadRun(THREAD.hadoopConfiguration()), draws, new Messages())
                .cachingDraws(rows.length)
                .parameters();
    }

    /** The draws are [chain][draw][parameter]. */
    static Parameters of(double[][][] chains) {
        int length = chains[0].length;
        return of(
                chains.length,
                length,
                chains[0][0].length,
                j -> Indexes.numeric(chains.length * length, at -> chains[at / length][at % length][j]));
    }

    /** {@code column} gives a parameter's draws, chain after chain. */
    static Parameters of(int chains, int length, int p, IntFunction<double[]> column) {
        return of(chains, length, p, p, column);
    }

    /** The draws are thinned as they would be among {@code binnedFor} parameters. */
    static Parameters of(int chains, int length, int p, int binnedFor, IntFunction<double[]> column) {
        int rows = chains * length;
        ChainBins layout = ChainBins.of(
                Indexes.list(chains, c -> "chain " + (c + 1)),
                LongStream.range(0, chains).map(c -> length).toArray(),
                binnedFor,
                0);
        int[] bins = Indexes.integer(
                rows, row -> layout.starts()[row / length] + (int) (row % length / layout.drawsPerBin()));
        boolean[] opens = new boolean[rows];
        IntStream.range(0, rows).forEach(row -> opens[row] = row % length % layout.drawsPerBin() == 0);
        ColumnDiagnoses survey = ColumnDiagnoses.join(Indexes.list((p + STRIPE - 1) / STRIPE, stripe -> {
            int width = Math.min(STRIPE, p - stripe * STRIPE);
            double[] values = new double[width * rows];
            IntStream.range(0, width)
                    .forEach(c -> System.arraycopy(column.apply(stripe * STRIPE + c), 0, values, c * rows, rows));
            DrawChunk chunk =
                    new DrawChunk(width, rows, values, rows, null, bins, opens, new long[0], new RowTally(), row -> "");
            BinnedDraws binned = new BinnedDraws(width, layout);
            binned.add(chunk);
            ColumnStats stats = ColumnStats.of(chunk);
            return ColumnDiagnoses.of(
                    new ColumnDiagnoses.Draws(
                            binned,
                            layout,
                            Indexes.numeric(width, stats::deviation),
                            Indexes.numeric(width, stats::least),
                            Indexes.numeric(width, stats::most),
                            1,
                            p),
                    1);
        }));
        Map<RunDoubt, String> doubts = new TreeMap<>();
        StackedChains.doubt(chains == 1 ? survey.jumps() : new double[0], layout)
                .ifPresent(text -> doubts.put(RunDoubt.LOST_CHAINS, text));
        if (!WildValues.beyondChance(survey.wild(), p).isEmpty()) {
            doubts.put(RunDoubt.WILD_ROWS, "Some rows are wild.");
        }
        return new Parameters(
                Names.nameless(p),
                new UnclusteredReason[p],
                new double[p],
                new double[p],
                new boolean[p],
                rows,
                (double) rows,
                List.of(),
                new ChainFindings(
                        survey.diagnoses(),
                        null,
                        Double.NaN,
                        doubts,
                        survey.traces(),
                        new RowFacts(chains, RowFacts.Discount.NONE)));
    }
}
