package io.posteriorblocks.internal.output;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.JointMove;
import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.coordinates.Coordinates;
import io.posteriorblocks.internal.input.parquet.SavedCorrelation;
import io.posteriorblocks.internal.input.parquet.SavedFinding;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.KeyedResult;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.spark.Iterators;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Diagnosis;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.values.RowFacts;
import io.posteriorblocks.internal.wording.Words;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;

/** The columns and rows of each Parquet file of a result. */
final class ParquetTables {
    private static final String RELEASE_KEY = "posterior-blocks.version";

    private ParquetTables() {}

    static ParquetTable blocks(BlockResult result) {
        Map<Integer, Integer> blockOf = new HashMap<>();
        result.blocks().forEach(block -> block.positions().forEach(position -> blockOf.put(position, block.number())));
        List<ParameterFigure> figures = ParameterFigure.all(result);
        IntFunction<@Nullable Object[]> rowAt = position -> Stream.concat(
                        Stream.of(row(position, result.names().get(position - 1), blockOf.get(position))),
                        figures.stream().map(figure -> Json.orNull(figure.at().apply(position))))
                .toArray();
        return table(
                "required int32 position; required binary name (STRING); optional int32 block;"
                        + figures.stream()
                                .map(figure -> " optional double " + figure.name() + ";")
                                .collect(Collectors.joining()),
                IntStream.rangeClosed(1, result.names().size()).mapToObj(rowAt).iterator());
    }

    static ParquetTable silhouette(BlockResult result) {
        return table(
                "required int32 n; required double mean_width; required boolean chosen;",
                result.silhouette().stream()
                        .map(c -> row(c.n(), c.meanWidth(), c.chosen()))
                        .iterator());
    }

    static ParquetTable proposals(BlockResult result) {
        return table(
                "required int32 block; required int32 row; required int32 column; required double value;",
                Iterators.flatMap(result.blocks().iterator(), block -> {
                    double[][] matrix = result.proposal(block.number()).orElse(new double[0][]);
                    int size = matrix.length;
                    List<Integer> positions = block.positions();
                    return IntStream.range(0, size * size)
                            .mapToObj(at -> row(
                                    block.number(),
                                    positions.get(at / size),
                                    positions.get(at % size),
                                    matrix[at / size][at % size]))
                            .iterator();
                }));
    }

    static ParquetTable jointMove(BlockResult result) {
        return table(
                "required int32 leader; required int32 position; required double centre; required double shift; required double stretch; optional double covariance;",
                Iterators.flatMap(result.jointMove().stream().iterator(), move -> {
                    List<Integer> leaders = move.leaders().stream()
                            .map(JointMove.Leader::position)
                            .toList();
                    int size = move.centre().length;
                    return IntStream.range(0, leaders.size() * size)
                            .mapToObj(at -> {
                                int l = at / size;
                                int j = at % size;
                                int other = leaders.indexOf(j + 1);
                                return row(
                                        leaders.get(l),
                                        j + 1,
                                        move.centre()[j],
                                        move.shift()[l][j],
                                        move.stretch()[l][j],
                                        other < 0 ? null : move.covariance()[l][other]);
                            })
                            .iterator();
                }));
    }

    static ParquetTable coordinates(Coordinates coordinates, List<String> names) {
        String arrays = Stream.of("factor", "shift", "stretch", "inner_stretch", "directions")
                .map(name -> " required group " + name + " (LIST) { repeated group list { required double element; } }")
                .collect(Collectors.joining());
        IntFunction<@Nullable Object[]> rowAt = position -> {
            Coordinates.Row own = coordinates.at(position);
            return row(
                    position,
                    names.get(position - 1),
                    own.centre(),
                    own.block(),
                    own.link(),
                    own.decay(),
                    own.factor(),
                    own.shift(),
                    own.stretch(),
                    own.innerStretch(),
                    own.directions());
        };
        return table(
                "required int32 position; required binary name (STRING); required double centre; required int32 block; required double link; required double decay;"
                        + arrays,
                IntStream.rangeClosed(1, names.size()).mapToObj(rowAt).iterator());
    }

