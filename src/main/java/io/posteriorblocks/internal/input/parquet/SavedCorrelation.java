package io.posteriorblocks.internal.input.parquet;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.values.ChainFindings;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.ColumnKinds.Reason;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowFacts;
import io.posteriorblocks.internal.values.RunDoubt;
import io.posteriorblocks.internal.values.UnclusteredReason;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/**
 * The format of {@code correlation.parquet}: one row a parameter, with its correlations to the clustered parameters
 * before it. Every release must read every version.
 */
public record SavedCorrelation(StoredFile file, Parameters parameters, ColumnKinds kinds) {
    public static final String FILE = "correlation.parquet";
    public static final String VERSION_KEY = "posterior-blocks.correlation.version";
    public static final String DRAWS_KEY = "posterior-blocks.draws";
    public static final String EFFECTIVE_DRAWS_KEY = "posterior-blocks.effective-draws";

    /**
     * Why the file has no diagnostics, or the empty string if it has them. Files of release 1.0 lack the key, and the
     * columns from scale on.
     */
    public static final String UNDIAGNOSED_KEY = "posterior-blocks.undiagnosed";

    public static final String INVERSE_DRAWS_KEY = "posterior-blocks.draws-for-inverse";

    /** Files of releases 1.0 and 1.1 lack this key, and count as rounded. */
    public static final String DIGITS_KEY = "posterior-blocks.digits";

    /** Files before release 1.3 lack this key and {@link #DISCOUNT_KEY}. */
    public static final String CHAINS_KEY = "posterior-blocks.chains";

    public static final String DISCOUNT_KEY = "posterior-blocks.discount";

    public static final String VERSION = "1";
    public static final MessageType SCHEMA = MessageTypeParser.parseMessageType("""
            message correlation {
              required int32 position;
              required binary name (STRING);
              optional binary reason (STRING);
              optional double sd;
              required group correlations (LIST) { repeated group list { required double element; } }
              required binary scale (STRING);
              required double rhat;
              required double ess;
              required double autocorrelation;
              required binary trouble (STRING);
              required binary remedy (STRING);
              required double rank_rhat;
              required double bulk_ess;
              required double tail_ess;
              required binary kind (STRING);
              required double rounding;
              required boolean near_edge;
              required binary kind_reason (STRING);
            }""");

    /** The key of a doubt's text. A file without that doubt lacks it. */
    public static String keyOf(RunDoubt doubt) {
        return "posterior-blocks.doubt." + Words.flag(doubt);
    }

    /** Reads all but the correlations. */
    public static SavedCorrelation of(StoredFile file) {
        return file.decode("Parquet", () -> {
            ParquetFooter footer = ParquetFooter.of(file);
            Parameters parameters = parameters(file, footer);
            return new SavedCorrelation(
                    file, parameters, kinds(footer, parameters.names().size()));
        });
    }

    private static Parameters parameters(StoredFile file, ParquetFooter footer) throws IOException {
        Map<String, String> facts = footer.facts();
        String version = facts.get(VERSION_KEY);
        if (!VERSION.equals(version)) {
            throw new InvalidInputException(file
                    + (version == null
                            ? " is Parquet that --save-correlation did not write. If it holds draws, use --draws."
                            : " has format version " + version + ", from a later release. Use that release."));
        }
        List<String> names = labels(footer, "name");
        Parameters bare = Parameters.named(names, "The correlation was saved without diagnostics.");
        String undiagnosed = facts.get(UNDIAGNOSED_KEY);
        double inverseDraws = Double.parseDouble(facts.getOrDefault(INVERSE_DRAWS_KEY, "NaN"));
        Map<RunDoubt, String> doubts = Stream.of(RunDoubt.values())
                .filter(doubt -> facts.containsKey(keyOf(doubt)))
                .collect(Collectors.toMap(doubt -> doubt, doubt -> facts.getOrDefault(keyOf(doubt), "")));
        return new Parameters(
                names,
                labels(footer, "reason").stream()
                        .map(reason -> reason.isEmpty() ? null : Words.constant(UnclusteredReason.class, reason))
                        .toArray(UnclusteredReason[]::new),
                bare.means(),
                numbers(footer, "sd"),
                footer.has("near_edge") ? marks(footer, "near_edge") : bare.nearEdge(),
                Long.parseLong(facts.getOrDefault(DRAWS_KEY, "0")),
                Double.parseDouble(facts.getOrDefault(EFFECTIVE_DRAWS_KEY, "0")),
                undiagnosed == null ? bare.scales() : constants(footer, "scale", Transform.Scale.class),
                undiagnosed == null
                        ? bare.diagnostics()
                        : new ChainFindings(
                                diagnoses(footer),
                                undiagnosed.isEmpty() ? null : undiagnosed,
                                inverseDraws,
                                doubts,
                                List.of(),
                                new RowFacts(
                                        Integer.parseInt(facts.getOrDefault(CHAINS_KEY, "0")),
                                        Words.constant(
                                                RowFacts.Discount.class, facts.getOrDefault(DISCOUNT_KEY, "none")))));
    }

