package io.posteriorblocks;

import io.posteriorblocks.internal.options.Flags;
import io.posteriorblocks.internal.options.Option;
import io.posteriorblocks.internal.options.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What to compute and where to write it. Immutable. Each setting has the name and the meaning of a command-line flag,
 * and the defaults give the answers of R's {@code LaplacesDemon::Blocks}.
 */
public final class BlockOptions {
    private final Settings settings;

    private BlockOptions(Settings settings) {
        this.settings = settings;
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
        return new Builder(Flags.parse(words)).build();
    }

    /**
     * The options named by their flags, such as {@code {"blocks": "2:20", "max_size": 5, "forecast": true}}. A value is text,
     * a number or a boolean, or a list of them for a flag that may be repeated. A null leaves the default.
     *
     * @throws InvalidInputException if they are wrong, or name an input
     */
    public static BlockOptions of(Map<String, ? extends @Nullable Object> values) {
        return new Builder(Flags.parse(values)).build();
    }

    public static Builder builder() {
        return new Builder(Settings.DEFAULTS);
    }

    public Builder toBuilder() {
        return new Builder(settings);
    }

    public Optional<BlockCount> blocks() {
        return settings.find(Option.BLOCKS);
    }

    public boolean sequential() {
        return settings.get(Option.SEQUENTIAL);
    }

    public List<String> by() {
        return settings.all(Option.BY);
    }

    public List<String> include() {
        return settings.all(Option.INCLUDE);
    }

    public List<String> exclude() {
        return settings.all(Option.EXCLUDE);
    }

    public Optional<InputFormat> format() {
        return settings.find(Option.FORMAT);
    }

    public Optional<DecimalMark> decimal() {
        return settings.find(Option.DECIMAL);
    }

    public Optional<ChainLayout> chains() {
        return settings.find(Option.CHAINS);
    }

    public Optional<ArrayAxes> axes() {
        return settings.find(Option.AXES);
    }

    public List<ColumnUse> columns() {
        return settings.all(Option.COLUMN);
    }

    public Optional<BurnIn> burnIn() {
        return settings.find(Option.BURN_IN);
    }

    public Optional<String> weights() {
        return settings.find(Option.WEIGHTS);
    }

    public NonFinite nonFinite() {
        return settings.get(Option.NON_FINITE);
    }

    public Distance distance() {
        return settings.get(Option.DISTANCE);
    }

    public Linkage linkage() {
        return settings.get(Option.LINKAGE);
    }

    public FloatingPoint precision() {
        return settings.get(Option.PRECISION);
    }

    public OptionalDouble cutHeight() {
        return settings.all(Option.CUT_HEIGHT).stream()
                .mapToDouble(height -> height)
                .findFirst();
    }

    public OptionalInt maxSize() {
        return settings.all(Option.MAX_SIZE).stream().mapToInt(size -> size).findFirst();
    }

    public int minSize() {
        return settings.get(Option.MIN_SIZE);
    }

    public List<String> together() {
        return settings.all(Option.TOGETHER);
    }

    public List<String> leaders() {
        return settings.all(Option.LEADERS);
    }

    public Optional<GroupBy> groupBy() {
        return settings.find(Option.GROUP_BY);
    }

    public Objective objective() {
        return settings.get(Option.OBJECTIVE);
    }

    public Optional<Proposals> proposals() {
        return settings.find(Option.PROPOSALS);
    }

    public boolean forecast() {
        return settings.get(Option.FORECAST) || objective() == Objective.MIXING;
    }

    public List<Transform> transforms() {
        return settings.all(Option.TRANSFORM);
    }

    public Cost cost() {
        return settings.get(Option.COST);
    }

    public Inverse inverse() {
        return settings.get(Option.INVERSE);
    }

    public boolean requireSound() {
        return settings.get(Option.REQUIRE_SOUND);
    }

    public double maxDivergent() {
        return settings.find(Option.MAX_DIVERGENT).orElse(0.0);
    }

