package io.posteriorblocks.internal.result;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.Posteriors;
import io.posteriorblocks.internal.input.keyed.KeyColumns;
import io.posteriorblocks.internal.values.RunFigures;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * A finished run on several posteriors.
 *
 * @param source what was read, for people
 * @param remarks those on the whole input, and then one for each kind that posteriors have
 * @param gone how many posteriors only the earlier result has
 */
public record KeyedResult(
        KeyColumns columns,
        List<Posterior> all,
        String folder,
        String source,
        List<Remark> remarks,
        int gone,
        int cores)
        implements Posteriors {
    private static final Comparator<BlockResult.Verdict> WORST_VERDICT_FIRST = Comparator.comparingInt(
            List.of(BlockResult.Verdict.DOUBTFUL, BlockResult.Verdict.UNKNOWN, BlockResult.Verdict.SOUND)::indexOf);

    /** The posteriors without blocks come first, then the untrusted ones, and within each kind the lowest ESS. */
    private static final Comparator<Posterior> WORST_FIRST = Comparator.comparing(
                    Posterior::status, Comparator.reverseOrder())
            .thenComparing(Posterior::verdict, WORST_VERDICT_FIRST)
            .thenComparing(posterior -> Optional.ofNullable(posterior.figures())
                    .map(Posterior.Figures::minBulkEss)
                    .orElse(0.0));

    /** The row of a posterior that was solved. */
    public static Posterior solved(Map<String, @Nullable Object> by, BlockResult result) {
        return new Posterior(
                by,
                Posterior.Status.SOLVED,
                result.trust().verdict(),
                result.trust().reason(),
                figures(result));
    }

    public static Posterior.Figures figures(BlockResult result) {
        Set<Set<String>> blocks = result.blocks().stream()
                .map(block -> new TreeSet<>(block.names()))
                .collect(Collectors.toCollection(() -> new TreeSet<>(Comparator.comparing(Set::toString))));
        return new Posterior.Figures(
                result.names().size(),
                result.drawCount().isPresent() ? result.drawCount().getAsLong() : null,
                result.blocks().size(),
                DigestUtils.sha256Hex(Json.MAPPER.valueToTree(blocks).toString())
                        .substring(0, 16),
                result.warnings().size(),
                Json.orNull(result.maxRankRhat()),
                Json.orNull(result.minBulkEss()),
                Json.orNull(result.minTailEss()),
                result.forecast().map(BlockResult.Forecast::cost).orElse(null),
                result.comparison()
                        .map(change -> Json.orNull(change.previousCost()))
                        .orElse(null),
                result.comparison()
                        .map(change -> Json.orNull(change.adjustedRand()))
                        .orElse(null));
    }

    public List<Posterior> worstFirst() {
        return all.stream().sorted(WORST_FIRST).toList();
    }

    public RunFigures runFigures() {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Posterior.Status status : Posterior.Status.values()) {
            counts.put(Words.flag(status), with(status).size());
        }
        List<BlockResult.Verdict> verdicts =
                all.stream().map(Posterior::verdict).toList();
        for (BlockResult.Verdict verdict : BlockResult.Verdict.values()) {
            counts.put(Words.flag(verdict), Collections.frequency(verdicts, verdict));
        }
        counts.put("gone", gone);
        return new RunFigures(
                Collections.min(verdicts, WORST_VERDICT_FIRST),
                RunFigures.Comparison.worstOf(figures().toList()),
                counts);
    }

    /** The figures of the posteriors that were solved. */
    private Stream<Posterior.Figures> figures() {
        return all.stream().flatMap(posterior -> Stream.ofNullable(posterior.figures()));
    }

    /** The blockings that several posteriors have. */
    public List<List<Posterior>> recurring() {
        return byBlocking().stream().filter(same -> same.size() > 1).toList();
    }

    /** The posteriors of each blocking, the most frequent first. */
    public List<List<Posterior>> byBlocking() {
        return with(Posterior.Status.SOLVED).stream()
                .collect(Collectors.groupingBy(
                        posterior -> requireNonNull(posterior.figures()).blocking(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(same -> -same.size()))
                .toList();
    }

    @Override
    public List<String> warnings() {
        return Remark.texts(remarks, Remark.Kind.WARNING);
    }

    @Override
    public String summary() {
        List<String> lines = new ArrayList<>(List.of("Read " + extent() + ": " + source));
        Remark.texts(remarks, Remark.Kind.NOTE).forEach(note -> lines.add("  " + note));
        lines.addAll(findings());
        lines.add("The work was partitioned for " + Words.count(cores, "core") + ".");
        warnings().forEach(warning -> lines.add("Warning: " + warning));
        return String.join("\n", lines);
    }

    public String extent() {
        return Words.count(all.size(), "posterior") + " by " + Words.list(columns.names());
    }

    /** Sentences on the statuses, the blockings and the changes. */
    public List<String> findings() {
        List<Posterior> solved = with(Posterior.Status.SOLVED);
        String verdicts = solved.stream()
                .collect(Collectors.groupingBy(Posterior::verdict, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(count -> Words.number(count.getValue()) + " " + Words.flag(count.getKey()))
                .collect(Collectors.joining(", "));
        List<String> lines = new ArrayList<>(List.of("Posteriors: " + Words.number(solved.size()) + " solved ("
                + verdicts + "), " + Words.number(with(Posterior.Status.KEPT).size())
                + " left with their earlier blocks, and "
                + Words.number(with(Posterior.Status.REFUSED).size())
                + " refused."));
        lines.add("The solved ones have " + Words.count(byBlocking().size(), "distinct set") + " of blocks"
                + recurring().stream()
                        .findFirst()
                        .map(same -> ", and " + Words.count(same.size(), "posterior") + " share the most frequent.")
                        .orElse("."));
        double[] agreement = figures()
                .flatMap(own -> Stream.ofNullable(own.adjustedRand()))
                .mapToDouble(index -> index)
                .toArray();
        if (agreement.length > 0) {
            lines.add("Since the earlier result: "
                    + Words.number(DoubleStream.of(agreement)
                            .filter(index -> index < 1)
                            .count()) + " of " + Words.count(agreement.length, "posterior") + " changed their blocks.");
        }
        return lines;
    }

    @Override
    public String toString() {
        return summary();
    }
}
