package io.posteriorblocks.internal.result;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.sampling.SamplerAdvice;
import io.posteriorblocks.internal.tree.Dendrogram;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Words;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A finished run. */
public final class Result implements BlockResult {
    private final String source;
    private final Parameters parameters;
    private final OptionalLong drawCount;
    private final BlockChoice choice;
    private final SamplerAdvice advice;
    private final Trust trust;
    private final Optional<Comparison> comparison;
    private final List<String> notes;
    private final List<String> warnings;
    private final int[] clustered;
    private final List<Block> blocks;

    public Result(
            String source,
            Parameters parameters,
            Trust trust,
            OptionalLong drawCount,
            BlockChoice choice,
            SamplerAdvice advice,
            Optional<Comparison> comparison,
            List<Remark> remarks) {
        this.source = source;
        this.parameters = parameters;
        this.drawCount = drawCount;
        this.choice = choice;
        this.advice = advice;
        this.trust = trust;
        this.comparison = comparison;
        this.notes = Remark.texts(remarks, Remark.Kind.NOTE);
        this.warnings = Remark.texts(remarks, Remark.Kind.WARNING);
        this.clustered = parameters.clustered();
        this.blocks = IntStream.range(0, choice.blocking().count())
                .mapToObj(this::block)
                .toList();
    }

    private Block block(int index) {
        List<Integer> positions = IntStream.of(choice.blocking().members(index))
                .mapToObj(item -> clustered[item] + 1)
                .toList();
        return new Block(
                index + 1,
                positions,
                positions.stream().map(position -> names().get(position - 1)).toList());
    }

    /** What was read, for people. */
    public String source() {
        return source;
    }

    public Parameters parameters() {
        return parameters;
    }

    public BlockChoice choice() {
        return choice;
    }

    /** A covariance for each block, or none. They are the result's own, not copies. */
    public List<double[][]> proposals() {
        return advice.proposals();
    }

    /** Each parameter's scale, by 0-based position. */
    public List<Transform.Scale> transforms() {
        return parameters.scales();
    }

    @Override
    public List<String> notes() {
        return notes;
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
    public OptionalLong drawCount() {
        return drawCount;
    }

    @Override
    public List<Block> blocks() {
        return blocks;
    }

    @Override
    public List<Unclustered> unclustered() {
        return IntStream.range(0, names().size())
                .filter(i -> parameters.reasons()[i] != null)
                .mapToObj(i -> new Unclustered(
                        i + 1,
                        names().get(i),
                        Words.flag(requireNonNull(parameters.reasons()[i]))))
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
                : IntStream.range(0, tree.leaves() - 1)
                        .mapToObj(
                                m -> new Merge(tree.inR(tree.left()[m]), tree.inR(tree.right()[m]), tree.heights()[m]))
                        .toList();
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
    public Optional<InverseEstimate> inverse() {
        return Optional.ofNullable(advice.inverse());
    }

    @Override
    public Trust trust() {
        return trust;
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
    public Transform.Scale scale(int position) {
        return parameters.scales().get(position - 1);
    }

    @Override
    public Optional<Comparison> comparison() {
        return comparison;
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String summary() {
        return Summary.of(this);
    }

    private OptionalDouble valueAt(double @Nullable [] values, int position) {
        int item = item(position);
        return values == null || item < 0 ? OptionalDouble.empty() : OptionalDouble.of(values[item]);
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