    public OptionalDouble maxCostRatio() {
        return settings.all(Option.MAX_COST_RATIO).stream()
                .mapToDouble(ratio -> ratio)
                .findFirst();
    }

    public boolean coordinates() {
        return settings.get(Option.COORDINATES);
    }

    public Optional<String> compareWith() {
        return settings.find(Option.COMPARE_WITH);
    }

    public Optional<String> output() {
        return settings.find(Option.OUTPUT);
    }

    public boolean overwrite() {
        return settings.get(Option.OVERWRITE);
    }

    public boolean saveCorrelation() {
        return settings.get(Option.SAVE_CORRELATION);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BlockOptions options && toMap().equals(options.toMap());
    }

    @Override
    public int hashCode() {
        return toMap().hashCode();
    }

    /** The settings by the names of their flags. */
    @Override
    public String toString() {
        return "BlockOptions" + toMap();
    }

    /** The settings by the names of their flags, as {@link #of} takes them. Switches that are off are left out. */
    public Map<String, Object> toMap() {
        return settings.with(Option.FORECAST, List.of(forecast())).toMap();
    }

    /** Collects settings. {@link #build} refuses those that contradict each other. */
    public static final class Builder {
        private Settings settings;

        private Builder(Settings settings) {
            this.settings = settings;
        }

        /** The number of blocks, or a range. The default is floor(sqrt(p)). */
        public Builder blocks(BlockCount value) {
            return set(Option.BLOCKS, value);
        }

        public Builder blocks(int n) {
            return blocks(BlockCount.of(n));
        }

        public Builder blocks(int min, int max) {
            return blocks(BlockCount.between(min, max));
        }

        /** Cuts the parameters into consecutive runs, without clustering. */
        public Builder sequential() {
            return set(Option.SEQUENTIAL, true);
        }

        /** Keeps only the parameters that match a pattern, whole or before {@code [}. {@code *} is the only wildcard. */
        public Builder include(String... patterns) {
            return add(Option.INCLUDE, List.of(patterns));
        }

        /** Leaves out the parameters that match a pattern. */
        public Builder exclude(String... patterns) {
            return add(Option.EXCLUDE, List.of(patterns));
        }

        /** Overrides the recognition of draws files. */
        public Builder format(InputFormat value) {
            return set(Option.FORMAT, value);
        }

        /** Sets the decimal mark of delimited text. */
        public Builder decimal(DecimalMark value) {
            return set(Option.DECIMAL, value);
        }

        /** Divides the rows of each file, or of each value of a chain column, into several chains. */
        public Builder chains(ChainLayout value) {
            return set(Option.CHAINS, value);
        }

        /** Says what the axes of an {@code .npy} file hold. */
        public Builder axes(ArrayAxes value) {
            return set(Option.AXES, value);
        }

        /**
         * Says what a column holds. With a column of names or of values, the table is read in long format, with one row
         * for each value.
         */
        public Builder column(ColumnUse value) {
            return set(Option.COLUMN, value);
        }

        /** Drops the first draws of each chain. */
        public Builder burnIn(BurnIn value) {
            return set(Option.BURN_IN, value);
        }

        /** Names the column of weights, which are finite and not negative. */
        public Builder weights(String value) {
            return set(Option.WEIGHTS, value);
        }

        public Builder nonFinite(NonFinite value) {
            return set(Option.NON_FINITE, value);
        }

        public Builder distance(Distance value) {
            return set(Option.DISTANCE, value);
        }

        public Builder linkage(Linkage value) {
            return set(Option.LINKAGE, value);
        }

        /** The precision of the large products and of the matrices. */
        public Builder precision(FloatingPoint value) {
            return set(Option.PRECISION, value);
        }

        /** Cuts the tree at a height, in place of a number of blocks. Merges at that very height are kept. */
        public Builder cutHeight(double value) {
            return set(Option.CUT_HEIGHT, value);
        }

