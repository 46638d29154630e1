package io.posteriorblocks.internal.input.table;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Looks at the selected parameters for columns that would give plausible and wrong blocks. */
final class SuspectColumns {
    /** Matched against a name's letters and digits, in lower case. */
    private static final Pattern LOG_DENSITY = Pattern.compile(
            "(minus|neg|sum|total)?(log|ln)(l|p|like?|likelihoods?|prior|post|posterior|prob|probability|joint|density|target|pdf)"
                    + "|l(p|like?|prior|post|posterior|prob|density|pdf)|loglh|nll|deviance|posterior|chi2|chisq|.*likelihood"
                    + "|mcmcobj|objfun|objectivefunction(value)?");
    /** Tree priors, and what BEAST computes from its own log densities. */
    private static final Pattern BEAST_DENSITY = Pattern.compile(
            "(?i)(ESS|logP)\\(.*|(coalescent(constant|exponential)?|speciation|(calibrated)?(yule|birthdeath)(model)?|bayesianskyline|skyline|skygrid)(\\.t[.:].*)?");

    private static final Pattern PREDICTION = Pattern.compile("y(rep|pred|sim|new|tilde|hat|ppc|star)|meanppd|.+ppc");
    /** A chain's number in front of a name or after it, as R and pandas add it when they join tables. */
    private static final List<Pattern> CHAIN_TAGS = Stream.of(
                    "(?i)^(chain[:._ ]?|X)?\\d+[._:]", "(?i)[._: ]chain[:._ ]?\\d+$", "\\.\\.\\.\\d+$", "\\.[1-9]\\d?$")
            .map(Pattern::compile)
            .toList();

    private SuspectColumns() {}

    static void check(TableHeader header, ParameterSelection selection, BlockOptions options, Messages messages) {
        if (ParameterSelection.isVouchedFor(options)) {
            return;
        }
        List<String> names = header.roles().containsValue(TableHeader.Role.PARAMETER) ? List.of() : selection.names();
        if (CHAIN_TAGS.stream().anyMatch(tag -> isSideBySide(names, tag))) {
            throw new InvalidInputException(
                    header.source() + " has its chains side by side: " + Words.list(names)
                            + ". Put them below each other, as do.call(rbind, samples) does in R, and give --chains stacked:N for N chains; or write a file a chain. If these are all different parameters, add --include '*'.");
        }
        if (CommonBookkeeping.firstMomentum(header.columns()) < header.columns().size()) {
            messages.warn(
                    Topic.DIAGNOSTIC_FILE,
                    header.source()
                            + " is Stan's diagnostic file. Its momenta and gradients were dropped, and its parameters are on the unconstrained scale.");
        }
        Set<String> densities = new LinkedHashSet<>();
        Set<String> predictions = new LinkedHashSet<>();
        String previous = "";
        for (String name : names) {
            TableHeader.Role role =
                    header.roles().isEmpty() ? null : header.roles().get(name);
            if (role == TableHeader.Role.SUSPECTED_COUNTER && !options.include().contains(name)) {
                messages.warn(
                        Topic.SUSPECTED_COUNTER,
                        "Column " + Words.quote(name)
                                + " looks like a row number. It counts as a parameter unless --exclude leaves it out.");
            } else if (role == TableHeader.Role.SUSPECTED_WEIGHT
                    && selection.weight() < 0
                    && !options.include().contains(name)) {
                messages.add(Remark.warning(
                                Topic.SUSPECTED_WEIGHTS,
                                "Column " + Words.quote(name)
                                        + " looks like the draws' weights, and was read as a parameter. To apply them, add")
                        .suggesting("--weights", List.of(name), "."));
            }
            String pattern = Names.isNameless(name) ? previous : patternOf(name);
            if (!pattern.equals(previous) && !options.include().contains(pattern)) {
                String letters = Names.letters(pattern);
                // log_p is likelier to be the logarithm of a parameter p.
                if ((LOG_DENSITY.matcher(letters).matches() && !pattern.matches("(?i)(log|ln)[._][lp]"))
                        || isBeastsDensity(header, name)) {
                    densities.add(pattern);
                } else if (PREDICTION.matcher(letters).matches()) {
                    predictions.add(pattern);
                }
            }
            previous = pattern;
        }
        warn(densities, "log densities or measures of fit", messages);
        warn(predictions, "generated quantities", messages);
    }

    private static boolean isBeastsDensity(TableHeader header, String name) {
        return header.convention() == SamplerConvention.BEAST
                && (BEAST_DENSITY.matcher(name).matches() || Names.letters(name).contains("likelihood"));
    }

    /** The pattern that selects a name with all its fellow elements: y for y[1], and y.* for y.1. */
    private static String patternOf(String name) {
        String variable = Names.variable(name);
        int end = variable.length();
        while (end > 0
                && (Character.isDigit(variable.charAt(end - 1)) || "._".indexOf(variable.charAt(end - 1)) >= 0)) {
            end--;
        }
        return end < variable.length() - 1 && !Character.isDigit(variable.charAt(end))
                ? variable.substring(0, end + 1) + "*"
                : variable;
    }

    private static void warn(Set<String> patterns, String kind, Messages messages) {
        if (!patterns.isEmpty()) {
            messages.add(Remark.warning(
                            Topic.SUSPECTED_NON_PARAMETERS,
                            "These look like " + kind + ", and were read as parameters: " + Words.list(patterns)
                                    + ". To leave them out, add")
                    .suggesting(
                            "--exclude",
                            patterns.stream().limit(Remark.MAX_FLAGS).toList(),
                            "."));
        }
    }

    /** Whether removing the tag leaves two or more distinct names, each equally often and more than once. */
    private static boolean isSideBySide(List<String> names, Pattern tag) {
        if (names.size() < 4 || !tag.matcher(names.get(names.size() - 1)).find()) {
            return false;
        }
        Map<String, Long> copies = names.stream()
                .collect(Collectors.groupingBy(name -> tag.matcher(name).replaceFirst(""), Collectors.counting()));
        long untagged = names.stream().filter(name -> !tag.matcher(name).find()).count();
        // Stan's a.1, a.2, b.1, b.2 are vectors. R and pandas leave the first chain's names bare: a, b, a.1, b.1.
        boolean bareFirst = tag.equals(CHAIN_TAGS.get(CHAIN_TAGS.size() - 1));
        return untagged == (bareFirst ? copies.size() : 0)
                && copies.size() > 1
                && copies.size() < names.size()
                && Set.copyOf(copies.values()).size() == 1;
    }
}
