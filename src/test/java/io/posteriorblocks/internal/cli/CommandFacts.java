package io.posteriorblocks.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.internal.options.Flags;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.spark.sql.Row;

/**
 * What some command lines do and write, as lines of text.
 *
 * @param flags for each command, the options that it sets and the main figures of its result
 * @param outputs the files, Parquet columns and JSON keys that any of the commands wrote, with their types
 */
record CommandFacts(SortedSet<String> flags, SortedSet<String> outputs) {
    static final String ARROW = " => ";

    /** A command starts with {@code run}, or with {@code parse} if its options are only to be parsed. */
    static CommandFacts of(List<String> commands, Path scratch) throws IOException, ReflectiveOperationException {
        TestSpark.dataset(Data.draws(1, 50, 6)).createOrReplaceTempView("released_draws");
        CommandFacts facts = new CommandFacts(new TreeSet<>(), new TreeSet<>());
        for (String command : commands) {
            Path output = Files.createTempDirectory(scratch, "run").resolve("out");
            List<String> args = Stream.of(command.split(" +", -1))
                    .skip(1)
                    .map(word -> word.replace("{resources}", Data.RESOURCES.toString())
                            .replace("{data}", Data.generated("").toString())
                            .replace("{out}", output.toString()))
                    .toList();
            Consumer<String> add = fact -> facts.flags.add(command + ARROW + fact);
            if (command.startsWith("parse ")) {
                parse(args, add);
            } else {
                facts.run(args, output, add);
            }
        }
        return facts;
    }

    private static void parse(List<String> args, Consumer<String> add) throws ReflectiveOperationException {
        BlockOptions options = BlockOptions.of(new Flags(args).options());
        add.accept("parsed");
        for (Method getter : BlockOptions.class.getDeclaredMethods()) {
            if (Modifier.isPublic(getter.getModifiers())
                    && !Modifier.isStatic(getter.getModifiers())
                    && getter.getParameterCount() == 0
                    && !getter.getName().matches("to[A-Z].*|hashCode")
                    && !getter.invoke(options).equals(getter.invoke(BlockOptions.defaults()))) {
                add.accept(getter.getName() + " " + getter.invoke(options));
            }
        }
    }

    private void run(List<String> args, Path output, Consumer<String> add) throws IOException {
        Command command = Cli.run(args);
        add.accept("status " + command.status() + (command.out().isBlank() ? "" : ", prints")
                + (Files.exists(output) ? ", writes" : ""));
        if (!Files.exists(output.resolve("blocks.json"))) {
            return;
        }
        JsonNode json = Data.json(output.resolve("blocks.json"));
        addKeys("blocks.json ", json);
        add.accept(json.path("method").asText() + ", " + json.path("parameter_count") + " parameters, "
                + json.path("draw_count") + " draws");
        // A later release may search better, so only the other methods must keep their blocks.
        if (!json.path("method").asText().equals("mixing")) {
            add.accept("sizes "
                    + json.path("blocks").findValues("positions").stream()
                            .map(JsonNode::size)
                            .toList());
        }
        if (json.has("forecast")) {
            add.accept("has a forecast");
        }
        for (String name : Data.list(output)) {
            outputs.add(name);
            if (name.endsWith(".parquet")) {
                addColumns(output.resolve(name));
            }
        }
        if (Files.exists(output.resolve("proposals.parquet"))) {
            Row first = TestSpark.session()
                    .read()
                    .parquet(output.resolve("proposals.parquet").toString())
                    .head();
            add.accept(String.format(Locale.ROOT, "first proposal %.4g", first.<Double>getAs("value")));
        }
    }

    private void addKeys(String path, JsonNode node) {
        outputs.add(path + " "
                + (node.isIntegralNumber()
                        ? "integer"
                        : node.getNodeType().name().toLowerCase(Locale.ROOT)));
        node.forEachEntry((key, value) -> addKeys(path + "/" + key, value));
        if (node.isArray()) {
            node.forEach(element -> addKeys(path + "[]", element));
        }
    }

    private void addColumns(Path file) throws IOException {
        try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(file))) {
            FileMetaData footer = reader.getFileMetaData();
            footer.getSchema()
                    .getFields()
                    .forEach(column -> outputs.add(file.getFileName() + " column "
                            + column.toString().replaceAll("\\s+", " ").strip()));
            footer.getKeyValueMetaData().keySet().forEach(key -> outputs.add(file.getFileName() + " metadata " + key));
        }
    }
}
