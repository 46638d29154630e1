package io.posteriorblocks.internal.options;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Parses a command line: the input, every {@link Option}, and the flags that only the command has. */
public final class Flags {
    private static final List<String> INPUTS = List.of("--draws", "--table", "--correlation", "--parameters");

    public static final String STATUS_FILE = "--status-file";

    private final CommandSpec spec = CommandSpec.create().name("blocks");
    private final CommandLine.ParseResult parsed;

    public Flags(List<String> words) {
        declare(flag("--draws", "PATH", "Files, folders or globs of draws.")
                .type(String[].class)
                .arity("1..*"));
        declare(flag("--table", "NAME", "A table of draws in Spark's catalog.").type(String.class));
        declare(flag("--correlation", "PATH", "A correlation matrix: text, .npy, or a saved one.")
                .type(String.class));
        declare(flag("--parameters", "P", "No data: P parameters, in sequential blocks.")
                .type(Integer.class));
        for (Option<?> option : Option.ALL) {
            Class<?> type =
                    option.repeatable() ? String[].class : option.label().isEmpty() ? boolean.class : String.class;
            declare(flag("--" + option.name(), option.label(), option.help()).type(type));
        }
        declare(flag(STATUS_FILE, "PATH", "Write how the run ended to this file, as JSON.")
                .type(String.class));
        declare(flag("--dry-run", "", "Say what was recognised and how much memory it needs."));
        declare(flag("--verbose", "", "Show Spark's own log."));
        declare(OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help."));
        declare(flag("--version", "", "Show the version.").versionHelp(true));
        spec.usageMessage()
                .sortOptions(false)
                .width(100)
                .showAtFileInUsageHelp(true)
                .customSynopsis(
                        "blocks (--draws PATH... | --table NAME | --correlation PATH | --parameters P)%n              --output DIR [OPTION...]")
                .description(
                        "Finds blocks of correlated parameters for blockwise MCMC, by default exactly those of R's LaplacesDemon::Blocks.%n")
                .footer(
                        "%nscripts/blocks also takes the options of spark-submit, such as --master, --driver-memory and --conf.%n"
                                + "Exit status: 0 done; 2 wrong arguments or input; 1 anything else.");
        // A flag given after a file of options overrides the file's.
        CommandLine parser =
                new CommandLine(spec).setOverwrittenOptionsAllowed(true).setUnmatchedArgumentsAllowed(true);
        try {
            parsed = parser.parseArgs(words.toArray(String[]::new));
        } catch (CommandLine.ParameterException e) {
            throw new InvalidInputException(String.valueOf(e.getMessage()), e);
        }
        // --draws takes any number of values, so an unknown flag after it ends up among them.
        Stream<String> paths = has("--draws") ? Stream.of(valueOf("--draws", String[].class)) : Stream.empty();
        Stream.concat(paths.filter(path -> path.matches("--?\\p{L}[-\\w]*(=.*)?")), parsed.unmatched().stream())
                .findFirst()
                .ifPresent(word -> {
                    throw new InvalidInputException(unknown(word));
                });
    }

    /** The last value of one flag. Errors in the other words are ignored. */
    public static Optional<String> lookUp(List<String> words, String flag) {
        return Optional.ofNullable(parseOnly(words, flag, String.class).matchedOptionValue(flag, null));
    }

    /** Whether a switch is on. Errors in the other words are ignored. */
    public static boolean isSet(List<String> words, String flag) {
        return parseOnly(words, flag, boolean.class).matchedOptionValue(flag, false);
    }

    private static CommandLine.ParseResult parseOnly(List<String> words, String flag, Class<?> type) {
        CommandSpec one = CommandSpec.create()
                .addOption(OptionSpec.builder(flag).type(type).build());
        one.parser()
                .overwrittenOptionsAllowed(true)
                .unmatchedArgumentsAllowed(true)
                .collectErrors(true);
        return new CommandLine(one).parseArgs(words.toArray(String[]::new));
    }

    /** The options that a caller of the library gives as words. Such a caller names the input and the action by methods. */
    public static Settings parse(List<String> words) {
        Flags flags = new Flags(words);
        for (String flag : Stream.concat(
                        INPUTS.stream(), Stream.of(STATUS_FILE, "--dry-run", "--verbose", "--help", "--version"))
                .toList()) {
            if (flags.has(flag)) {
                throw new InvalidInputException(
                        flag
                                + " belongs to the command line. The library takes its input and its action from the methods of PosteriorBlocks.");
            }
        }
        return flags.settings();
    }

    /** The options that a caller of the library gives as a map from the flags' names to their values. */
    public static Settings parse(Map<String, ? extends @Nullable Object> values) {
        return parse(words(values));
    }

    /**
     * The words of a command line for a map from the flags' names to their values. A value may be a list where the flag
     * may be repeated.
     */
    public static List<String> words(Map<String, ? extends @Nullable Object> values) {
        List<String> words = new ArrayList<>();
        for (Map.Entry<String, ? extends @Nullable Object> entry : values.entrySet()) {
            String name = entry.getKey().replaceFirst("^--", "").replace('_', '-');
            if (entry.getValue() instanceof Collection<?> several) {
                if (Option.named(name).filter(option -> !option.repeatable()).isPresent()
                        || (INPUTS.contains("--" + name) && !name.equals("draws"))) {
                    throw new InvalidInputException("--" + name + " takes one value, not the list " + several + ".");
                }
                several.forEach(each -> words.add("--" + name + "=" + each));
            } else if (entry.getValue() != null) {
                words.add("--" + name + "=" + entry.getValue());
            }
        }
        return words;
    }

    /** Whether a flag was given, other than as {@code --flag=false}. */
    public boolean has(String flag) {
        return !Boolean.FALSE.equals(parsed.<Object>matchedOptionValue(flag, false));
    }

    public String usage() {
        return spec.commandLine().getUsageMessage();
    }

    /** Refuses flags that name no input, or several. */
    public void checkInput() {
        long inputs = INPUTS.stream().filter(this::has).count();
        if (inputs != 1) {
            throw new InvalidInputException("give " + (inputs == 0 ? "" : "only ")
                    + "one of --draws, --table, --correlation and --parameters. See --help.");
        }
    }

    /** The options by their names. */
    public Map<String, Object> options() {
        Map<String, Object> options = settings().toMap();
        if (has("--save-correlation") && has("--dry-run")) {
            // A dry run writes nothing, but must plan for the correlation that the run would save.
            options.putIfAbsent("output", "dry-run");
        }
        return options;
    }

    public <T> T valueOf(String flag, Class<T> type) {
        return type.cast(spec.findOption(flag).getValue());
    }

    private Settings settings() {
        Settings settings = Settings.DEFAULTS;
        for (Option<?> option : Option.ALL) {
            settings = has("--" + option.name()) ? read(option, settings) : settings;
        }
        return settings;
    }

    private <T> Settings read(Option<T> option, Settings earlier) {
        String flag = "--" + option.name();
        Object value = valueOf(flag, Object.class);
        Stream<String> texts = value instanceof String[] several ? Stream.of(several) : Stream.of(value.toString());
        try {
            return earlier.with(option, texts.map(option.parser()).toList());
        } catch (InvalidInputException e) {
            throw new InvalidInputException(flag + ": " + e.getMessage(), e);
        } catch (NumberFormatException e) {
            throw new InvalidInputException(
                    flag + ": " + Words.quote(value.toString()) + " is not a number that it takes.", e);
        }
    }

    /** Suggests the flag that the word abbreviates or is a few edits from. */
    private String unknown(String word) {
        if (!word.startsWith("-")) {
            return Words.quote(word) + " belongs to no flag. See --help.";
        }
        String typed = word.split("=", 2)[0];
        String bare = "--" + typed.replaceFirst("^-+", "").toLowerCase(Locale.ROOT);
        ToIntFunction<String> edits = flag -> flag.startsWith(bare)
                ? 0
                : LevenshteinDistance.getDefaultInstance().apply(flag, bare);
        String nearest = spec.options().stream()
                .map(OptionSpec::longestName)
                .min(Comparator.comparingInt(edits))
                .orElseThrow();
        return "unknown flag " + Words.quote(typed) + ". "
                + (edits.applyAsInt(nearest) <= bare.length() / 3
                        ? "Did you mean " + nearest + "?"
                        : "The nearest is " + nearest + ".")
                + " See --help.";
    }

    private void declare(OptionSpec.Builder flag) {
        spec.addOption(flag.build());
    }

    private static OptionSpec.Builder flag(String name, String label, String help) {
        return OptionSpec.builder(name).paramLabel(label).description(help);
    }
}
