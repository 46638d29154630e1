package io.posteriorblocks.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs R for the tests of the exports. */
public final class Rscript {
    /** With these MAKEFLAGS, NIMBLE compiles its C++ faster. */
    public static final String UNOPTIMISED = "CXXFLAGS=-O0 CXX11FLAGS=-O0 CXX14FLAGS=-O0 CXX17FLAGS=-O0";

    private Rscript() {}

    /** The lines that a script prints, when run in a folder. */
    public static List<String> run(Path folder, Path script, String... args) throws IOException, InterruptedException {
        return lines(builder(script, List.of(args)).directory(folder.toFile()));
    }

    public static ProcessBuilder builder(Path script, List<?> args) {
        Programs.require("Rscript");
        ProcessBuilder builder = Command.builder("Rscript", script.toAbsolutePath(), args);
        builder.environment().put("LC_ALL", "C");
        builder.environment().put("MAKEFLAGS", UNOPTIMISED);
        return builder;
    }

    public static List<String> lines(ProcessBuilder builder) throws IOException, InterruptedException {
        return Command.run(builder).succeeded().out().lines().map(String::strip).toList();
    }

    public static double[] numbers(String line) {
        return Stream.of(line.strip().split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
