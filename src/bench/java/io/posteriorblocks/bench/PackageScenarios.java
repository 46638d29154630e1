package io.posteriorblocks.bench;

import io.posteriorblocks.internal.blocks.Blocking;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The scenarios of the R and Python packages. The start of R or Python is not timed, and Java's is. */
record PackageScenarios(Path folder, Contenders run, Figures figures) {
    private static final String MEASURED = "measured: ";

    void againstLaplacesDemon() throws IOException, InterruptedException {
        installInR();
        Planted planted = new Planted(4000, 2000);
        figures.print("LaplacesDemon / ours", seconds("LaplacesDemon", planted) / seconds("Blocks", planted));
    }

    void fromR() throws IOException, InterruptedException {
        installInR();
        Planted planted = new Planted(4000, 10_000);
        Contenders.Ours onFile = run.ours("the job on a file", "--draws", planted.npy(folder), "--blocks", "2:50");
        figures.print("from R's memory / on a file", seconds("posterior_blocks", planted) / onFile.seconds());
    }

    /** Both sides run on PySpark's jars. */
    void fromPython() throws IOException, InterruptedException {
        Path site = folder.toAbsolutePath().resolve("python-site");
        List<String> environment = List.of("env", "PYTHONPATH=" + site, "XDG_CACHE_HOME=" + site + "-cache");
        List<String> install = List.of("python3", "-m", "pip", "install", "--no-deps", "--upgrade", "--target");
        Measured.run(folder.resolve("log.txt"), words(install, site, "src/main/python"));
        List<String> command = words(environment, site.resolve("bin/posterior-blocks"));
        Measured.run(folder.resolve("log.txt"), words(command, "--version"));
        Planted planted = new Planted(4000, 10_000);
        double onFile = run.launched(
                        "the command on a file", command, "--draws", planted.npy(folder), "--blocks", "2:50")
                .seconds();
        double[] measured =
                measure(words(environment, "python3", "src/bench/python/package.py", planted.npy(folder)), planted);
        figures.print("from Python's memory, in s", measured[0]);
        figures.print("from Python's memory / on a file", measured[0] / onFile);
        figures.print("the growth of Python's memory / the array", measured[1]);
    }

    /** The first call after an installation prepares Java's start, so one is made here. */
    private void installInR() throws IOException, InterruptedException {
        String library = Files.createDirectories(folder.resolve("r-library")).toString();
        Measured.run(folder.resolve("log.txt"), List.of("R", "CMD", "INSTALL", "-l", library, "src/main/r"));
        seconds("posterior_blocks", new Planted(1000, 200));
    }

    private double seconds(String call, Planted planted) throws IOException, InterruptedException {
        List<String> command = words(
                List.of("env"),
                "SPARK_HOME=" + Path.of("target/spark").toAbsolutePath(),
                "R_USER_CACHE_DIR=" + folder.toAbsolutePath().resolve("r-cache"),
                "Rscript",
                "src/bench/r/package.R",
                folder.resolve("r-library"),
                call,
                planted.npy(folder),
                planted.draws(),
                planted.blocks().items());
        double seconds = measure(command, planted)[0];
        figures.print(call + ", " + planted + ", in s", seconds);
        return seconds;
    }

    /** Gives the numbers that a script prints. They end in each parameter's block, which must be the planted one. */
    private double[] measure(List<String> command, Planted planted) throws IOException, InterruptedException {
        String output = Measured.run(folder.resolve("log.txt"), command).output();
        double[] numbers = Stream.of(output.substring(output.indexOf(MEASURED) + MEASURED.length())
                        .split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        int[] labels = DoubleStream.of(numbers)
                .skip(numbers.length - planted.blocks().items())
                .mapToInt(label -> (int) label)
                .toArray();
        Bench.agree(Blocking.of(labels), planted.blocks(), "the planted ones");
        return numbers;
    }

    private static List<String> words(List<String> first, Object... rest) {
        return Stream.concat(first.stream(), Stream.of(rest).map(Object::toString))
                .toList();
    }
}
