package io.posteriorblocks;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.internal.cli.OptionText;
import io.posteriorblocks.internal.wording.OptionFlags;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to compute and where to write it. Immutable. Each setting has the name and the meaning of a command-line flag,
 * and the defaults give the answers of R's {@code LaplacesDemon::Blocks}.
 */
public final class BlockOptions {
    private final Builder values;

    private BlockOptions(Builder builder) {
        this.values = new Builder(builder);
    }

    public static BlockOptions defaults() {
        return builder().build();
    }

    /**
     * The options that these words of a command line set, such as {@code ["--blocks", "2:20", "--forecast"]}.
     *
     * @throws InvalidInputException if they are wrong, or name an input
     */
    public static BlockOptions parse(List<String> words) {
        return OptionText.parse(words);
    }

    /**
     * The options named by their flags, such as {@code {"blocks": "2:20", "max_size": 5, "forecast": true}}. A value is text,
     * a number or a boolean, or a list of them for a flag that may be repeated. A null leaves the default.
     *
     * @throws InvalidInputException if they are wrong, or name an input
     */
    public static BlockOptions of(Map<String, ? extends @Nullable Object> values) {
        return OptionText.of(values);
    }

    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        return new Builder(values);
    }

    public Optional<BlockCount> blocks() {
        return Optional.ofNullable(values.blocks);
    }

    public boolean sequential() {
        return values.sequential;
    }

    public List<String> include() {
        return values.include;
    }

    public List<String> exclude() {
        return values.exclude;
    }

    public Optional<InputFormat> format() {
        return Optional.ofNullable(values.format);
    }

    public Optional<DecimalMark> decimal() {
        return Optional.ofNullable(values.decimal);
    }

    public Optional<BurnIn> burnIn() {
        return Optional.ofNullable(values.burnIn);
    }

    public Optional<String> weights() {
        return Optional.ofNullable(values.weights);
    }

    public NonFinite nonFinite() {
        return values.nonFinite;
    }

    public Distance distance() {
        return values.distance;
    }

    public Linkage linkage() {
        return values.linkage;
    }

    public FloatingPoint precision() {
        return values.precision;
    }

    public OptionalDouble cutHeight() {
        return values.cutHeight;
    }

    public OptionalInt maxSize() {
        return values.maxSize;
    }

    public int minSize() {
        return values.minSize;
    }

    public List<String> together() {
        return values.together;
    }

    public Optional<GroupBy> groupBy() {
        return Optional.ofNullable(values.groupBy);
    }

    public Objective objective() {
        return values.objective;
    }

    public Optional<Proposals> proposals() {
        return Optional.ofNullable(values.proposals);
    }

    public boolean forecast() {
        return values.forecast || values.objective == Objective.MIXING;
    }

    public List<Transform> transforms() {
        return values.transforms;
    }

    public Cost cost() {
        return values.cost;
    }

    public Inverse inverse() {
        return values.inverse;
    }

    public boolean requireSound() {
        return values.requireSound;
    }

    public Optional<String> compareWith() {
        return Optional.ofNullable(values.compareWith);
    }

    public Optional<String> output() {
        return Optional.ofNullable(values.output);
    }

    public boolean overwrite() {
        return values.overwrite;
    }

    public boolean saveCorrelation() {
        return values.saveCorrelation;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BlockOptions options && settings().equals(options.settings());
    }

    @Override
    public int hashCode() {
        return settings().hashCode();
    }

    /** The settings by the names of their flags. */
    @Override
    public String toString() {
        return "BlockOptions" + settings();
    }

    private Map<String, Object> settings() {
        Map<String, Object> settings = OptionFlags.of(this);
        output().ifPresent(folder -> settings.put("output", folder));
        settings.put("overwrite", overwrite());
        return settings;
    }

    /** Collects settings. {@link #build} refuses those that contradict each other. */
    public static final class Builder {
        private @Nullable BlockCount blocks;
        private boolean sequential;
        private List<String> include = List.of();
        private List<String> exclude = List.of();
        private @Nullable InputFormat format;
        private @Nullable DecimalMark decimal;
        private @Nullable BurnIn burnIn;
        private @Nullable String weights;
        private NonFinite nonFinite = NonFinite.SET_ASIDE;
        private Distance distance = Distance.ROWS;
        private Linkage linkage = Linkage.AVERAGE;
        private FloatingPoint precision = FloatingPoint.DOUBLE;
        private OptionalDouble cutHeight = OptionalDouble.empty();
        private OptionalInt maxSize = OptionalInt.empty();
        private int minSize = 1;
        private List<String> together = List.of();
        private @Nullable GroupBy groupBy;
        private Objective objective = Objective.SILHOUETTE;
        private @Nullable Proposals proposals;
        private boolean forecast;
        private List<Transform> transforms = List.of();
        private Cost cost = Cost.WHOLE;
        private Inverse inverse = Inverse.AUTO;
        private boolean requireSound;
        private @Nullable String compareWith;
        private @Nullable String output;
        private boolean overwrite;
        private boolean saveCorrelation;

        private Builder() {}

        private Builder(Builder other) {
            blocks = other.blocks;
            sequential = other.sequential;
            include = other.include;
            exclude = other.exclude;
            format = other.format;
            decimal = other.decimal;
            burnIn = other.burnIn;
            weights = other.weights;
            nonFinite = other.nonFinite;
            distance = other.distance;
            linkage = other.linkage;
            precision = other.precision;
            cutHeight = other.cutHeight;
            maxSize = other.maxSize;
            minSize = other.minSize;
            together = other.together;
            groupBy = other.groupBy;
            objective = other.objective;
            proposals = other.proposals;
            forecast = other.forecast;
            transforms = other.transforms;
            cost = other.cost;
            inverse = other.inverse;
            requireSound = other.requireSound;
            compareWith = other.compareWith;
            output = other.output;

            overwrite = other.overwrite;
            saveCorrelation = other.saveCorrelation;
        }

        /** The number of blocks, or a range. The default is floor(sqrt(p)). */
        public Builder blocks(BlockCount value) {
            blocks = requireNonNull(value);
            return this;
        }

        public Builder blocks(int n) {
            return blocks(BlockCount.of(n));
        }

        public Builder blocks(int min, int max) {
            return blocks(BlockCount.between(min, max));
        }

        /** Cuts the parameters into consecutive runs, without clustering. */
        public Builder sequential() {
            sequential = true;
            return this;
        }

        /** Keeps only the parameters that match a pattern, whole or before {@code [}. {@code *} is the only wildcard. */
        public Builder include(String... patterns) {
            include = append(include, patterns);
            return this;
        }

        /** Leaves out the parameters that match a pattern. */
        public Builder exclude(String... patterns) {
            exclude = append(exclude, patterns);
            return this;
        }

        /** Overrides the recognition of draws files. */
        public Builder format(InputFormat value) {
            format = requireNonNull(value);
            return this;
        }

        /** Settles the decimal mark of delimited text. */
        public Builder decimal(DecimalMark value) {
            decimal = requireNonNull(value);
            return this;
        }

        /** Drops the first draws of each chain. */
        public Builder burnIn(BurnIn value) {
            burnIn = requireNonNull(value);
            return this;
        }

        /** Names the column of weights, which are finite and not negative. */
        public Builder weights(String value) {
            weights = requireNonNull(value);
            return this;
        }

        public Builder nonFinite(NonFinite value) {
            nonFinite = requireNonNull(value);
            return this;
        }

        public Builder distance(Distance value) {
            distance = requireNonNull(value);
            return this;
        }

        public Builder linkage(Linkage value) {
            linkage = requireNonNull(value);
            return this;
        }

        /** The precision of the large products and of the matrices. */
        public Builder precision(FloatingPoint value) {
            precision = requireNonNull(value);
            return this;
        }

        /** Cuts the tree at a height, in place of a number of blocks. Merges at that very height are kept. */
        public Builder cutHeight(double value) {
            cutHeight = OptionalDouble.of(value);
            return this;
        }

        /** Splits larger blocks down the tree. */
        public Builder maxSize(int value) {
            maxSize = OptionalInt.of(value);
            return this;
        }

        /** Merges smaller blocks into the most correlated block with room. */
        public Builder minSize(int value) {
            minSize = value;
            return this;
        }

        /** Each argument is patterns joined by {@code +}, whose parameters then share a block. */
        public Builder together(String... patterns) {
            together = append(together, patterns);
            return this;
        }

        /** Forms the blocks by name. */
        public Builder groupBy(GroupBy value) {
            groupBy = requireNonNull(value);
            return this;
        }

        public Builder objective(Objective value) {
            objective = requireNonNull(value);
            return this;
        }

        /** Adds a proposal covariance for each block. */
        public Builder proposals(Proposals value) {
            proposals = requireNonNull(value);
            return this;
        }

        /** Adds the mixing forecast, which {@link Objective#MIXING} implies. */
        public Builder forecast() {
            forecast = true;
            return this;
        }

        /** Measures and moves the parameters that match on another scale. */
        public Builder transform(Transform value) {
            transforms = Stream.concat(transforms.stream(), Stream.of(requireNonNull(value)))
                    .toList();
            return this;
        }

        /** Says what a sweep costs the sampler, for the search and the forecast. */
        public Builder cost(Cost value) {
            cost = requireNonNull(value);
            return this;
        }

        /** Forces one way of estimating the inverse of the correlation. */
        public Builder inverse(Inverse value) {
            inverse = requireNonNull(value);
            return this;
        }

        /** Refuses a trial run whose verdict is not {@link BlockResult.Verdict#SOUND}. */
        public Builder requireSound() {
            requireSound = true;
            return this;
        }

        /** Compares the blocks with those of an earlier result. The folder may be the output, and need not exist yet. */
        public Builder compareWith(String folder) {
            compareWith = requireNonNull(folder);
            return this;
        }

        /** Writes the result to this folder, on any Hadoop file system, whole or not at all. */
        public Builder output(String value) {
            output = requireNonNull(value);
            return this;
        }

        /** Lets the output replace an empty folder or an earlier result. */
        public Builder overwrite() {
            overwrite = true;
            return this;
        }

        /** Adds {@code correlation.parquet} to the output. */
        public Builder saveCorrelation() {
            saveCorrelation = true;
            return this;
        }

        /**
         * Checks the settings against each other.
         *
         * @throws InvalidInputException if a value is out of range, or two settings contradict each other
         */
        public BlockOptions build() {
            BlockOptions options = new BlockOptions(this);
            OptionRules.check(options);
            return options;
        }

        private static List<String> append(List<String> list, String... more) {
            return Stream.concat(list.stream(), Stream.of(more).map(Objects::requireNonNull))
                    .toList();
        }
    }
}
