package io.posteriorblocks.internal.result;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BlockResult.Trust;
import io.posteriorblocks.JointMove;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.coordinates.Coordinates;
import io.posteriorblocks.internal.sampling.SamplerAdvice;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RunFigures;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Words;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A finished run.
 *
 * @param source what was read, for people
 * @param clustered the 0-based positions of the parameters that are in blocks
 * @param cores how many the work was partitioned for, or 0 if there was none
 */
public record Result(
        String source,
        Parameters parameters,
        int[] clustered,
        Trust trust,
        OptionalLong drawCount,
        BlockChoice choice,
        List<Block> blocks,
        SamplerAdvice advice,
        Optional<Comparison> comparison,
        List<Remark> remarks,
        int cores)
        implements BlockResult {
    public static Result of(
            String source,
            Parameters parameters,
            Trust trust,
            OptionalLong drawCount,
            BlockChoice choice,
            SamplerAdvice advice,
            Optional<Comparison> comparison,
            List<Remark> remarks,
            int cores) {
        int[] clustered = parameters.clustered();
        List<Block> blocks = Indexes.list(choice.blocking().count(), block -> {
            int[] members = IntStream.of(choice.blocking().members(block))
                    .map(item -> clustered[item])
                    .toArray();
            return new Block(
                    block + 1,
                    Indexes.list(members.length, k -> members[k] + 1),
                    Indexes.subset(parameters.names(), members));
        });
        return new Result(
                source, parameters, clustered, trust, drawCount, choice, blocks, advice, comparison, remarks, cores);
    }

    /** A covariance for each block, or none. They are the result's own, not copies. */
    public List<double[][]> proposals() {
        return advice.proposals();
    }

    public Optional<Coordinates> coordinates() {
        return Optional.ofNullable(advice.coordinates());
    }

    public RunFigures runFigures() {
        return new RunFigures(trust.verdict(), RunFigures.Comparison.worstOf(List.of(KeyedResult.figures(this))), null);
    }

    /** The positions of the clustered parameters that may come near a bound. */
    public List<Integer> nearEdge() {
        return IntStream.of(clustered)
                .filter(i -> parameters.nearEdge()[i])
                .mapToObj(i -> i + 1)
                .toList();
    }

    /** The positions on each scale other than the parameters' own. */
    public Map<String, List<Integer>> transformed() {
        return IntStream.rangeClosed(1, names().size())
                .filter(position -> scale(position) != Transform.Scale.IDENTITY)
                .boxed()
                .collect(Collectors.groupingBy(
                        position -> Words.flag(scale(position)), TreeMap::new, Collectors.toList()));
    }

    @Override
    public List<String> notes() {
        return Remark.texts(remarks, Remark.Kind.NOTE);
    }

    /** How many chains the draws were read as, if any. */
    public Optional<Integer> chainCount() {
        int chains = parameters.diagnostics().rows().chains();
        return chains > 0 && drawCount.isPresent() ? Optional.of(chains) : Optional.empty();
    }

    /** The number of a parameter's block, if it has one. */
    public OptionalInt blockOf(int position) {
        int item = item(position);
        return item < 0 ? OptionalInt.empty() : OptionalInt.of(choice.blocking().labels()[item] + 1);
    }

    @Override
    public Method method() {
        return choice.method();
    }

    @Override
    public List<String> names() {
        return parameters.names();
    }

    @Override
    public List<Unclustered> unclustered() {
        return IntStream.range(0, names().size())
                .filter(i -> parameters.reasons()[i] != null)
                .mapToObj(i -> new Unclustered(i + 1, names().get(i), requireNonNull(parameters.reasonAt(i))))
                .toList();
    }

    @Override
    public List<Candidate> silhouette() {
        return choice.candidates();
    }

    @Override
    public List<Merge> tree() {
        Dendrogram tree = choice.tree();
        return tree == null
                ? List.of()
                : Indexes.list(
                        tree.leaves() - 1,
                        m -> new Merge(tree.inR(tree.left()[m]), tree.inR(tree.right()[m]), tree.heights()[m]));
    }

    @Override
    public OptionalDouble width(int position) {
        return valueAt(choice.widths(), position);
    }

    @Override
    public Optional<Forecast> forecast() {
        return Optional.ofNullable(advice.forecast());
    }

    @Override
    public OptionalDouble tau(int position) {
        return valueAt(advice.tau(), position);
    }

    @Override
    public Optional<double[][]> proposal(int block) {
        Objects.checkIndex(block - 1, blocks.size());
        return proposals().isEmpty()
                ? Optional.empty()
                : Optional.of(Stream.of(proposals().get(block - 1))
                        .map(double[]::clone)
                        .toArray(double[][]::new));
    }

    @Override
    public Optional<JointMove> jointMove() {
        return Optional.ofNullable(advice.move()).map(fit -> fit.move().copy());
    }

    @Override
    public Optional<InverseEstimate> inverse() {
        return Optional.ofNullable(advice.inverse());
    }

    @Override
    public OptionalDouble rhat(int position) {
        return diagnosed(position, Diagnosis::rhat);
    }

    @Override
    public OptionalDouble ess(int position) {
        return diagnosed(position, Diagnosis::ess);
    }

    @Override
    public OptionalDouble rankRhat(int position) {
        return diagnosed(position, one -> one.ranks().rhat());
    }

    @Override
    public OptionalDouble bulkEss(int position) {
        return diagnosed(position, one -> one.ranks().bulkEss());
    }

    @Override
    public OptionalDouble tailEss(int position) {
        return diagnosed(position, one -> one.ranks().tailEss());
    }

    @Override
    public Transform.Scale scale(int position) {
        return parameters.scales().get(position - 1);
    }

    @Override
    public String toString() {
        return summary();
    }

    @Override
    public List<String> warnings() {
        return Remark.texts(remarks, Remark.Kind.WARNING);
    }

    @Override
    public String summary() {
        return Summary.of(this);
    }

    private OptionalDouble valueAt(double @Nullable [] values, int position) {
        int item = item(position);
        return values == null || item < 0 || Double.isNaN(values[item])
                ? OptionalDouble.empty()
                : OptionalDouble.of(values[item]);
    }

    private OptionalDouble diagnosed(int position, ToDoubleFunction<Diagnosis> figure) {
        double value = item(position) < 0
                ? Double.NaN
                : figure.applyAsDouble(parameters.diagnostics().byPosition().get(position - 1));
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    private int item(int position) {
        return Arrays.binarySearch(clustered, Objects.checkIndex(position - 1, names().size()));
    }
}
