package io.posteriorblocks.internal.input.formats;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.CommonBookkeeping;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.input.table.TableHeader.Trait;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Separates the chains among several files from the other files beside them. The chains are the files that a known
 * sampler wrote, or else the tables of numbers. A file that is named or laid out like the chains is kept even if it
 * cannot be read, so that damage is reported.
 */
final class SideFiles {
    private static final Pattern NUMBERS = Pattern.compile("\\d+");

    private SideFiles() {}

    static List<OpenedFile> remove(List<OpenedFile> files, Messages messages) {
        List<OpenedFile> samplers = having(files, SideFiles::isSamplers);
        List<OpenedFile> chains = samplers.isEmpty()
                ? having(files, header -> !header.is(Trait.WORDY) || header.convention() != SamplerConvention.PLAIN)
                : samplers;
        if (chains.isEmpty() || chains.size() == files.size()) {
            return files;
        }
        TableHeader model = chains.get(0).orThrow().header();
        Set<String> paths =
                chains.stream().map(file -> file.stored().toString()).collect(Collectors.toSet());
        Set<String> patterns = chains.stream().map(SideFiles::namePattern).collect(Collectors.toSet());
        Set<String> extensions = chains.stream().map(SideFiles::extension).collect(Collectors.toSet());
        Predicate<OpenedFile> kept = file -> {
            if (!samplers.isEmpty()
                    && (file.holdsNoDraws()
                            || file.header().filter(SideFiles::isDiagnostic).isPresent())) {
                return false;
            }
            if (paths.contains(file.stored().toString()) || patterns.contains(namePattern(file))) {
                return true;
            }
            // A file that failed for another reason than its content, such as an outage, may be a chain, so it is kept.
            return file.header()
                    .map(header -> hasColumnsOf(model, header))
                    .orElseGet(() ->
                            extensions.contains(extension(file)) || !(file.failure() instanceof InvalidInputException));
        };
        Map<Boolean, List<OpenedFile>> parted = files.stream().collect(Collectors.partitioningBy(kept));
        List<String> others = parted.getOrDefault(false, List.of()).stream()
                .map(file -> file.stored().name())
                .toList();
        if (!others.isEmpty()) {
            messages.note(
                    Topic.FILES_PASSED_OVER,
                    "Passed over files that are no " + (model.convention().label() + " draws").strip() + ": "
                            + Words.list(others) + ".");
        }
        return parted.getOrDefault(true, files);
    }

    private static List<OpenedFile> having(List<OpenedFile> files, Predicate<TableHeader> test) {
        return files.stream()
                .filter(file -> file.header().filter(test).isPresent())
                .toList();
    }

    private static boolean isSamplers(TableHeader header) {
        return !isDiagnostic(header)
                && !header.is(Trait.WORDY)
                && (header.convention().isSamplers()
                        || (header.is(Trait.NAMED_AXES) && !header.columns().contains(Names.namelessAt(0))));
    }

    private static boolean isDiagnostic(TableHeader header) {
        return CommonBookkeeping.firstMomentum(header.columns())
                < header.columns().size();
    }

    /** Whether a table has most of the chains' columns, or has lost its header and is as wide. */
    private static boolean hasColumnsOf(TableHeader model, TableHeader other) {
        Set<String> names =
                model.columns().stream().map(SideFiles::withoutPunctuation).collect(Collectors.toSet());
        long shared = other.columns().stream()
                .map(SideFiles::withoutPunctuation)
                .filter(names::contains)
                .count();
        boolean headless = other.columns().size() == model.columns().size()
                && other.columns().stream().allMatch(Names::isNameless);
        return 2 * shared > other.columns().size() || (headless && !other.is(Trait.WORDY));
    }

    /** So that theta.1 is theta[1]. */
    private static String withoutPunctuation(String name) {
        return name.replace('[', '.').replace(',', '.').replace("]", "");
    }

    private static String namePattern(OpenedFile file) {
        return NUMBERS.matcher(file.stored().name().replaceFirst("\\.gz$", "")).replaceAll("0");
    }

    private static String extension(OpenedFile file) {
        String name = namePattern(file);
        return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
    }
}
