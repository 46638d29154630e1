package io.posteriorblocks.bench;

import io.posteriorblocks.internal.blocks.Blocking;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The scenarios of the R package. R's own start is not timed, and Java's is. */
record RScenarios(Path folder, Contenders run, Figures figures) {
    private static final String MEASURED = "measured: ";

    void againstLaplacesDemon() throws IOException, InterruptedException {
        install();
        Planted planted = new Planted(4000, 2000);
        figures.print("LaplacesDemon / ours", seconds("LaplacesDemon", planted) / seconds("Blocks", planted));
    }

    void handOver() throws IOException, InterruptedException {
        install();
        Planted planted = new Planted(4000, 10_000);
        Contenders.Ours onFile = run.ours("the job on a file", "--draws", planted.npy(folder), "--blocks", "2:50");
        figures.print("from R's memory / on a file", seconds("posterior_blocks", planted) / onFile.seconds());
    }

    /** The first call after an installation prepares Java's start, so one is made here. */
    private void install() throws IOException, InterruptedException {
        String library = Files.createDirectories(folder.resolve("r-library")).toString();
        Measured.run(folder.resolve("log.txt"), List.of("R", "CMD", "INSTALL", "-l", library, "src/main/r"));
        seconds("posterior_blocks", new Planted(1000, 200));
    }

    private double seconds(String call, Planted planted) throws IOException, InterruptedException {
        List<String> command = Stream.of(
                        "env",
                        "SPARK_HOME=" + Path.of("target/spark").toAbsolutePath(),
                        "R_USER_CACHE_DIR=" + folder.toAbsolutePath().resolve("r-cache"),
                        "Rscript",
                        "src/bench/r/package.R",
                        folder.resolve("r-library"),
                        call,
                        planted.npy(folder),
                        planted.draws(),
                        planted.blocks().items())
                .map(Object::toString)
                .toList();
        String output = Measured.run(folder.resolve("log.txt"), command).output();
        double[] numbers = Stream.of(output.substring(output.indexOf(MEASURED) + MEASURED.length())
                        .split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        figures.print(call + ", " + planted + ", in s", numbers[0]);
        int[] labels =
                DoubleStream.of(numbers).skip(1).mapToInt(label -> (int) label).toArray();
        Bench.agree(Blocking.of(labels), planted.blocks(), "the planted ones");
        return numbers[0];
    }
}