    static ParquetTable posteriors(KeyedResult result) {
        ParquetTable table = table(
                "required binary status (STRING); required binary verdict (STRING); required binary reason (STRING);"
                        + " optional int32 parameter_count; optional int64 draw_count; optional int32 block_count; optional binary blocking (STRING); optional int32 warning_count;"
                        + " optional double max_rank_rhat; optional double min_bulk_ess; optional double min_tail_ess;"
                        + " optional double cost; optional double previous_cost; optional double adjusted_rand;",
                Collections.emptyIterator());
        return table.keyed(result.columns(), Iterators.map(result.all().iterator(), posterior -> {
            Posterior.Figures own = posterior.figures();
            @Nullable
            Object[] figures = own == null
                    ? row()
                    : row(
                            own.parameterCount(),
                            own.drawCount(),
                            own.blockCount(),
                            own.blocking(),
                            own.warningCount(),
                            own.maxRankRhat(),
                            own.minBulkEss(),
                            own.minTailEss(),
                            own.cost(),
                            own.previousCost(),
                            own.adjustedRand());
            return ParquetTable.keyedRow(
                    posterior.by(),
                    ArrayUtils.addAll(
                            row(Words.flag(posterior.status()), Words.flag(posterior.verdict()), posterior.reason()),
                            figures));
        }));
    }

    static ParquetTable correlation(CorrelationToSave saved) {
        Parameters parameters = saved.parameters();
        int[] clustered = parameters.clustered();

        Map<String, String> metadata = new TreeMap<>(Map.of(
                RELEASE_KEY,
                Provenance.release(),
                SavedCorrelation.VERSION_KEY,
                SavedCorrelation.VERSION,
                SavedCorrelation.DRAWS_KEY,
                Long.toString(parameters.draws()),
                SavedCorrelation.EFFECTIVE_DRAWS_KEY,
                Double.toString(parameters.effectiveDraws()),
                SavedCorrelation.INVERSE_DRAWS_KEY,
                Double.toString(saved.drawsForInverse()),
                SavedCorrelation.DIGITS_KEY,
                Words.flag(saved.kinds().digits()),
                SavedCorrelation.UNDIAGNOSED_KEY,
                Objects.requireNonNullElse(parameters.diagnostics().whyUnknown(), "")));
        RowFacts rows = parameters.diagnostics().rows();
        metadata.put(SavedCorrelation.CHAINS_KEY, Integer.toString(rows.chains()));
        metadata.put(SavedCorrelation.DISCOUNT_KEY, Words.flag(rows.discount()));
        parameters.diagnostics().doubts().forEach((doubt, text) -> metadata.put(SavedCorrelation.keyOf(doubt), text));
        IntFunction<@Nullable Object[]> rowAt = i -> {
            Diagnosis diagnosis = parameters.diagnostics().byPosition().get(i);
            double deviation = parameters.deviations()[i];
            int item = Arrays.binarySearch(clustered, i);
            ColumnKinds.Reason reason =
                    item < 0 ? ColumnKinds.Reason.NONE : saved.kinds().reasons()[item];
            SavedFinding finding = SavedFinding.of(diagnosis.finding());
            return row(
                    i + 1,
                    parameters.names().get(i),
                    parameters.reasonAt(i),
                    Double.isFinite(deviation) ? deviation : null,
                    saved.matrix().beforeDiagonal(Math.max(0, item)),
                    Words.flag(parameters.scales().get(i)),
                    diagnosis.rhat(),
                    diagnosis.ess(),
                    diagnosis.autocorrelation(),
                    finding.trouble(),
                    finding.remedy(),
                    diagnosis.ranks().rhat(),
                    diagnosis.ranks().bulkEss(),
                    diagnosis.ranks().tailEss(),
                    Words.flag(reason.kind),
                    item < 0 ? 0.0 : saved.kinds().rounding()[item],
                    parameters.nearEdge()[i],
                    Words.flag(reason));
        };
        return new ParquetTable(
                SavedCorrelation.SCHEMA,
                metadata,
                IntStream.range(0, parameters.names().size()).mapToObj(rowAt).iterator());
    }

    private static ParquetTable table(String fields, Iterator<@Nullable Object[]> rows) {
        return table(MessageTypeParser.parseMessageType("message table {" + fields + "}"), rows);
    }

    static ParquetTable table(MessageType schema, Iterator<@Nullable Object[]> rows) {
        return new ParquetTable(schema, Map.of(RELEASE_KEY, Provenance.release()), rows);
    }

    private static @Nullable Object[] row(@Nullable Object... values) {
        return values;
    }
}