    /** Files of release 1.2 give the kinds without reasons. */
    private static ColumnKinds kinds(ParquetFooter footer, int parameters) throws IOException {
        Digits digits = Words.constant(Digits.class, footer.facts().getOrDefault(DIGITS_KEY, "rounded"));
        if (!hasRanks(footer)) {
            return ColumnKinds.unknown(parameters, digits);
        }
        Stream<Reason> reasons = footer.has("kind_reason")
                ? constants(footer, "kind_reason", Reason.class).stream()
                : constants(footer, "kind", ColumnKinds.Kind.class).stream().map(kind -> switch (kind) {
                    case CONTINUOUS -> Reason.NONE;
                    case DISCRETE -> Reason.WHOLE_NUMBERS;
                    case DERIVED -> Reason.FUNCTION_OF_OTHERS;
                });
        return new ColumnKinds(reasons.toArray(Reason[]::new), numbers(footer, "rounding"), digits);
    }

    /** Files of releases 1.0 and 1.1 lack the columns from rank_rhat on. */
    private static boolean hasRanks(ParquetFooter footer) {
        return footer.has("rank_rhat");
    }

    private static <E extends Enum<E>> List<E> constants(ParquetFooter footer, String column, Class<E> type)
            throws IOException {
        return labels(footer, column).stream()
                .map(label -> Words.constant(type, label))
                .toList();
    }

    private static List<Diagnosis> diagnoses(ParquetFooter footer) throws IOException {
        double[] rhat = numbers(footer, "rhat");
        double[] ess = numbers(footer, "ess");
        double[] autocorrelation = numbers(footer, "autocorrelation");
        List<String> troubles = labels(footer, "trouble");
        List<String> remedies = labels(footer, "remedy");
        List<Diagnosis.OfRanks> ranks =
                hasRanks(footer) ? ranks(footer) : Collections.nCopies(rhat.length, Diagnosis.OfRanks.UNKNOWN);
        return Indexes.list(
                rhat.length,
                i -> new Diagnosis(
                        rhat[i],
                        ess[i],
                        autocorrelation[i],
                        ranks.get(i),
                        new SavedFinding(troubles.get(i), remedies.get(i)).finding()));
    }

    private static List<Diagnosis.OfRanks> ranks(ParquetFooter footer) throws IOException {
        double[] rhat = numbers(footer, "rank_rhat");
        double[] bulk = numbers(footer, "bulk_ess");
        double[] tail = numbers(footer, "tail_ess");
        return Indexes.list(rhat.length, i -> new Diagnosis.OfRanks(rhat[i], bulk[i], tail[i]));
    }

    private static List<String> labels(ParquetFooter footer, String column) throws IOException {
        List<String> labels = new ArrayList<>();
        forEachRow(footer, column, field -> labels.add(field.scalar().nextLabel()));
        return labels;
    }

    private static boolean[] marks(ParquetFooter footer, String column) throws IOException {
        return ArrayUtils.toPrimitive(DoubleStream.of(numbers(footer, column))
                .mapToObj(mark -> mark != 0)
                .toArray(Boolean[]::new));
    }

    private static double[] numbers(ParquetFooter footer, String column) throws IOException {
        DoubleStream.Builder numbers = DoubleStream.builder();
        forEachRow(footer, column, field -> numbers.add(field.scalar().nextNumber()));
        return numbers.build().toArray();
    }

    /** Passes on each row's correlations, with the row's index. */
    public void readRows(ObjIntConsumer<double[]> consumer) {
        file.decode("Parquet", () -> {
            AtomicInteger index = new AtomicInteger();
            forEachRow(
                    ParquetFooter.of(file),
                    "correlations",
                    field -> consumer.accept(requireNonNull(field.nextArray()), index.getAndIncrement()));
            return index;
        });
    }

    private static void forEachRow(ParquetFooter footer, String column, RowReading reading) throws IOException {
        int index = footer.indexOf(column);
        try (ParquetReader reader = new ParquetReader(footer.layout())) {
            for (ParquetFooter.Group group : footer.groups()) {
                ParquetField field = reader.field(group, index);
                for (long row = 0; row < group.rows(); row++) {
                    reading.readNext(field);
                }
            }
        }
    }

    @FunctionalInterface
    private interface RowReading {
        void readNext(ParquetField field) throws IOException;
    }
}
