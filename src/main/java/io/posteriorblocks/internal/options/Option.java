package io.posteriorblocks.internal.options;

import io.posteriorblocks.ArrayAxes;
import io.posteriorblocks.BlockCount;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.ChainLayout;
import io.posteriorblocks.ColumnUse;
import io.posteriorblocks.Cost;
import io.posteriorblocks.DecimalMark;
import io.posteriorblocks.Distance;
import io.posteriorblocks.FloatingPoint;
import io.posteriorblocks.GroupBy;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.Linkage;
import io.posteriorblocks.NonFinite;
import io.posteriorblocks.Objective;
import io.posteriorblocks.Proposals;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * An option of a run. Each is declared once, here, and the flags, the help and {@code blocks.json} follow from that.
 *
 * @param name its flag without the dashes
 * @param label stands for its value in the help. An option with the empty label is a switch
 * @param defaults its values if it is not given: none or one
 */
public record Option<T>(
        String name, String label, Function<String, T> parser, List<T> defaults, boolean repeatable, String help) {
    /** In the order of the help. */
    static final List<Option<?>> ALL = new ArrayList<>();

    public static final Option<String> BY =
            repeated("by COLUMN", text -> text, "Each value of this column has a posterior, and a result, of its own.");
    public static final Option<String> INCLUDE =
            repeated("include PATTERN", text -> text, "Keep only these parameters. * is the wildcard.");
    public static final Option<String> EXCLUDE =
            repeated("exclude PATTERN", text -> text, "Leave these parameters out.");
    public static final Option<InputFormat> FORMAT =
            choice("format NAME", InputFormat.class, "Overrides recognition: " + Words.flags(InputFormat.class) + ".");
    public static final Option<DecimalMark> DECIMAL =
            choice("decimal point|comma", DecimalMark.class, "The decimal mark of ambiguous text.");
    public static final Option<ChainLayout> CHAINS = value(
            "chains ORDER:N", ChainLayout::parse, "Each file holds N chains without labels: stacked or interleaved.");
    public static final Option<ArrayAxes> AXES =
            value("axes AXIS,...", ArrayAxes::parse, "What the axes of an array hold, as in draw,chain,parameter.");
    public static final Option<ColumnUse> COLUMN = repeated(
            "column ROLE:COLUMN",
            ColumnUse::parse,
            "The column of the chain or the draw, or a long table's name or value.");
    public static final Option<BurnIn> BURN_IN =
            value("burn-in N|P%%", BurnIn::parse, "Drop the first draws of each chain.");
    public static final Option<String> WEIGHTS =
            value("weights COLUMN", text -> text, "Weight the draws by this column.");
    public static final Option<NonFinite> NON_FINITE = choice(
            "non-finite POLICY",
            NonFinite.SET_ASIDE,
            "For NaN, infinite and missing values: set-aside (default), drop-draws or fail.");
    public static final Option<Transform> TRANSFORM = repeated(
            "transform SCALE:PATTERN", Transform::parse, "Work on the log or logit scale of these parameters.");
    public static final Option<Boolean> REQUIRE_SOUND =
            toggle("require-sound", "Refuse a trial run whose verdict is not sound.");

    public static final Option<Double> MAX_DIVERGENT = value(
            "max-divergent SHARE",
            Double::valueOf,
            "A run may be sound with up to this share of divergent draws. Default: 0.");
    public static final Option<BlockCount> BLOCKS = value(
            "blocks N|MIN:MAX|auto",
            BlockCount::parse,
            "How many blocks. In a range, the best silhouette wins. Default: floor(sqrt(p)).");
    public static final Option<Boolean> SEQUENTIAL = toggle("sequential", "Consecutive blocks, without clustering.");
    public static final Option<Distance> DISTANCE =
            choice("distance rows|direct", Distance.ROWS, "Between rows of 1-|R| (default), or 1-|r| itself.");
    public static final Option<Linkage> LINKAGE =
            choice("linkage NAME", Linkage.AVERAGE, "average (default) or complete.");
    public static final Option<FloatingPoint> PRECISION = choice(
            "precision NAME", FloatingPoint.DOUBLE, "double (default), or single: about half the time and memory.");
    public static final Option<Double> CUT_HEIGHT =
            value("cut-height H", Double::valueOf, "Cut the tree at a height, in place of --blocks.");
    public static final Option<Integer> MAX_SIZE = value("max-size K", Integer::valueOf, "Split larger blocks.");
    public static final Option<Integer> MIN_SIZE =
            declare("min-size K", Integer::valueOf, List.of(1), false, "Merge smaller blocks.");
    public static final Option<String> TOGETHER =
            repeated("together A[+B...]", text -> text, "The parameters that match share a block.");
    public static final Option<GroupBy> GROUP_BY =
            choice("group-by PART", GroupBy.class, "Blocks by name: variable, or first index.");
    public static final Option<Objective> OBJECTIVE = choice(
            "objective NAME",
            Objective.SILHOUETTE,
            "silhouette (default), or mixing: search for the lowest forecast cost under --max-size.");
    public static final Option<Cost> COST = choice(
            "cost whole|local",
            Cost.WHOLE,
            "Whether a block's update evaluates the whole model (default), or only what depends on it, as in NIMBLE.");
    public static final Option<Inverse> INVERSE = choice(
            "inverse NAME",
            Inverse.AUTO,
            "How to estimate the inverse correlation: auto (default), dense or neighbours.");

    public static final Option<String> OUTPUT = value("output DIR", text -> text, "The result folder.");
    public static final Option<Boolean> OVERWRITE =
            toggle("overwrite", "Replace an earlier result or an empty folder.");
    public static final Option<Proposals> PROPOSALS =
            choice("proposals KIND", Proposals.class, "Write proposal covariances: conditional, marginal or identity.");
    public static final Option<Boolean> FORECAST = toggle("forecast", "Forecast how well the blocks will mix.");
    public static final Option<String> LEADERS = repeated(
            "leaders auto|PATTERN",
            text -> text,
            "Fit a joint move, in which these parameters shift and rescale all others. auto chooses them.");
    public static final Option<Boolean> COORDINATES =
            toggle("coordinates", "Fit coordinates in which the posterior is nearly a standard normal.");
    public static final Option<String> COMPARE_WITH =
            value("compare-with DIR", text -> text, "Say what changed since an earlier result.");
    public static final Option<Double> MAX_COST_RATIO = value(
            "max-cost-ratio R",
            Double::valueOf,
            "Write the result, and then fail if the earlier blocks cost over R times as much.");
    public static final Option<Boolean> SAVE_CORRELATION =
            toggle("save-correlation", "Also write correlation.parquet, for --correlation.");

    static Optional<Option<?>> named(String name) {
        return ALL.stream().filter(option -> option.name.equals(name)).findFirst();
    }

    private static Option<Boolean> toggle(String name, String help) {
        return declare(name + " ", Boolean::valueOf, List.of(false), false, help);
    }

    private static <T> Option<T> value(String usage, Function<String, T> parser, String help) {
        return declare(usage, parser, List.of(), false, help);
    }

    private static <T> Option<T> repeated(String usage, Function<String, T> parser, String help) {
        return declare(usage, parser, List.of(), true, help);
    }

    private static <E extends Enum<E>> Option<E> choice(String usage, Class<E> type, String help) {
        return value(usage, text -> Words.constant(type, text), help);
    }

    private static <E extends Enum<E>> Option<E> choice(String usage, E usual, String help) {
        return declare(usage, text -> Words.constant(usual.getDeclaringClass(), text), List.of(usual), false, help);
    }

    private static <T> Option<T> declare(
            String usage, Function<String, T> parser, List<T> defaults, boolean repeatable, String help) {
        String[] words = usage.split(" ", 2);
        Option<T> option = new Option<>(words[0], words[1], parser, defaults, repeatable, help);
        ALL.add(option);
        return option;
    }
}
