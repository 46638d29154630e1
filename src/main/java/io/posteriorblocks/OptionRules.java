package io.posteriorblocks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The combinations of options that make no sense, whatever the input. */
final class OptionRules {
    private OptionRules() {}

    static void check(BlockOptions options) {
        checkValues(options);
        List<String> choices = new ArrayList<>();
        options.cutHeight().ifPresent(height -> choices.add("--cut-height"));
        options.groupBy().ifPresent(part -> choices.add("--group-by"));
        if (options.objective() == Objective.MIXING) {
            choices.add("--objective mixing");
            refuseIf(
                    options.maxSize().isEmpty(),
                    "--objective mixing needs --max-size: without a limit, one block is always the cheapest.");
        }
        boolean treeless = options.sequential()
                || (options.groupBy().isPresent() && options.maxSize().isEmpty());
        refuseIf(
                treeless && (options.distance() != Distance.ROWS || options.linkage() != Linkage.AVERAGE),
                "blocks by position or by name come from no tree, so --distance and --linkage do not apply. Leave them out.");
        if (options.sequential()) {
            refuseIf(
                    options.blocks().filter(BlockCount::isRange).isPresent(),
                    "sequential blocks have no silhouette to choose from a range by. Give --blocks one number.");

            choices.add("--sequential");
        } else if (options.blocks().isPresent()) {
            choices.add("--blocks");
        }
        refuseIf(choices.size() > 1, String.join(" and ", choices) + " each decide the blocks. Keep one of them.");
        refuseIf(
                options.cost() != Cost.WHOLE && !options.forecast(),
                "--cost applies to --objective mixing and --forecast. Add one, or leave it out.");
        refuseIf(
                options.inverse() != Inverse.AUTO
                        && !options.forecast()
                        && !options.proposals().equals(Optional.of(Proposals.CONDITIONAL)),
                "--inverse applies to --objective mixing, --forecast and --proposals conditional. Add one, or leave it out.");
        refuseIf(
                options.maxCostRatio().isPresent() && (options.compareWith().isEmpty() || !options.forecast()),
                "--max-cost-ratio compares two forecasts, so it needs --compare-with, and --forecast or --objective mixing.");
        refuseIf(options.output().isEmpty() && options.saveCorrelation(), "--save-correlation needs --output.");
    }

    private static void checkValues(BlockOptions options) {
        refuseIf(
                options.columns().stream().map(ColumnUse::role).distinct().count()
                        < options.columns().size(),
                "--column names two columns for one role. Keep one of them.");
        refuseIf(Set.copyOf(options.by()).size() < options.by().size(), "--by names a column twice. Name it once.");
        double share = options.maxDivergent();
        refuseIf(
                !(share >= 0 && share < 1),
                "--max-divergent is " + share + ". Give a share from 0 to below 1, such as 0.001.");
        double ratio = options.maxCostRatio().orElse(1);
        refuseIf(!(ratio >= 1 && Double.isFinite(ratio)), "--max-cost-ratio is " + ratio + ". Give 1 or more.");
        int min = options.minSize();
        int max = options.maxSize().orElse(Integer.MAX_VALUE);
        refuseIf(min < 1, "--min-size is " + min + ". Give 1 or more.");
        refuseIf(max < 1, "--max-size is " + max + ". Give 1 or more.");
        refuseIf(min > max, "--min-size " + min + " is above --max-size " + max + ", so no block can meet both.");
        double height = options.cutHeight().orElse(0);
        refuseIf(!Double.isFinite(height) || height < 0, "--cut-height is " + height + ". Give a distance, 0 or more.");
        refuseIf(options.output().filter(String::isBlank).isPresent(), "--output is empty. Name a folder.");
        refuseIf(options.compareWith().filter(String::isBlank).isPresent(), "--compare-with is empty. Name a folder.");
    }

    private static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw new InvalidInputException(message);
        }
    }
}