        /** Splits larger blocks down the tree. */
        public Builder maxSize(int value) {
            return set(Option.MAX_SIZE, value);
        }

        /** Merges smaller blocks into the most correlated block with room. */
        public Builder minSize(int value) {
            return set(Option.MIN_SIZE, value);
        }

        /** Each argument is patterns joined by {@code +}, whose parameters then share a block. */
        public Builder together(String... patterns) {
            return add(Option.TOGETHER, List.of(patterns));
        }

        /**
         * Fits a {@link JointMove}. Each argument is a pattern that names leaders, or {@code auto} to choose the
         * leaders from the draws.
         */
        public Builder leaders(String... patterns) {
            return add(Option.LEADERS, List.of(patterns));
        }

        /** Forms the blocks by name. */
        public Builder groupBy(GroupBy value) {
            return set(Option.GROUP_BY, value);
        }

        public Builder objective(Objective value) {
            return set(Option.OBJECTIVE, value);
        }

        /** Adds a proposal covariance for each block. */
        public Builder proposals(Proposals value) {
            return set(Option.PROPOSALS, value);
        }

        /** Adds the mixing forecast, which {@link Objective#MIXING} implies. */
        public Builder forecast() {
            return set(Option.FORECAST, true);
        }

        /** Puts the matching parameters on another scale, for their correlations, diagnostics and proposals. */
        public Builder transform(Transform value) {
            return set(Option.TRANSFORM, value);
        }

        /** Says what a sweep costs the sampler, for the search and the forecast. */
        public Builder cost(Cost value) {
            return set(Option.COST, value);
        }

        /** Forces one way of estimating the inverse of the correlation. */
        public Builder inverse(Inverse value) {
            return set(Option.INVERSE, value);
        }

        /** Refuses a trial run whose verdict is not {@link BlockResult.Verdict#SOUND}. */
        public Builder requireSound() {
            return set(Option.REQUIRE_SOUND, true);
        }

        /** Lets a trial run be sound with up to this share of divergent draws, from 0 to 1. */
        public Builder maxDivergent(double share) {
            return set(Option.MAX_DIVERGENT, share);
        }

        /**
         * Makes a run throw, once it has written its result, if the forecast cost of the blocks of {@link #compareWith}
         * is over this many times that of the new blocks.
         */
        public Builder maxCostRatio(double ratio) {
            return set(Option.MAX_COST_RATIO, ratio);
        }

        /** Each value of these columns has a posterior of its own. Such options are for {@link PosteriorBlocks#runEach}. */
        public Builder by(String... columns) {
            return add(Option.BY, List.of(columns));
        }

        /** Fits coordinates in which the posterior is nearly a standard normal, for {@code coordinates.parquet}. */
        public Builder coordinates() {
            return set(Option.COORDINATES, true);
        }

        /** Compares the blocks with those of an earlier result. The folder may be the output, and need not exist yet. */
        public Builder compareWith(String folder) {
            return set(Option.COMPARE_WITH, folder);
        }

        /** Writes the result to this folder, on any Hadoop file system, whole or not at all. */
        public Builder output(String value) {
            return set(Option.OUTPUT, value);
        }

        /** Lets the output replace an empty folder or an earlier result. */
        public Builder overwrite() {
            return set(Option.OVERWRITE, true);
        }

        /** Adds {@code correlation.parquet} to the output. */
        public Builder saveCorrelation() {
            return set(Option.SAVE_CORRELATION, true);
        }

        /**
         * Checks the settings against each other.
         *
         * @throws InvalidInputException if a value is out of range, or two settings contradict each other
         */
        public BlockOptions build() {
            BlockOptions options = new BlockOptions(settings);
            OptionRules.check(options);
            return options;
        }

        private <T> Builder set(Option<T> option, T value) {
            return add(option, List.of(value));
        }

        private <T> Builder add(Option<T> option, List<T> values) {
            settings = settings.with(option, values);
            return this;
        }
    }
}
