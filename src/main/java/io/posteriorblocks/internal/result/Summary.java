package io.posteriorblocks.internal.result;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Inverse;
import io.posteriorblocks.JointMove;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.coordinates.Coordinates;
import io.posteriorblocks.internal.values.RowFacts;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The sentences that tell people what a run found, for the console and the report. */
public final class Summary {
    /** More sizes than these would not fit on a line. */
    private static final int LISTED_SIZES = 30;

    private Summary() {}

    static String of(Result result) {
        List<String> lines = new ArrayList<>();
        lines.add("Read " + extent(result) + chains(result) + ": " + result.source());
        result.notes().forEach(note -> lines.add("  " + note));
        lines.add(trust(result));
        lines.add(Words.count(result.blocks().size(), "block") + ", "
                + result.choice().reason() + ".");
        lines.add("Sizes: " + sizes(result.choice().blocking()) + ".");
        result.transformed()
                .forEach((scale, positions) -> lines.add("The blocks and proposals are on the " + scale + " scale of "
                        + Words.list(positions.stream()
                                .map(position -> result.names().get(position - 1))
                                .toList()) + "."));
        result.inverse().map(Summary::inverse).ifPresent(lines::add);
        result.forecast().map(Summary::forecast).ifPresent(lines::add);
        jointMove(result).ifPresent(lines::add);
        result.coordinates().map(own -> coordinates(own, result.names())).ifPresent(lines::add);
        result.comparison().map(Summary::comparison).ifPresent(lines::add);
        if (result.cores() > 0) {
            lines.add("The work was partitioned for " + Words.count(result.cores(), "core") + ".");
        }
        result.warnings().forEach(warning -> lines.add("Warning: " + warning));
        return String.join("\n", lines);
    }

    /** How many draws and parameters there were. */
    public static String extent(Result result) {
        return (result.drawCount().isPresent() ? Words.count(result.drawCount().getAsLong(), "draw") + " of " : "")
                + Words.count(result.names().size(), "parameter");
    }

    private static String chains(Result result) {
        return result.chainCount()
                .map(chains -> " in " + Words.count(chains, "chain"))
                .orElse(result.drawCount().isPresent() ? ", not in chains" : "");
    }

    public static String trust(Result result) {
        BlockResult.Trust trust = result.trust();
        boolean unequal = result.parameters().effectiveDraws()
                < (1 - 1e-9) * result.parameters().draws();
        String verdict = "Trust: " + Words.flag(trust.verdict()) + ". ";
        if (result.parameters().diagnostics().rows().discount() == RowFacts.Discount.NESTED_SAMPLING) {
            return verdict
                    + "The rows are sorted as those of nested sampling are, so they have no R-hat. The ESS of their weights is "
                    + Words.rounded(result.parameters().effectiveDraws()) + ".";
        }
        if (trust.maxRhat().isEmpty()) {
            return verdict + trust.reason();
        }
        return verdict
                + String.format(
                        Locale.ROOT, "R-hat is at most %.3f", trust.maxRhat().getAsDouble()) + ", and the ESS"
                + (unequal ? ", which allows for weights or copies," : "") + " at least "
                + Words.rounded(trust.minEss().orElseThrow()) + " (median "
                + Words.rounded(trust.medianEss().orElseThrow()) + ")." + ranks(result);
    }

    private static String ranks(Result result) {
        return result.maxRankRhat().stream()
                .mapToObj(rhat -> String.format(Locale.ROOT, " Of ranks, R-hat is at most %.3f", rhat)
                        + ", and the ESS at least "
                        + Words.rounded(result.minBulkEss().orElse(Double.NaN)) + " in the bulk"
                        + result.minTailEss().stream()
                                .mapToObj(tail -> " and " + Words.rounded(tail) + " in the tails")
                                .findFirst()
                                .orElse("")
                        + ".")
                .findFirst()
                .orElse("");
    }

    public static String comparison(BlockResult.Comparison comparison) {
        List<String> changes = new ArrayList<>();
        BiConsumer<List<String>, String> mention = (names, what) -> {
            if (!names.isEmpty()) {
                changes.add(Words.count(names.size(), "parameter") + " " + what + " (" + Words.list(names) + ")");
            }
        };
        mention.accept(comparison.moved(), "moved");
        mention.accept(comparison.added(), "came");
        mention.accept(comparison.removed(), "went");
        comparison.adjustedRand().stream()
                .filter(index -> !changes.isEmpty())
                .forEach(index -> changes.add("the adjusted Rand index is " + Words.rounded(index)));
        return "Since the earlier result: "
                + (changes.isEmpty() ? "the blocks are the same" : String.join("; ", changes)) + "."
                + (comparison.previousCost().isPresent()
                        ? " The earlier blocks would cost "
                                + Words.rounded(comparison.previousCost().getAsDouble()) + " at best."
                        : "");
    }

    public static String inverse(BlockResult.InverseEstimate inverse) {
        return "Inverse: " + (inverse.method() == Inverse.DENSE ? "dense" : "from neighbours") + ", because "
                + inverse.reason() + ".";
    }

    /** The leaders and what each shifts and stretches, if there is a move. */
    public static Optional<String> jointMove(Result result) {
        return Optional.ofNullable(result.advice().move())
                .map(fit -> "Joint move: "
                        + fit.move().leaders().stream().map(Summary::leader).collect(Collectors.joining("; ")) + "."
                        + (result.forecast().isPresent() ? " The forecast is for the blocks without it." : ""));
    }

    private static String coordinates(Coordinates coordinates, List<String> names) {
        List<String> leaders = IntStream.of(coordinates.leaders())
                .mapToObj(position -> names.get(position - 1))
                .toList();
        return "Coordinates: scales"
                + coordinates.parts().stream()
                        .map(part -> "; "
                                + switch (part) {
                                    case LEADERS -> "shifts and stretches by " + Words.list(leaders);
                                    case SERIES -> Words.count(coordinates.count(part), "link") + " along series";
                                    case BLOCKS -> Words.count(coordinates.count(part), "block");
                                    case DIRECTIONS -> Words.count(coordinates.count(part), "direction");
                                })
                        .collect(Collectors.joining())
                + ".";
    }

    private static String leader(JointMove.Leader leader) {
        List<String> deeds = new ArrayList<>();
        if (!leader.shifts().isEmpty()) {
            deeds.add("shifts " + Words.list(leader.shifts()));
        }
        if (!leader.stretches().isEmpty()) {
            deeds.add("stretches " + Words.list(leader.stretches()));
        }
        return Words.quote(leader.name()) + " "
                + (deeds.isEmpty() ? "moves nothing else" : String.join(" and ", deeds));
    }

    private static String forecast(BlockResult.Forecast forecast) {
        return "Forecast: these blocks need at best " + Words.rounded(forecast.cost())
                + " model evaluations for an effective draw of the slowest parameter, "
                + Words.quote(forecast.slowest()) + ". Sequential blocks need " + Words.rounded(forecast.sequential())
                + ", and one parameter at a time " + Words.rounded(forecast.componentwise()) + ". A single block needs "
                + Words.rounded(forecast.singleBlock()) + ", but only if the posterior is nearly Gaussian.";
    }

    private static String sizes(Blocking blocking) {
        if (blocking.count() <= LISTED_SIZES) {
            return blocking.sizes().mapToObj(Integer::toString).collect(Collectors.joining(", "));
        }
        int[] sorted = blocking.sizes().sorted().toArray();
        return "from " + sorted[0] + " to " + sorted[sorted.length - 1] + ", with a median of "
                + sorted[sorted.length / 2];
    }
}
