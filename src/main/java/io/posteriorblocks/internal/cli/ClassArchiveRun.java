package io.posteriorblocks.internal.cli;

import io.posteriorblocks.internal.result.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.SparkContext;

/**
 * Runs a few tiny jobs that between them load the classes of real ones. scripts/blocks has the JVM save those classes,
 * so that later runs need not parse them. The argument is a folder to work in.
 */
public final class ClassArchiveRun {
    /** Enough to be correlated by tiles. */
    private static final int WIDE = 2600;

    /** Enough for the diagnostics and the tests of the columns. */
    private static final int LONG = 1000;

    private ClassArchiveRun() {}

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        Random random = new Random(1);
        Files.write(
                folder.resolve("draws.csv"),
                Stream.generate(() ->
                                random.doubles(WIDE).mapToObj(Double::toString).collect(Collectors.joining(",")))
                        .limit(30)
                        .toList());
        run(folder, "draws.csv", "wide", "--blocks=2:5");
        run(folder, "draws.csv", "narrow", "--include=V260*", "--forecast", "--proposals=conditional");
        Files.write(
                folder.resolve("long.csv"),
                Stream.generate(() -> random.nextDouble() + "," + random.nextDouble())
                        .limit(LONG)
                        .toList());
        run(folder, "long.csv", "long");
        run(folder, "narrow/proposals.parquet", "parquet", "--blocks=auto");
        SparkContext spark = SparkContext.getOrCreate();
        Request request = new Request(args[0], List.of("--draws=long.csv"), Map.of(), true, null);
        Request.inWorker(Json.MAPPER.writeValueAsString(request), List.of(), spark, (stage, share, time) -> {});
    }

    private static void run(Path folder, String draws, String output, String... flags) {
        String[] args =
                ArrayUtils.addAll(flags, "--draws=" + folder.resolve(draws), "--output=" + folder.resolve(output));
        Main.run(args, new SparkStartup()::spark, System.out, System.err);
    }
}
