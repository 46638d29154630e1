package io.posteriorblocks.internal.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.PosteriorBlocks;
import io.posteriorblocks.ProgressListener;
import io.posteriorblocks.internal.options.Flags;
import io.posteriorblocks.internal.options.OptionMentions;
import io.posteriorblocks.internal.output.ResultFiles;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.spark.SparkRun;
import io.posteriorblocks.internal.storage.Storage;
import io.posteriorblocks.internal.wording.Remark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What the R or the Python package asks of the job, as JSON. The {@link Worker} answers it, and so does a user's own Spark
 * session. The packages and the jar are installed together, so this is no promise to users.
 *
 * @param directory the client's working directory, from which local paths start
 * @param words flags as they are typed
 * @param options the values of further flags, by their names
 * @param tables whether the reply is to hold the result's Parquet files
 * @param scratch a path on the client's disk, for the result of several posteriors where the options put it nowhere or elsewhere
 */
public record Request(
        String directory,
        List<String> words,
        Map<String, List<String>> options,
        boolean tables,
        @Nullable String scratch) {
    /**
     * The answer to a request. Texts are in the parts of {@link OptionMentions#split}.
     *
     * @param result the content of {@code blocks.json}, without {@code run}
     * @param folder where the client can read the result of several posteriors
     * @param text the result's summary, or else the help, the version or what a dry run found
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Reply(
            @JsonRawValue @Nullable String result,
            @Nullable Map<String, byte[]> tables,
            @Nullable String folder,
            @Nullable List<Object> text,
            @Nullable List<Object> refusal) {}

    /** A reply as JSON, and the result if there is one. */
    public record Answer(String reply, @Nullable BlockResult result) {}

    /** Runs a request in a user's session, on the draws of the Dataset if there is one. The Python package calls this. */
    public static Answer inSession(String json, SparkSession spark, @Nullable Dataset<Row> draws) throws IOException {
        Request request = Json.MAPPER.readValue(json, Request.class);
        Configuration hadoop = spark.sessionState().newHadoopConf();
        return request.answer(List.of(), hadoop, path -> request.resolve(path, hadoop), flags -> {
            if (draws != null) {
                return PosteriorBlocks.ofDraws(draws);
            }
            flags.checkInput();
            return PosteriorBlocks.ofDrawFiles(
                    spark,
                    Stream.of(flags.valueOf("--draws", String[].class))
                            .map(path -> request.resolve(path, hadoop))
                            .toList());
        });
    }

    /** @param first the flags with which the worker was started */
    static Answer inWorker(String json, List<String> first, SparkContext spark, ProgressListener progress)
            throws IOException {
        Request request = Json.MAPPER.readValue(json, Request.class);
        Configuration hadoop = spark.hadoopConfiguration();
        spark.setLocalProperty(SparkRun.SMALL_WORK_IN_THREAD, "true");
        // The client reads results on its own machine, whichever file system is the cluster's default.
        return request.answer(first, hadoop, path -> request.absolute(path, "file:"), flags -> {
            flags.checkInput();
            return Main.input(flags, spark, path -> request.resolve(path, hadoop))
                    .withProgress(progress);
        });
    }

    private Answer answer(
            List<String> first,
            Configuration hadoop,
            UnaryOperator<String> resultFolder,
            Function<Flags, PosteriorBlocks> input)
            throws IOException {
        try {
            List<String> all = words(first);
            Outcome outcome = StatusFile.around(all, () -> hadoop, resultFolder, () -> {
                Flags flags = new Flags(all);
                return Outcome.help(flags).orElseGet(() -> {
                    BlockOptions given = options(flags, resultFolder);
                    return Outcome.ofRun(input.apply(flags), flags, given);
                });
            });
            return answerTo(outcome, hadoop);
        } catch (InvalidInputException e) {
            // The user of a package typed an argument, and has a help page in place of the flag.
            String message = String.valueOf(e.getMessage())
                    .replaceFirst("^unknown flag '(--[-a-z]+)'", "unknown option $1")
                    .replace(" See --help.", "");
            return answer(new Reply(null, null, null, null, OptionMentions.split(message, List.of())), null);
        }
    }

    private Answer answerTo(Outcome outcome, Configuration hadoop) throws IOException {
        if (outcome instanceof Outcome.One one) {
            Result result = one.result();
            Map<String, byte[]> files = tables ? ResultFiles.tablesInMemory(result) : null;
            return answer(
                    new Reply(result.json().replace('\n', ' '), files, null, parts(outcome, result.remarks()), null),
                    result);
        }
        if (outcome instanceof Outcome.Several several) {
            String folder = localFolder(new Path(several.result().folder()), hadoop);
            return answer(
                    new Reply(
                            null, null, folder, parts(outcome, several.result().remarks()), null),
                    null);
        }
        // The help keeps its flags, where other texts name options in the package's own words.
        List<Object> text = outcome instanceof Outcome.Help ? List.of(outcome.text()) : parts(outcome, List.of());
        return answer(new Reply(null, null, null, text, null), null);
    }

    private BlockOptions options(Flags flags, UnaryOperator<String> resultFolder) {
        Map<String, Object> values = flags.options();
        for (String name : List.of("output", "compare-with")) {
            values.computeIfPresent(name, (any, path) -> resultFolder.apply(path.toString()));
        }
        if (flags.has("--by") && scratch != null) {
            values.putIfAbsent("output", "file:" + scratch);
        }
        return BlockOptions.of(values);
    }

    private static List<Object> parts(Outcome outcome, List<Remark> remarks) {
        return OptionMentions.split(
                outcome.text(),
                remarks.stream().map(Remark::patterns).flatMap(List::stream).toList());
    }

    private String localFolder(Path folder, Configuration hadoop) throws IOException {
        if (scratch == null || "file".equals(folder.toUri().getScheme())) {
            return Storage.display(folder);
        }
        folder.getFileSystem(hadoop).copyToLocalFile(false, folder, new Path("file:" + scratch), true);
        return scratch;
    }

    private static Answer answer(Reply reply, @Nullable BlockResult result) throws IOException {
        return new Answer(Json.MAPPER.writeValueAsString(reply), result);
    }

    private List<String> words(List<String> first) {
        List<String> all = new ArrayList<>(first);
        words.forEach(word -> all.add(word.matches("@[^@/].*") ? "@" + directory + "/" + word.substring(1) : word));
        Map<String, Object> values = new LinkedHashMap<>();
        options.forEach((name, texts) -> values.put(name, texts.size() == 1 ? texts.get(0) : texts));
        all.addAll(Flags.words(values));
        return all;
    }

    /** Hadoop would take a relative local path from the directory in which the JVM started. */
    private String resolve(String path, Configuration hadoop) {
        return "file".equals(FileSystem.getDefaultUri(hadoop).getScheme()) ? absolute(path, "") : path;
    }

    private String absolute(String path, String scheme) {
        boolean isComplete = path.isBlank() || path.matches("(?s)[A-Za-z][-+.A-Za-z0-9]*:/.*");
        return isComplete ? path : scheme + (path.startsWith("/") ? "" : directory + "/") + path;
    }
}
