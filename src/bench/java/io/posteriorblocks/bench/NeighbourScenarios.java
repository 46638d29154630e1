package io.posteriorblocks.bench;

import io.posteriorblocks.internal.blocks.Blocking;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The scenarios of the neighbour method. Their limit is n·p² operations at the rate of bare sgemm calls. */
record NeighbourScenarios(Path folder, Contenders run, Figures figures) {
    private static final SparsePosterior WIDE = new SparsePosterior(1000, 100_000);

    void wide() throws IOException, InterruptedException {
        againstLimit(WIDE, "5g");
    }

    void million() throws IOException, InterruptedException {
        againstLimit(new SparsePosterior(400, 1_000_000), "13g");
    }

    void onExecutors() throws IOException, InterruptedException {
        Blocking local = ours(WIDE, "--driver-memory", "5g").blocks();
        System.out.println("  Two executor processes of 2 GB, and a driver of 2 GB.");
        Bench.agree(
                ours(WIDE, "--master", "local-cluster[2,1,2048]", "--executor-memory", "2g", "--driver-memory", "2g")
                        .blocks(),
                local,
                "those of one process");
    }

    void moreDraws() throws IOException, InterruptedException {
        double few = ours(new SparsePosterior(1000, 20_000)).seconds();
        figures.print(
                "time at 10 times the draws",
                ours(new SparsePosterior(10_000, 20_000)).seconds() / few);
    }

    void leaders() throws IOException, InterruptedException {
        Path draws = new HierarchicalPosterior(1000, 100_000).npy(folder);
        Contenders.Ours without = search("ours, without the move", draws, "--driver-memory", "5g");
        Contenders.Ours with = search("ours, with --leaders auto", draws, "--driver-memory", "5g", "--leaders", "auto");
        Bench.agree(with.blocks(), without.blocks(), "those without the move");
        List<String> leaders = with.result().at("/joint_move/leaders").findValuesAsText("name");
        if (!Set.copyOf(leaders).equals(Set.of("V1", "V2"))) {
            throw new IllegalStateException("The leaders are " + leaders);
        }
        figures.print("time with / without", with.seconds() / without.seconds());
        figures.print("its own stage / without", with.stages("joint_move") / without.seconds());
        figures.print(
                "more peak memory, in GB",
                (with.process().peakBytes() - without.process().peakBytes()) / 1e9);
    }

    private void againstLimit(SparsePosterior posterior, String heap) throws IOException, InterruptedException {
        posterior.npy(folder);
        double before = Contenders.sgemmRate();
        Contenders.Ours ours = unchecked(posterior, "--driver-memory", heap);
        double rate = (before + Contenders.sgemmRate()) / 2;
        figures.print("sgemm, in GFLOP/s", rate / 1e9);
        figures.print("the limit, in s", posterior.operations() / rate);
        figures.print("ours / limit", ours.seconds() * rate / posterior.operations());
        figures.print("peak memory, in GB", ours.process().peakBytes() / 1e9);
        posterior.check(ours.blocks());
    }

    private Contenders.Ours ours(SparsePosterior posterior, String... more) throws IOException, InterruptedException {
        Contenders.Ours ours = unchecked(posterior, more);
        posterior.check(ours.blocks());
        return ours;
    }

    private Contenders.Ours unchecked(SparsePosterior posterior, String... more)
            throws IOException, InterruptedException {
        return search("ours, " + posterior, posterior.npy(folder), more);
    }

    private Contenders.Ours search(String label, Path draws, String... more) throws IOException, InterruptedException {
        Stream<Object> args =
                Stream.of("--draws", draws, "--objective", "mixing", "--max-size", "20", "--proposals", "conditional");
        return run.ours(label, Stream.concat(args, Stream.of(more)).toArray());
    }
}
